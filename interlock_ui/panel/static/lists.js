// The lists of routes and of relays.

import { $, fill, h } from "./dom.js";
import { link, page, position, stateOf, stepButton } from "./shared.js";

const LISTED_ROUTES = 300;

export function routeTable(routes) {
  const rows = routes.map(({ name, signal, end, kind }) =>
    h(
      "tr",
      {},
      h("th", { scope: "row" }, link("route", name)),
      h("td", {}, end ? `${signal} → ${end}` : `from ${signal}`),
      h("td", { class: "faint" }, kind),
      h("td", { class: "route-state" }, stateOf(`route ${name}`)),
      h(
        "td",
        { class: "buttons" },
        stepButton("Set", { set: name }, `Set route ${name}`),
        stepButton("Cancel", { cancel: name }, `Cancel route ${name}`),
      ),
    ),
  );
  return h("table", {}, h("tbody", {}, rows));
}

export function showRoutes({ states }) {
  const words = $("route-text").value.toLowerCase().split(" ");
  const found = page.setup.routes.filter((route) => {
    const text = [...Object.values(route), states[`route ${route.name}`]].join(" ").toLowerCase();
    return words.every((word) => text.includes(word));
  });
  fill($("routes"), routeTable(found.slice(0, LISTED_ROUTES)), rest(found.length, found.length - LISTED_ROUTES));
}

export function showRelays({ relays: { found, more }, old }) {
  const rows = found.map(({ name, up, meaning }) =>
    h(
      "tr",
      {},
      h("th", { scope: "row" }, link("relay", name)),
      h("td", { class: "word", "data-state": up ? "up" : "down" }, position(up)),
      h("td", { class: "faint" }, meaning),
    ),
  );
  const heading = h("tr", {}, ["Relay", "Now", "When it is up"].map((words) => h("th", { scope: "col" }, words)));
  const table = h("table", {}, h("thead", {}, heading), h("tbody", {}, rows));
  fill($("relays"), h("p", { class: "old" }, old), table, rest(found.length, more));
}

function rest(found, more) {
  if (!found) return h("p", { class: "faint" }, "None has those words.");
  return more > 0 && h("p", { class: "faint" }, `And ${more.toLocaleString("en")} more. Type part of a name.`);
}
