// What is selected: its state, why, its steps, and its relay's circuit.

import { $, fill, h } from "./dom.js";
import { visitButton } from "./line.js";
import { routeTable } from "./lists.js";
import { link, page, position, seconds, stateOf, stepButton } from "./shared.js";

export function showDetail({ detail, old }) {
  if (!detail) return fill($("pane-detail"), help());
  if (detail.viewer) $("viewer").value = detail.viewer;
  const routes = page.setup.routes.filter((route) => detail.routes.includes(route.name));
  const before = page.trail.slice(0, -1).map(({ kind, name }) => [link(kind, name, {}, `${kind} ${name}`), " › "]);
  fill(
    $("pane-detail"),
    h("nav", { class: "trail", "aria-label": "The way here" }, before),
    detail.kind !== "relay" && thing(detail),
    h("p", { class: "old" }, old),
    detail.relay && relay(detail.relay),
    routes.length > 0 && routeTable(routes),
  );
}

function help() {
  const { overview, setup } = page;
  const lines = [
    ["A signal", "shows why it is at stop, down to its equation and each contact."],
    overview && ["A station", "has its control mode, and opens in a panel of its own."],
    overview && ["A section's name", "has its direction, its keys and its faults."],
    !overview && ["Points and tracks", setup.forms ? "can be thrown, shunted and barred." : "show their state and relay."],
    !overview && setup.forms && !setup.bench && ["The end of a line", "is where you send a train in."],
    ["From the keyboard,", "Tab moves and Enter presses."],
  ].filter(Boolean);
  return [
    h("h3", {}, "Click anything on the diagram"),
    h("ul", { class: "help" }, lines.map(([what, words]) => h("li", {}, h("b", {}, what), ` ${words}`))),
  ];
}

function thing({ kind, name, state, reason, facts, why, steps }) {
  const heading = kind === "points" ? "Locked because" : "At stop because";
  const opener = kind === "station" && visitButton(name, "Open its panel");
  return h(
    "div",
    {},
    h(
      "div",
      { class: "title" },
      h("h3", {}, `${kind[0].toUpperCase()}${kind.slice(1)} ${name}`),
      state && stateOf(`${kind} ${name}`),
      h("span", { class: "faint" }, [reason, ...facts].filter(Boolean).join(", ")),
      h("div", { class: "buttons" }, opener, steps.map(({ words, step }) => stepButton(words, step))),
    ),
    why.length > 0 && h("div", { id: "why" }, h("b", {}, heading), h("ul", {}, why.map((words) => h("li", {}, words)))),
  );
}

function relay({ name, up, meaning, views, text, circuit, delay, timed }) {
  const own = Object.entries(views).map(([channel, each]) => `${channel}${each ? "↑" : "↓"}`);
  const running = timed === null ? "" : `, and has run for ${seconds(timed)} s`;
  return h(
    "div",
    { id: "relay" },
    h(
      "div",
      { class: "title" },
      h("h3", {}, `Relay ${name}`),
      h("span", { class: "word", "data-state": up ? "up" : "down" }, position(up)),
      h("span", { class: "faint" }, meaning && `(↑ = ${meaning.replace(/^.*?: /, "")})`),
      h("span", { class: "views faint", title: "In each channel that computes" }, own.join(" ")),
    ),
    circuit ? h("div", { class: "circuit" }, wiring(circuit)) : h("p", {}, "It is an input, so it has no equation."),
    delay > 0 && h("p", {}, `It is slow to pick up, by ${delay} s${running}.`),
    text && h("p", { class: "faint key" }, "✕ marks an open contact, and / a back contact. Click one to follow it."),
    text && h("code", {}, text),
  );
}

function wiring(part) {
  if ("relay" in part) return contact(part);
  const joint = part.series ? "series" : "parallel";
  const parts = part[joint].length ? part[joint].map(wiring) : h("span", {}, part.made ? "always" : "never");
  return h("div", { class: joint, role: "group", "aria-label": `in ${joint}`, "data-made": String(part.made) }, parts);
}

function contact({ relay, front, up, made, meaning }) {
  const label = `${relay}, ${front ? "front" : "back"} contact, ${made ? "made" : "open"}, relay ${position(up)}`;
  const title = meaning ? `${label}\n↑ = ${meaning}` : label;
  const attributes = { class: "contact", "data-made": String(made), "aria-label": label, title };
  // A block unit's relays mostly begin with the name of its section.
  const name = page.overview ? relay.replace(`${$("viewer").value.split("/")[0]}/`, "") : relay;
  return link("relay", relay, attributes, `${made ? "" : "✕ "}${name}${front ? "" : "/"} ${up ? "↑" : "↓"}`);
}
