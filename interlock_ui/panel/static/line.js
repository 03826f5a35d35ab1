// What a line adds: the way from its overview to its stations and back, and the overview's lists.

import { station } from "./api.js";
import { $, fill, h } from "./dom.js";
import { link, page, signed } from "./shared.js";

// A replay goes on from the same moment. The token stays in the fragment.
function addressOf(name) {
  const query = new URLSearchParams({ ...(name && { station: name }), ...(page.setup.replay && { t: page.t }) });
  return `?${query}${location.hash}`;
}

export function visit(name) {
  if (page.setup.replay) history.replaceState(null, "", addressOf(station));
  location.assign(addressOf(name));
}

export function buildLine({ name, stations }) {
  const option = (value, words) => h("option", { value, selected: value === station }, words);
  $("places").append(option("", "the whole line"), ...stations.map((each) => option(each, each)));
  $("places").addEventListener("change", () => visit($("places").value));
  // The browser may bring the page back as it was left.
  addEventListener("pageshow", () => ($("places").value = station));
  $("places").hidden = false;
  $("whole-line").hidden = !station;
  fill($("whole-line"), `‹ ${name}`);
  if (!page.overview) return;
  fill($("channels-heading"), "Stations");
  $("view").title = "The block unit whose relays these are";
  $("view").firstChild.data = "Unit ";
  $("diagram").addEventListener("dblclick", ({ target }) => {
    const part = target.closest('[data-kind="station"]');
    if (part) visit(part.dataset.name);
  });
}

export function visitButton(name, words = "Open") {
  return h("button", { "data-visit": name, "aria-label": `Open station ${name}` }, words);
}

export function stationTable(stations) {
  const rows = stations.map(({ name, architecture, state, reason, mode }) =>
    h(
      "tr",
      {},
      h("th", { scope: "row", class: "place", title: name }, link("station", name)),
      h("td", { class: "faint" }, architecture),
      h("td", { class: "word", "data-state": state, title: reason }, signed(state)),
      h("td", { class: "nowrap" }, mode),
      h("td", { class: "buttons" }, visitButton(name)),
    ),
  );
  return h("table", {}, h("tbody", {}, rows));
}

export function showTrains({ trains: { rows, more, timetable } }) {
  const heading = h("tr", {}, ["Train", "At", "Late", "State"].map((words) => h("th", { scope: "col" }, words)));
  const body = rows.map(({ name, state, track, late_s, why }) =>
    h(
      "tr",
      {},
      h("th", { scope: "row" }, link("train", name)),
      h("td", { class: "nowrap" }, track),
      h("td", { class: late_s >= 60 ? "word late" : "faint" }, late_s === null ? "" : minutes(late_s)),
      h("td", {}, state, why && h("span", { class: "faint" }, `: ${why}`)),
    ),
  );
  const sum = timetable && `${timetable.finished} of ${timetable.trains} timetabled trains have finished`;
  fill(
    $("pane-trains"),
    rows.length ? h("table", {}, h("thead", {}, heading), h("tbody", {}, body)) : h("p", {}, "No train is on the line."),
    more > 0 && h("p", { class: "faint" }, `And ${more.toLocaleString("en")} more.`),
    timetable && h("p", { class: "faint sum" }, sum, timetable.finished > 0 && `, ${minutes(timetable.delay_s)} late in all`, "."),
  );
}

const minutes = (s) => (s < 60 ? `${s} s` : `${Math.floor(s / 60)} min ${s % 60} s`);
