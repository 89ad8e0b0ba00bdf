/** Typing on the drawing: a box for what is selected, and a larger one for lines of arcs. */
import { clamp, html, set, setText } from "./dom.js";
import { fieldsOf } from "./editor-fields.js";
import { Refusal, find } from "./editor-model.js";
import { pasteLines } from "./editor-paste.js";

/**
 * @import {Point} from "./curves.js"
 * @import {Pick, Session} from "./editor-session.js"
 */

const KEYS = { nodes: ["name"], arcs: ["capacity", "cost"] };
const WIDTH = 110;

/** Takes a node's name, or an arc's capacity and cost. Enter, or whatever is done next, ends the typing. */
export class QuickEntry {
  element = html("input", { class: "quick", autocomplete: "off", spellcheck: "false", hidden: true });
  /** @type {Pick | undefined} */
  #pick;

  /** @param {Session} session @param {() => void} done */
  constructor(session, done) {
    this.session = session;
    const { element } = this;
    element.addEventListener("blur", () => this.#finish());
    element.addEventListener("keydown", (event) => {
      if (event.isComposing) return;
      if (event.key === "Escape") element.value = "";
      if (event.key === "Tab" && this.#pick?.kind === "arcs" && /^\S+$/.test(element.value)) element.value += " ";
      else if (["Enter", "Escape", "Tab"].includes(event.key)) done();
      else return;
      event.preventDefault();
      event.stopPropagation();
    });
  }

  /** The key that is being pressed then goes into the box. @param {Pick} pick @param {Point} at */
  begin(pick, at) {
    const { element } = this;
    this.#pick = pick;
    set(element, { "aria-label": pick.kind === "arcs" ? "Capacity and cost" : "Name", hidden: false }).value = "";
    element.style.left = `${clamp(at.x - WIDTH / 2, 0, (element.parentElement?.clientWidth ?? 0) - WIDTH)}px`;
    element.style.top = `${at.y}px`;
    element.style.width = `${WIDTH}px`;
    element.focus({ preventScroll: true });
  }

  #finish() {
    const [pick, text, { session }] = [this.#pick, this.element.value.trim(), this];
    this.#pick = undefined;
    this.element.hidden = true;
    if (!pick || !text) return;
    const isArc = pick.kind === "arcs";
    const fields = fieldsOf(pick.kind, session).filter(({ key }) => KEYS[isArc ? "arcs" : "nodes"].includes(key));
    const texts = isArc ? text.split(/,?\s+/) : [text];
    session.edit((doc) => {
      if (texts.length > fields.length) throw new Refusal("Type a capacity, or a capacity and a cost, such as 16 4.");
      const row = find(doc, pick.kind, pick.id);
      if (row) texts.forEach((part, at) => fields[at].set(row, part, doc));
    });
  }
}

/** Lines such as `s a 16`. They stay in the box until all are right. */
export class LinesBox {
  #lines = html("textarea", { rows: 9, placeholder: "s a 16\ns b 13\na t 12 4", spellcheck: "false" });
  #flaw = html("p", { class: "flaw" });
  element = html("div", { class: "form lines-box", role: "group", "aria-label": "Paste arcs", hidden: true });

  /** @param {Session} session @param {() => void} done */
  constructor(session, done) {
    const [cancel, add] = ["Cancel", "Add the arcs"].map((name) => html("button", { type: "button" }, name));
    const close = () => {
      this.element.hidden = true;
      done();
    };
    cancel.addEventListener("click", close);
    add.addEventListener("click", () => {
      const isTaken = pasteLines(session, this.#lines.value);
      setText(this.#flaw, session.refusal);
      if (!isTaken) return;
      this.#lines.value = "";
      close();
    });
    this.element.addEventListener("keydown", (event) => {
      event.stopPropagation(); // Undo and Delete are the text's here, not the drawing's.
      if (event.key === "Escape") close();
      if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) add.click();
    });
    const words = html("label", {}, "One arc a line: from, to, capacity and, if it has one, cost.", this.#lines);
    this.element.append(words, this.#flaw, html("div", { class: "actions" }, cancel, add));
  }

  /** @param {string} [text] Lines that were refused, to be put right here. @param {string} [flaw] */
  open(text = this.#lines.value, flaw = "") {
    this.#lines.value = text;
    setText(this.#flaw, flaw);
    this.element.hidden = false;
    this.#lines.focus({ preventScroll: true });
  }
}
