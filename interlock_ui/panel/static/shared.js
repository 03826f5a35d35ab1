// What the parts of the page share, and the small elements that several of them use.

import { h } from "./dom.js";

export const page = {
  setup: null, // the station and the run, which never change
  view: null, // the last answer
  t: null, // in a replay, the time that is wanted
  tab: "detail",
  trail: [], // the thing that was clicked, and the relays that were followed from it
  refresh() {}, // asks again at once
};

const SIGNS = { normal: "✓", running: "✓", degraded: "▲", "safe-stop": "■", "cut-out": "✕" };

export function signed(state) {
  return `${SIGNS[state] ?? "…"} ${state}`;
}

export function seconds(t) {
  const ms = page.setup.head.cycle_ms;
  return t.toFixed(ms % 100 === 0 ? 1 : ms % 10 === 0 ? 2 : 3);
}

export function position(up) {
  return up ? "↑ up" : "↓ down";
}

export function stepButton(words, step, label) {
  return h("button", { class: "works", "data-step": JSON.stringify(step), "aria-label": label }, words);
}

export function link(kind, name, attributes = {}, words = name) {
  return h("button", { class: "link", "data-show": kind, "data-name": name, ...attributes }, words);
}

export function stateOf(subject) {
  const state = page.view?.states[subject] ?? "unknown";
  return h("span", { class: "word", "data-state": state }, state);
}
