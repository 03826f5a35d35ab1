// Elements are made here from text, so a name can never be taken for markup.

export const $ = (id) => document.getElementById(id);

export function h(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    // An empty value is kept: an option with none would give its words instead.
    if ((value ?? false) !== false) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...children.flat(Infinity).filter((child) => child || child === 0));
  return element;
}

// Only what differs is changed, so that the focus, a selection and a click under way all survive.
export function fill(element, ...children) {
  match(element, h("div", {}, children));
}

export function match(element, wanted) {
  const children = [...wanted.childNodes];
  children.forEach((child, index) => {
    const old = element.childNodes[index];
    if (!old) element.append(child);
    else if (old.nodeName !== child.nodeName) old.replaceWith(child);
    else if (!old.isEqualNode(child)) amend(old, child);
  });
  while (element.childNodes.length > children.length) element.lastChild.remove();
}

function amend(old, wanted) {
  if (old.nodeType === Node.TEXT_NODE) {
    old.data = wanted.data;
    return;
  }
  for (const name of old.getAttributeNames()) if (!wanted.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of wanted.attributes) setAttribute(old, name, value);
  match(old, wanted);
}

export function setAttribute(element, name, value) {
  if (element.getAttribute(name) !== value) element.setAttribute(name, value);
}
