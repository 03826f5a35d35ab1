// Gives a step, and says what came of it.

import { ask, inWords, post } from "./api.js";
import { $, fill, h } from "./dom.js";
import { page, seconds } from "./shared.js";

let latest = 0;

function say(outcome, heading, words) {
  $("answer").dataset.outcome = outcome;
  fill($("answer"), h("b", {}, heading), " ", words);
}

export async function give(step) {
  const number = ++latest;
  say("waiting", "…", "The step is on its way.");
  try {
    const { accepted, t, step: words, reason } = await post(step);
    const no = words.startsWith("expect ") ? "Not so" : "Refused";
    if (!accepted) say("refused", `✕ ${no} at ${seconds(t)} s:`, `${words}: ${reason}`);
    else if (number === latest) say("done", `✓ ${seconds(t)} s:`, words);
  } catch (error) {
    say("refused", "✕", inWords(error));
  }
  page.refresh();
}

export async function save() {
  try {
    const href = URL.createObjectURL(new Blob([(await ask("scenario")).text], { type: "application/yaml" }));
    h("a", { href, download: "by-hand.yaml" }).click();
    URL.revokeObjectURL(href);
    say("done", "✓ Saved.", "Run it with: interlock run by-hand.yaml");
  } catch (error) {
    say("refused", "✕", inWords(error));
  }
}
