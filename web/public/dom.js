// Elements are built from nodes and strings and never from markup, so what anyone wrote stays text.

/**
 * @param {string} kind a tag, with classes after dots: "p.muted"
 * @param {...(Node | string)} children
 */
export function element(kind, ...children) {
  const [tag, ...classes] = kind.split(".");
  const made = document.createElement(tag);
  made.classList.add(...classes);
  made.append(...children);
  return made;
}

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** A sentence, with code between backticks. @param {string} text */
export function prose(text) {
  return text.split(/`([^`]+)`/).map((piece, index) => (index % 2 ? element("code", piece) : piece));
}

/** A block of code or output. If it may scroll, the keyboard can reach it. @param {...(Node | string)} children */
export function listing(...children) {
  const block = element("pre", ...children);
  const text = block.textContent ?? "";
  if (text.length > 120 || text.split("\n").length > 7) block.tabIndex = 0;
  return block;
}

/** Labelled values. @param {[string, Node][]} rows */
export function table(rows) {
  return element("dl.case", ...rows.flatMap(([label, value]) => [element("dt", label), element("dd", value)]));
}

/** A button that looks like a link. @param {string} label @param {() => void} action */
export function link(label, action) {
  return Object.assign(element("button.place", label), { onclick: action });
}

/** @param {number} count @param {string} noun */
export function countOf(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
