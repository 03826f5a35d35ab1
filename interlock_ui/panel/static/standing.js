// Whether what the page shows is live. It is taken not to be, unless an answer of the last moments says so.

import { Refusal } from "./api.js";
import { $, fill, setAttribute } from "./dom.js";
import { page, seconds, signed } from "./shared.js";

const FRESH_MS = 2500;
const BADGES = { live: "● LIVE", replay: "▶ REPLAY", ended: "ENDED" };

let askedAt = -Infinity; // of the last request that was answered
let turnedAt = Date.now(); // when the page last came into sight, or went out of it

const phase = () => document.body.dataset.phase;

// The wall clock, because the monotonic one stops while a laptop sleeps.
const isRecent = (time) => Math.abs(Date.now() - time) < FRESH_MS;
const isFresh = () => !document.hidden && askedAt >= turnedAt && isRecent(askedAt);

function stand(now, words = "") {
  const current = now === "live" || now === "replay";
  const system = page.view?.system.state;
  const known = current || now === "ended";
  const old = page.view && page.view.phase !== "waiting";
  const last = old && `This is not live: it is the last known state, at ${seconds(page.view.t)} s.`;
  setAttribute(document.body, "data-phase", now);
  fill($("phase"), BADGES[now] ?? "NOT LIVE");
  fill($("banner"), !current && [words, " ", last]);
  fill($("system"), known ? signed(system) : "? unknown");
  setAttribute($("system"), "data-state", current ? system : "unknown");
}

export function answered(view, asked) {
  askedAt = asked;
  if (isFresh() || view.phase === "ended") stand(view.phase, view.words);
  else if (askedAt >= turnedAt) doubt();
}

export function failed(error) {
  if (error instanceof Refusal) stand("refused", error.message);
  else if (error.name === "TimeoutError") doubt();
  else if (phase() !== "ended") stand("gone", "The runtime has gone.");
}

function doubt(words = "The runtime does not answer.") {
  if (["live", "replay", "stalled", "waiting", "hidden", "connecting"].includes(phase())) {
    stand(document.hidden ? "hidden" : "silent", words);
  }
}

export function watchFreshness() {
  // A hidden page's timers crawl, so it gives up its claim as it goes.
  document.addEventListener("visibilitychange", () => {
    turnedAt = Date.now();
    if (document.hidden) doubt("The page was out of sight, and is catching up.");
    page.refresh();
  });
  setInterval(() => document.hidden || isFresh() || isRecent(turnedAt) || doubt(), 250);
}
