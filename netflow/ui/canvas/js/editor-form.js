/** The form that opens on a node or an arc, where it was clicked. */
import { clamp, html, setText } from "./dom.js";
import { control, fieldsOf, fill, taken } from "./editor-fields.js";
import { SHARING, SHARINGS, find, sharers, shares } from "./editor-model.js";

/**
 * @import {Point} from "./curves.js"
 * @import {Control, Field} from "./editor-fields.js"
 * @import {Pick, Session} from "./editor-session.js"
 * @typedef {Pick & {field: Field, label: string}} Line
 */

const MAIN = new Set(["name", "supply", "demand", "role", "shares", "capacity", "cost"]);
const GAP = 28;

export class Form {
  #lines = html("div", { class: "lines" });
  #flaw = html("p", { class: "flaw" });
  #more = html("button", { type: "button" });
  element = html("div", { class: "form", role: "group", "aria-label": "Values", hidden: true });
  /** @type {Map<string, {element: HTMLElement, input: Control}>} */
  #shown = new Map();
  /** @type {Point | undefined} */
  #at;
  #all = false;

  /** @param {Session} session @param {() => void} done */
  constructor(session, done) {
    this.session = session;
    const [drop, close] = ["Delete", "Done"].map((name) => html("button", { type: "button" }, name));
    drop.addEventListener("click", () => {
      session.remove();
      done();
    });
    close.addEventListener("click", done);
    this.#more.addEventListener("click", () => {
      this.#all = !this.#all;
      this.show();
    });
    this.#lines.addEventListener("keydown", ({ key, target }) => {
      if (key !== "Enter" || !(target instanceof HTMLInputElement)) return;
      target.blur();
      if (session.refusal) target.focus();
      else done();
    });
    this.element.append(this.#lines, this.#flaw, html("div", { class: "actions" }, drop, this.#more, close));
  }

  /** @param {Point | undefined} at Where it opens; undefined closes it. */
  open(at) {
    [this.#at, this.#all] = [at, false];
    this.show();
  }

  /** With its text selected, so that typing replaces it. */
  focus() {
    const first = this.#lines.querySelector("input");
    first?.focus({ preventScroll: true });
    first?.select();
  }

  show() {
    const { doc, selected, flaws } = this.session;
    if (!selected) this.#at = undefined;
    const [at, stage] = [this.#at, this.element.parentElement];
    this.element.hidden = !at;
    if (!at || !selected || !stage) return;
    const wanted = new Map(this.#wanted(selected).map((line) => [`${line.id} ${line.field.key} ${line.label}`, line]));
    // Lines that stay are left in place, so that they keep the focus.
    for (const [key, { element }] of this.#shown) if (!wanted.has(key) && this.#shown.delete(key)) element.remove();
    [...wanted].forEach(([key, line], place) => {
      const made = this.#shown.get(key) ?? this.#make(line);
      if (!this.#shown.has(key)) this.#lines.insertBefore(made.element, this.#lines.children[place] ?? null);
      this.#shown.set(key, made);
      const row = find(doc, line.kind, line.id) ?? {};
      fill(made.input, line.field.get(row, doc), flaws.get(line.id)?.get(line.field.key));
    });
    setText(this.#flaw, [...(flaws.get(selected.id)?.values() ?? [])][0] ?? "");
    setText(this.#more, this.#all ? "Less" : "More");
    const { offsetWidth: width, offsetHeight: height, style } = this.element;
    const left = at.x + GAP + width < stage.clientWidth ? at.x + GAP : at.x - GAP - width;
    style.left = `${clamp(left, 0, stage.clientWidth - width)}px`;
    style.top = `${clamp(at.y - 60, 0, stage.clientHeight - height)}px`;
  }

  /** The usual values, any that are set or flawed, and a node's shares. @param {Pick} pick @returns {Line[]} */
  #wanted({ kind, id }) {
    const { doc, flaws } = this.session;
    const row = find(doc, kind, id) ?? {};
    /** @param {Field} field */
    const matters = (field) =>
      (MAIN.has(field.key) && !field.isExtra) ||
      flaws.get(id)?.has(field.key) ||
      (!/^(x|y|from|to)$/.test(field.key) && field.get(row, doc));
    const lines = fieldsOf(kind, this.session)
      .filter((field) => this.#all || matters(field))
      .map((field) => ({ kind, id, field, label: field.label }));
    for (const sharing of kind === "nodes" ? SHARINGS.filter((one) => shares(doc, row, one)) : []) {
      const { share, other } = SHARING[sharing];
      const [field] = fieldsOf("arcs", this.session).filter(({ key }) => key === share);
      for (const arc of sharers(doc, row, sharing))
        lines.push({ kind: "arcs", id: arc.id, field, label: `Share ${other} ${arc[other]}` });
    }
    return lines;
  }

  /** @param {Line} line */
  #make({ kind, id, field, label }) {
    const input = control(field, label);
    input.addEventListener("change", () => {
      const text = taken(input);
      this.session.edit((doc) => {
        const row = find(doc, kind, id);
        if (row) field.set(row, text, doc);
      });
    });
    return { input, element: html("label", {}, html("span", {}, label), input) };
  }
}
