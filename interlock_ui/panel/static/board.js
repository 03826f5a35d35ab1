// The track diagram: its marks, and setting a route by its start and then its end.

import { $, fill, h, match, setAttribute } from "./dom.js";
import { page } from "./shared.js";
import { give } from "./steps.js";
import { select } from "./tabs.js";

let picking = null; // the start signal, and the routes that are still on offer

const parts = (selector) => $("diagram").querySelectorAll(selector);
const isSignal = (part, name) => part.dataset.kind === "signal" && part.dataset.name === name;

function leadsTo(route, { kind, name }) {
  return kind === "route" ? name === route.name : (kind === "signal" || kind === "end") && name === route.end;
}

export function buildBoard() {
  // The diagram is the one thing that comes as markup. Its maker escapes every name.
  $("diagram").innerHTML = page.setup.svg;
  $("legend").innerHTML = page.setup.legend;
  const { width, height } = $("diagram").firstElementChild.viewBox.baseVal;
  $("diagram").style.setProperty("--width", width);
  $("diagram").style.setProperty("--height", height);
  $("diagram").addEventListener("click", (event) => press(event.target.closest("[data-kind]")));
  $("diagram").addEventListener("keydown", (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    press(event.target.closest("[data-kind]"));
  });
  document.addEventListener("keydown", (event) => event.key === "Escape" && pick(null));
  pick(null);
}

export function showBoard({ marks }) {
  const overlay = document.createElementNS("http://www.w3.org/2000/svg", "g");
  overlay.innerHTML = marks.overlay;
  match(parts("g.overlay")[0], overlay);
  for (const part of parts("[data-key]")) {
    const { key } = part.dataset;
    if (key in marks.classes) setAttribute(part, "class", `${part.dataset.class} ${marks.classes[key]}`.trim());
    if (key in marks.labels) setAttribute(part, "aria-label", marks.labels[key]);
  }
}

export function bringIntoView(kind, name) {
  const part = [...parts("[data-kind]")].find(({ dataset }) => dataset.kind === kind && dataset.name === name);
  part?.scrollIntoView({ block: "nearest", inline: "center" });
}

function press(part) {
  if (!part) return pick(null);
  const { kind, name } = part.dataset;
  const fitting = picking?.routes.filter((route) => leadsTo(route, part.dataset)) ?? [];
  if (fitting.length > 1) {
    pick({ signal: picking.signal, routes: fitting, end: name });
    $("prompt").querySelector("button").focus();
  } else if (fitting.length) {
    give(JSON.stringify({ set: fitting[0].name }));
    pick(null);
  } else {
    const starts = kind === "signal" && page.setup.forms && picking?.signal !== name;
    const routes = starts ? page.setup.routes.filter((route) => route.signal === name) : [];
    pick(routes.length ? { signal: name, routes } : null);
    select(kind, name);
  }
}

export function pick(now) {
  const start = $("prompt").contains(document.activeElement) && parts("[data-chosen]")[0];
  picking = now;
  for (const part of parts("[data-kind]")) {
    const chosen = Boolean(now) && isSignal(part, now.signal);
    const offered = Boolean(now?.routes.some((route) => leadsTo(route, part.dataset)));
    part.toggleAttribute("data-chosen", chosen);
    part.toggleAttribute("data-offered", offered);
    // Tab then goes straight from the start to its ends.
    part.setAttribute("tabindex", !now || chosen || offered ? "0" : "-1");
  }
  fill($("prompt"), now ? offer(now) : h("span", { class: "faint" }, hint()));
  if (start) start.focus();
}

function offer({ signal, routes, end }) {
  const buttons = routes.map(({ name, kind }) =>
    h("button", { "data-step": JSON.stringify({ set: name }) }, end ? `${name} (${kind})` : name),
  );
  const ends = parts("[data-offered]").length ? "click an end in a dashed box, or choose" : "choose";
  const words = end ? `Several routes lead from ${signal} to ${end}. Choose` : `From ${signal}: ${ends}`;
  return [h("b", {}, words), buttons, h("span", { class: "faint" }, "Esc gives up.")];
}

function hint() {
  if (page.overview) return "Click a station, a section, a signal or a train. A double click opens a station.";
  if (!page.setup.forms) return "Click a signal to see why it is at stop.";
  return `To set a route, click its signal and then ${page.setup.bench ? "the route" : "its end"}.`;
}
