// The forms for steps and faults, made from what the runtime says that they take.

import { ask } from "./api.js";
import { $, fill, h } from "./dom.js";
import { page } from "./shared.js";
import { give } from "./steps.js";

export function buildForms({ steps, faults }) {
  buildForm($("steps"), steps, "Step", "Give");
  buildForm($("faults"), faults, "Fault", "Inject");
  $("typed").addEventListener("submit", (event) => {
    event.preventDefault();
    give($("typed-step").value);
  });
}

export function showForms({ next_train }) {
  $("next-train")?.setAttribute("placeholder", next_train);
}

function buildForm(form, kinds, what, verb) {
  const groups = [...new Set(kinds.map((kind) => kind.group))].map((label) =>
    h("optgroup", { label }, kinds.filter((kind) => kind.group === label).map((kind) => h("option", {}, kind.name))),
  );
  const chooser = h("select", { "aria-label": what }, groups);
  const [summary, fields] = [h("span", { class: "faint" }), h("div", { class: "fields" })];
  const chosen = () => kinds.find((kind) => kind.name === chooser.value);
  const lay = () => {
    summary.textContent = chosen().summary;
    fields.replaceChildren(...chosen().fields.flatMap(inputs), h("button", { class: "main" }, verb));
  };
  form.append(h("div", { class: "title" }, chooser, summary), fields);
  chooser.addEventListener("change", lay);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const data = new FormData(form);
    const given = chosen().fields.map((field) => [field.key, value(field, data)]);
    give(JSON.stringify({ ...chosen().fixed, ...Object.fromEntries(given.filter(([, each]) => each.length)) }));
  });
  lay();
}

function value({ key, type }, data) {
  if (type === "several") return data.getAll(key);
  if (type === "groups") return ["group 1", "group 2"].map((name) => data.getAll(name)).filter((group) => group.length);
  return data.get(key).trim() || (type === "train" ? page.view.next_train : "");
}

function inputs(field) {
  const { key, type, choices, optional, unit } = field;
  if (type === "several") return [boxes(key, choices, !optional)];
  if (type === "groups") return [boxes("group 1", choices, true), boxes("group 2", choices, false)];
  const words = h("span", {}, unit ? `${key} (${unit})` : key, optional && h("i", {}, " optional"));
  return [h("label", {}, words, control(field))];
}

function control({ key: name, type, choices, optional, usual, among }) {
  if (type === "choice") {
    const options = choices.map((choice) => h("option", { value: choice }, choice));
    return h("select", { name }, optional && h("option", { value: "" }, "—"), options);
  }
  if (type === "train") return h("input", { name, id: "next-train", class: "short" });
  const required = !optional;
  if (type === "number") return h("input", { name, required, type: "number", step: "any", min: 0, value: usual });
  return type === "relay" ? relayInput(name, required, among) : h("input", { name, required, class: "short" });
}

function relayInput(name, required, among) {
  const list = h("datalist", { id: `${name}-choices` });
  const input = h("input", { name, required, list: list.id, autocomplete: "off", spellcheck: "false", maxlength: 200 });
  const suggest = async () => {
    // With no runtime there are no suggestions, and the banner says why.
    const names = await ask("relays", { among, text: input.value }).catch(() => []);
    fill(list, names.map((each) => h("option", { value: each })));
  };
  input.addEventListener("focus", suggest);
  input.addEventListener("input", suggest);
  return [input, list];
}

function boxes(name, choices, first) {
  const box = (choice, index) => h("input", { type: "checkbox", name, value: choice, checked: first && !index });
  return h("fieldset", {}, h("legend", {}, name), choices.map((each, index) => h("label", {}, box(each, index), each)));
}
