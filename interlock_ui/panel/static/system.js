// The channels, their vote, the faults at work and the alarms.

import { $, fill, h } from "./dom.js";
import { stationTable } from "./line.js";
import { link, seconds, signed, stepButton, timeOfDay } from "./shared.js";

const COLUMNS = ["", "State", "Vote in this cycle", "Frames", "Threats", ""];

export function showSystem({ t, system, states }) {
  for (const [id, words] of [["time-of-day", timeOfDay(t)], ["mode", states.mode]]) {
    fill($(id), words);
    $(id).hidden = !words;
  }
  fill($("clock"), `${seconds(t)} s`);
  const hazards = system.hazards > 0 && h("b", { class: "hazard" }, `⚠ ${counted(system.hazards, "hazard")}`);
  fill($("alarm"), hazards, system.reason);
  $("alarm").title = system.reason;
  const trouble = [list("at-work", "Faults", system.faults), list("alarms", "Alarms", alarms(system))];
  fill($("channels"), system.stations ? stationTable(system.stations) : showVote(system), trouble);
}

// Returns the table of channels.
function showVote(system) {
  const quorum = system.quorum.length ? `quorum ${system.quorum.join(", ")}` : "no quorum";
  fill(
    $("vote"),
    system.master && h("span", { id: "master" }, "master ", h("b", {}, system.master)),
    h("b", {}, quorum),
    h("span", { class: "faint" }, `cycle ${system.cycle.toLocaleString("en")}`),
  );
  const atField = threats(system.field_threats);
  const heading = h("thead", {}, h("tr", {}, COLUMNS.map((words) => h("th", { scope: "col" }, words))));
  return [
    h("table", {}, heading, system.channels.map(channel)),
    h("p", { class: "faint" }, atField && `Threats at the field: ${atField}`),
  ];
}

function channel(it) {
  const met = total(it.threats) > 0 && `threats: ${threats(it.threats)}`;
  const notes = [it.state !== "running" && it.reason, difference(it), met].filter(Boolean);
  return h(
    "tbody",
    { id: `channel-${it.name}` },
    h(
      "tr",
      {},
      h("th", { scope: "row" }, it.name, it.system && h("span", { class: "faint" }, ` ${it.system}`)),
      h("td", { class: "word", "data-state": it.state }, signed(it.state)),
      h("td", { class: it.counted ? "" : "faint" }, it.verdict),
      h("td", { class: "number" }, it.frames.toLocaleString("en")),
      h("td", { class: "number" }, total(it.threats).toLocaleString("en")),
      h(
        "td",
        { class: "buttons" },
        stepButton("Kill", { fault: "crash", channel: it.name }, `Kill channel ${it.name}`),
        stepButton("Repair", { repair: it.name }, `Repair channel ${it.name}`),
      ),
    ),
    notes.map((note) => h("tr", { class: "note" }, h("td", {}), h("td", { colspan: COLUMNS.length - 1 }, note))),
  );
}

function difference({ name, differed }) {
  if (!differed) return null;
  const { t, over, against, relays, more } = differed;
  return [
    `${over ? "differed" : "differs"} from ${against.join(", ")} at ${seconds(t)} s in `,
    relays.map(([relay, state]) => [link("relay", relay, { "data-viewer": name }), ` ${state} `]),
    more > 0 && `and ${more} more`,
  ];
}

function alarms({ state, reason, alarms, hazards, failures }) {
  return [
    (state === "degraded" || state === "safe-stop") && h("span", { class: "word", "data-state": state }, reason),
    hazards > 0 && h("b", { class: "hazard" }, `the referee has found ${counted(hazards, "hazard")}`),
    failures > 0 && `${counted(failures, "expectation")} failed`,
    ...alarms.map(({ t, message }) => [h("span", { class: "faint" }, `${timeOfDay(t) || `${seconds(t)} s`} `), message]),
  ].filter(Boolean);
}

function list(id, heading, items) {
  const body = items.length ? items.map((item) => h("li", {}, item)) : h("li", { class: "faint" }, "none");
  return h("div", { id, class: "listed" }, h("h3", {}, heading), h("ul", {}, body));
}

const counted = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;
const total = (counts) => Object.values(counts).reduce((sum, count) => sum + count, 0);
const threats = (counts) =>
  Object.entries(counts)
    .map(([threat, count]) => `${threat} ${count.toLocaleString("en")}`)
    .join(", ");
