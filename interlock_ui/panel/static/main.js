// Builds the page, and keeps asking for the present. The runtime never calls it, and holds nothing for it.

import { ask, keepDoing, station as place } from "./api.js";
import { bringIntoView, buildBoard, pick, showBoard } from "./board.js";
import { showDetail } from "./detail.js";
import { $, fill } from "./dom.js";
import { buildForms, showForms } from "./forms.js";
import { buildHistory } from "./history.js";
import { buildLine, showTrains, visit } from "./line.js";
import { showRelays, showRoutes } from "./lists.js";
import { page } from "./shared.js";
import { answered, failed, watchFreshness } from "./standing.js";
import { give, save } from "./steps.js";
import { showSystem } from "./system.js";
import { buildTabs, follow, select } from "./tabs.js";
import { advance, buildTransport, isPlaying, seek, showTransport } from "./transport.js";

const BUSY_MS = 120;
const IDLE_MS = 700;

function build(setup) {
  const { station, scenario, architecture, cycle_ms, duration } = setup.head;
  page.setup = setup;
  page.overview = Boolean(setup.line) && !place;
  document.body.classList.toggle("overview", page.overview);
  document.title = `${station} – interlock`;
  document.body.classList.toggle("watching", !setup.forms);
  fill($("station"), station);
  fill($("run"), [duration !== null && scenario, architecture, `${cycle_ms} ms`].filter(Boolean).join(" · "));
  fill($("notes"), setup.notes.join(" "));
  $("save").hidden = !setup.saves;
  if (setup.line) buildLine(setup.line);
  buildBoard();
  buildTabs();
  buildHistory();
  if (setup.forms) buildForms(setup.forms);
  if (setup.replay) buildTransport(setup.replay);
}

function query() {
  return {
    viewer: $("viewer").value,
    ...(page.setup.replay && { t: page.t }),
    ...(page.tab === "detail" && page.trail.at(-1)),
    ...(page.tab === "trains" && { trains: "" }),
    ...(page.tab === "relays" && { relays: $("relay-text").value }),
  };
}

function show(view) {
  page.view = view;
  showBoard(view);
  showSystem(view);
  showForms(view);
  if (page.tab === "detail" && (view.detail || !page.trail.length)) showDetail(view);
  if (page.tab === "routes") showRoutes(view);
  if (view.trains) showTrains(view);
  if (view.relays) showRelays(view);
  if (page.setup.replay) showTransport(view);
}

// Only a request's failure is the runtime's doing. A mistake in the page must not pass for one.
const attempt = (what, about) => ask(what, about).catch(failed);

async function turn() {
  if (document.hidden) return IDLE_MS;
  if (!page.setup) {
    const setup = await attempt("setup");
    if (!setup) return IDLE_MS;
    build(setup);
  }
  advance();
  const asked = Date.now();
  const view = await attempt("view", query());
  if (!view) return IDLE_MS;
  show(view);
  answered(view, asked);
  const moving = view.phase === "live" || isPlaying();
  return moving ? Math.min(Math.max(BUSY_MS, 2 * (Date.now() - asked)), IDLE_MS) : IDLE_MS;
}

function press({ target }) {
  const button = target.closest("button");
  if (!page.setup) return;
  const { step, show: kind, name, viewer, seek: t, visit: elsewhere } = button?.dataset ?? {};
  // Whoever turns to something else has given the route up, and must not set it by a later click.
  if (button) pick(null);
  if (step) {
    give(step);
  } else if (kind) {
    if (viewer) $("viewer").value = viewer;
    ($("pane-detail").contains(button) ? follow : select)(kind, name);
    $("pane-detail").focus();
    if (page.overview) bringIntoView(kind, name);
  } else if (elsewhere !== undefined) {
    visit(elsewhere);
  } else if (t) {
    seek(Number(t));
  }
}

document.addEventListener("click", press);
$("save").addEventListener("click", save);
$("skip").addEventListener("click", (event) => {
  event.preventDefault();
  $("channels").focus();
});
for (const id of ["route-text", "relay-text"]) $(id).addEventListener("input", () => page.refresh());
// The address of a new run on the same port differs only in its fragment.
addEventListener("hashchange", () => location.reload());
watchFreshness();
page.refresh = keepDoing(turn);
