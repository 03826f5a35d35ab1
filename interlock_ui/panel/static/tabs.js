// The desk's tabs, and what is selected.

import { $, h } from "./dom.js";
import { page } from "./shared.js";

const tabs = () => [...$("tabs").children];

export function open(name) {
  page.tab = name;
  for (const tab of tabs()) {
    const chosen = tab.id === `tab-${name}`;
    tab.setAttribute("aria-selected", chosen);
    tab.tabIndex = chosen ? 0 : -1;
    $(tab.getAttribute("aria-controls")).hidden = !chosen;
  }
  $("view").hidden = name !== "relays" && (name !== "detail" || page.overview);
  page.refresh();
}

export function select(kind, name) {
  page.trail = [];
  follow(kind, name);
}

// A step deeper, or back to a place that is on the trail already.
export function follow(kind, name) {
  const place = page.trail.findIndex((each) => each.kind === kind && each.name === name);
  page.trail = [...(place < 0 ? page.trail : page.trail.slice(0, place)), { kind, name }];
  $("pane-detail").scrollTop = 0;
  open("detail");
}

export function buildTabs() {
  $("viewer").append(...page.setup.viewers.map((name) => h("option", { value: name }, name)));
  $("viewer").addEventListener("change", () => {
    // One block unit has not the relays of another.
    if (page.overview) page.trail = [];
    page.refresh();
  });
  for (const tab of tabs()) tab.addEventListener("click", () => open(tab.id.replace("tab-", "")));
  $("tabs").addEventListener("keydown", (event) => {
    const way = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!way) return;
    const shown = tabs().filter((tab) => tab.offsetParent);
    const next = shown.at((shown.indexOf(event.target) + way) % shown.length);
    next.focus();
    next.click();
  });
  open(page.overview ? "trains" : "detail");
}
