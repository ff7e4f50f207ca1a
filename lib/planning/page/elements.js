// Builds the page's elements. Strings become text nodes, so a name is never read as markup.
"use strict";

const byId = (id) => document.getElementById(id);

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else node.setAttribute(name, value);
  }
  for (const child of children.flat()) node.append(child);
  return node;
}

/** An attribute that is a function listens to the event of its name. */
function element(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

function shape(tag, attributes = {}, ...children) {
  return filled(document.createElementNS(byId("frontier").namespaceURI, tag), attributes, children);
}

function bar(percentage, colour = "") {
  return element("div", { class: "bar", style: `width:${percentage}%;background:${colour}` });
}
