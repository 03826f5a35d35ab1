// What the parts of the page share, and the small elements that several of them use.

import { h } from "./dom.js";

export const page = {
  setup: null, // the station and the run, which never change
  overview: false, // of a whole line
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

// On the timetable's clock, if there is one.
export function timeOfDay(t) {
  const start = page.setup.line?.clock_s ?? null;
  if (start === null) return "";
  const whole = start + Math.floor(t);
  const parts = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60, whole % 60];
  return parts.map((part) => String(part).padStart(2, "0")).join(":");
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
