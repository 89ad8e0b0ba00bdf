/** Finds the glossary's terms in the player's text, and explains one on hover, focus or tap. */
import { clamp, html, set } from "./dom.js";

/**
 * @import {Timeline} from "./timeline.js"
 * @typedef {[words: string[], meaning: string]} Entry
 */

const GAP = 6; // pixels

/** How a word may be written: in the plural, and with a first letter of either case. @param {string} word */
function spellings(word) {
  if (!/^[a-z].*[a-z]$/i.test(word)) return [word]; // A symbol keeps its case: δ is not Δ.
  const plural =
    word
      .replace(/sis$/, "se")
      .replace(/([^aeiou])y$/, "$1ie")
      .replace(/(s|x|ch)$/, "$1e") + "s";
  return [word, plural].flatMap((form) => [form[0].toLowerCase(), form[0].toUpperCase()].map((c) => c + form.slice(1)));
}

/** Matches any of the texts as whole words, the longest first. @param {Iterable<string>} texts */
function anyOf(texts) {
  const escaped = [...texts]
    .sort((a, b) => b.length - a.length)
    .map((text) => text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&"));
  return new RegExp(`(?<![\\p{L}\\p{M}\\p{N}_-])(?:${escaped.join("|") || "(?!)"})(?![\\p{L}\\p{M}\\p{N}_-])`, "gu");
}

/** What the user has named: nodes, except those that a method adds, and commodities. @param {Timeline} timeline */
function namesIn(timeline) {
  const { nodes, legend } = timeline.scene;
  const names = new Set(legend.filter(({ series }) => series !== undefined).map(({ text }) => text));
  timeline.scan((channel) =>
    /^node\.\d+\.name$/.test(channel) ? (node, name) => nodes[node].aside || names.add(name) : undefined,
  );
  return names;
}

/** Keeps a short name of an arc, such as "A → B", or a short sum on one line. @param {string} text */
function unbroken(text) {
  return text
    .split(/(?<!\S)(\S{1,12} → \S{1,12}|[-(]*\d\S{0,5}(?: [-+×÷=] [-(]*\d\S{0,5}){1,3})(?!\S)/)
    .map((part, at) => (at % 2 ? html("span", { class: "unbroken" }, part) : part));
}

export class Terms {
  /** The box that gives the meaning. */
  element = html("div", { class: "definition", role: "tooltip", hidden: true });
  /** @type {Map<string, Entry>} By spelling. */
  #entries = new Map();
  /** @type {HTMLElement | undefined} */
  #explained;
  #pattern;

  /** @param {Timeline} timeline */
  constructor(timeline) {
    for (const entry of timeline.scene.glossary)
      for (const spelling of entry[0].flatMap(spellings)) this.#entries.set(spelling, entry);
    // A name that holds a term is matched too, so that the term inside it is passed over.
    const terms = anyOf(this.#entries.keys());
    const names = [...namesIn(timeline)].filter((name) => name.search(terms) >= 0);
    for (const name of names) this.#entries.delete(name);
    this.#pattern = anyOf([...this.#entries.keys(), ...names]);
  }

  /** Sets an element's text, with the first use of each term marked. @template {Element} E @param {E} element @param {string} text */
  write(element, text) {
    if (element.textContent === text) return element;
    if (this.#explained && element.contains(this.#explained)) this.hide();
    /** @type {(Node | string)[]} */
    const parts = [];
    const marked = new Set();
    let end = 0;
    for (const { 0: word, index } of text.matchAll(this.#pattern)) {
      const entry = this.#entries.get(word);
      if (!entry || marked.has(entry)) continue;
      marked.add(entry);
      parts.push(...unbroken(text.slice(end, index)), this.#term(word, entry));
      end = index + word.length;
    }
    element.replaceChildren(...parts, ...unbroken(text.slice(end)));
    return element;
  }

  hide() {
    this.element.hidden = true;
    this.#explained = undefined;
  }

  /** @param {string} word @param {Entry} entry */
  #term(word, entry) {
    const term = html("dfn", { tabindex: 0, role: "term", "aria-description": entry[1] }, word);
    const leave = () => this.#explained === term && this.hide();
    // Only a pointer that moves asks for a meaning, and not one that a new sentence has come to lie under.
    for (const type of ["pointermove", "focus", "click"])
      term.addEventListener(type, () => this.#explained === term || this.#explain(term, entry));
    term.addEventListener("blur", leave);
    // A finger leaves as soon as it has tapped, so the meaning stays until the focus moves on.
    term.addEventListener(
      "pointerleave",
      ({ pointerType }) => pointerType === "touch" || term.matches(":focus") || leave(),
    );
    term.addEventListener("keydown", ({ key }) => key === "Escape" && this.hide());
    return term;
  }

  /** Puts the box above the term or, without room there, below. @param {HTMLElement} term @param {Entry} entry */
  #explain(term, [words, meaning]) {
    const box = set(this.element, { hidden: false });
    this.#explained = term;
    box.replaceChildren(html("b", {}, words.join(", ")), html("div", {}, meaning));
    const root = /** @type {HTMLElement} */ (box.parentElement);
    const [frame, at] = [root.getBoundingClientRect(), term.getBoundingClientRect()];
    const above = at.top - box.offsetHeight - GAP;
    const left = (at.left + at.right - box.offsetWidth) / 2 - frame.left;
    box.style.left = `${clamp(left, GAP, root.clientWidth - box.offsetWidth - GAP)}px`;
    box.style.top = `${(above < Math.max(0, frame.top) ? at.bottom + GAP : above) - frame.top + root.scrollTop}px`;
  }
}
