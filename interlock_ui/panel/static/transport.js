// A replay's controls. The page keeps the time, so each tab has its own place in the journal.

import { $, fill, h } from "./dom.js";
import { page, timeOfDay } from "./shared.js";

let playedAt = null; // when the time was last moved on, while it plays

export const isPlaying = () => playedAt !== null;

export function seek(t) {
  const { start, stop } = page.setup.replay;
  page.t = Math.min(Math.max(t, start), stop);
  $("seek").value = page.t;
  page.refresh();
}

function play(on) {
  playedAt = on ? performance.now() : null;
  fill($("play"), on ? "Pause" : "Play");
  if (on) seek(page.t < page.setup.replay.stop ? page.t : 0);
}

// Moves the time on by what has passed, at the chosen speed.
export function advance() {
  if (!isPlaying()) return;
  const [now, { stop }] = [performance.now(), page.setup.replay];
  page.t = Math.min(page.t + ((now - playedAt) / 1000) * Math.max($("speed").valueAsNumber || 0, 0), stop);
  $("seek").value = page.t;
  playedAt = now;
  if (page.t === stop) play(false);
}

function stopAt(t) {
  if (t === null || Number.isNaN(t)) return;
  play(false);
  seek(t);
}

// Seconds, or on a line a time of day such as 7:05 or 07:05:30.
function typedTime(text) {
  const clock = /^(\d+):([0-5]\d)(?::([0-5]\d))?$/.exec(text.trim());
  if (!clock) return text.trim() ? Number(text) : null;
  return clock[1] * 3600 + clock[2] * 60 + Number(clock[3] ?? 0) - page.setup.line.clock_s;
}

function step(cycles) {
  const ms = page.setup.head.cycle_ms;
  stopAt(((Math.floor((page.t * 1000 + 0.001) / ms) + cycles) * ms) / 1000);
}

export function buildTransport({ start, stop, marks }) {
  Object.assign($("seek"), { min: start, max: stop, step: page.setup.head.cycle_ms / 1000 });
  for (const t of marks) {
    $("marks").appendChild(h("span", {}, "▾")).style.left = `${(100 * (t - start)) / (stop - start || 1)}%`;
  }
  const presses = {
    play: () => play(!isPlaying()),
    back: () => step(-1),
    forward: () => step(1),
    earlier: () => stopAt(page.view.earlier),
    later: () => stopAt(page.view.later),
  };
  for (const [id, press] of Object.entries(presses)) $(id).addEventListener("click", press);
  $("seek").addEventListener("input", () => seek($("seek").valueAsNumber));
  $("goto").addEventListener("change", () => stopAt(typedTime($("goto").value)));
  if (timeOfDay(start)) {
    Object.assign($("goto"), { type: "text", placeholder: timeOfDay(start), title: "A time of day, or seconds" });
    $("goto").nextSibling.remove();
  }
  document.addEventListener("keydown", shortcut);
  document.addEventListener("visibilitychange", () => play(false));
  $("transport").hidden = false;
  seek(Number(new URLSearchParams(location.search).get("t")) || start);
}

function shortcut(event) {
  const typing = event.target.matches("select, input:not([type=range], [type=checkbox])");
  if (typing || event.ctrlKey || event.metaKey || event.altKey) return;
  const buttons = [...$("transport").querySelectorAll("button")];
  buttons.find((button) => button.getAttribute("aria-keyshortcuts") === event.key.toLowerCase())?.click();
}

export function showTransport({ t, words, earlier, later }) {
  $("earlier").setAttribute("aria-disabled", earlier === null);
  $("later").setAttribute("aria-disabled", later === null);
  fill($("answer"), [words, t === page.setup.replay.stop && page.setup.replay.ending].filter(Boolean).join(" "));
}
