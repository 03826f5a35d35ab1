// The history, newest first. It is asked for again only when the time or the filter has changed.

import { ask, inWords, keepDoing, Refusal } from "./api.js";
import { $, fill, h } from "./dom.js";
import { page, seconds, timeOfDay } from "./shared.js";

const REST_MS = 400;

let until = null; // where the page begins, while an earlier one than the latest is shown
let shown = "";

export function buildHistory() {
  const box = (kind) => h("input", { type: "checkbox", value: kind, checked: kind !== "relay" });
  $("kinds").append(...page.setup.kinds.map((kind) => h("label", {}, box(kind), kind)));
  $("whole-run").hidden = !page.setup.replay;
  const wake = keepDoing(turn);
  const turnTo = (t) => {
    until = t;
    $("history").scrollTop = 0;
    wake();
  };
  for (const id of ["kinds", "history-text", "whole"]) $(id).addEventListener("input", () => turnTo(null));
  $("history").addEventListener("click", ({ target }) => {
    if (target.dataset.until) turnTo(JSON.parse(target.dataset.until));
  });
}

async function turn() {
  if (!page.view || document.hidden) return REST_MS;
  const kinds = [...$("kinds").querySelectorAll(":checked")].map((box) => box.value).join(" ");
  const t = until ?? ($("whole").checked ? page.setup.replay.stop : page.view.t);
  const query = { t, kinds, text: $("history-text").value };
  const [asked, began] = [JSON.stringify([query, until]), performance.now()];
  if (asked === shown) return REST_MS;
  try {
    show(await ask("history", query));
    shown = asked;
  } catch (error) {
    // The last rows stay when the runtime goes: they are true, and the banner says the rest.
    if (error instanceof Refusal && error.status === 422) fill($("history"), h("p", { class: "old" }, inWords(error)));
  }
  // A long search gets a long rest, so that the page never takes much of the machine.
  return Math.max(REST_MS, 4 * (performance.now() - began));
}

function show({ rows, earlier }) {
  const none = earlier === null ? "Nothing found." : `Nothing found after ${seconds(earlier)} s.`;
  fill(
    $("history"),
    h("p", {}, until !== null && h("button", { "data-until": "null" }, "Back to the latest")),
    h("table", {}, h("tbody", {}, rows.map(row))),
    !rows.length && h("p", { class: "faint" }, none),
    earlier !== null && h("p", {}, h("button", { "data-until": String(earlier) }, "Earlier")),
  );
}

function row({ t, kind, subject, state, words }) {
  const when = timeOfDay(t) || seconds(t);
  const time = page.setup.replay ? h("button", { class: "link", "data-seek": String(t) }, when) : when;
  return h(
    "tr",
    { "data-of": subject === "refused" ? "alarm" : kind },
    h("td", { class: "number faint", title: `${seconds(t)} s` }, time),
    h("th", { scope: "row" }, subject),
    h("td", {}, state && h("span", { class: "word", "data-state": state }, state), state && words && " ", words),
  );
}
