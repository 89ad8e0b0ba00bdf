/** The tables of arcs, nodes, commodities and amounts: a page of rows at a time, and an empty row that adds one. */
import { Choice, button } from "./buttons.js";
import { clamp, html, set, setText } from "./dom.js";
import { AmountSettings } from "./editor-amounts.js";
import { control, create, fieldsOf, fill, label, required, sort, taken } from "./editor-fields.js";
import { NOUNS, Refusal } from "./editor-model.js";
import { isLines, pasteCells, pastedRows } from "./editor-paste.js";

/**
 * @import {Control, Field} from "./editor-fields.js"
 * @import {Kind, Row} from "./editor-model.js"
 * @import {Session} from "./editor-session.js"
 */

/** @type {Kind[]} */
const KINDS = ["arcs", "nodes", "commodities", "amounts"];
/** @type {Record<string, string>} The server's names for columns, where they differ. */
const FLAWED_AS = { name: "commodity", sources: "source", sinks: "sink" };
const PAGE = 40;

export class Tables {
  /** @type {Kind} */
  #kind = "arcs";
  #first = 0;
  #columns = "";
  /** @type {Field[]} The columns on show. */
  #fields = [];
  /** @type {Set<string>} The extra columns that have had a value. They stay, so that none vanishes while in use. */
  #used = new Set();
  #showsAll = false;
  #more = html("button", { type: "button", class: "worded" });
  #newLabel = html("input", { "aria-label": "New label column", placeholder: "New label, such as Mode" });
  /** @type {number | undefined} The selection that was last brought into sight. */
  #followed;
  #head = html("tr");
  #body = html("tbody");
  #range = html("span");
  #tabs = new Choice("Table", ["Arcs", "Nodes", "Commodities", "Amounts"], (index) => this.#turn(KINDS[index], 0));
  #pager = html(
    "div",
    { class: "pager" },
    button("back", "Earlier rows", () => this.#turn(this.#kind, this.#first - PAGE)),
    this.#range,
    button("forward", "Later rows", () => this.#turn(this.#kind, this.#first + PAGE)),
  );
  #scroller = html("div", { class: "sheet" }, html("table", {}, html("thead", {}, this.#head), this.#body));
  element = html(
    "div",
    { class: "sheets" },
    html("div", { class: "tabs" }, this.#tabs.element, this.#pager),
    this.#scroller,
  );

  /** @param {Session} session @param {(text: string) => void} takeLines */
  constructor(session, takeLines) {
    this.session = session;
    this.takeLines = takeLines;
    this.settings = new AmountSettings(session);
    this.element.append(html("div", { class: "columns" }, this.#more, this.#newLabel), this.settings.element);
    this.#newLabel.addEventListener("change", () => this.#addLabel());
    this.#more.addEventListener("click", () => {
      this.#showsAll = !this.#showsAll;
      this.show();
      // The extra columns may be out of sight. They are brought up to the first column, which stays put.
      const heads = [...this.#head.querySelectorAll("th")];
      const first = heads[this.#fields.findIndex(({ isExtra }) => isExtra)];
      this.#scroller.scrollLeft = this.#showsAll ? first.offsetLeft - heads[0].offsetWidth : 0;
    });
    this.#body.addEventListener("change", (event) => this.#change(/** @type {Control} */ (event.target)));
    this.#body.addEventListener("paste", (event) => this.#paste(event));
    this.#body.addEventListener("keydown", (event) => this.#key(event));
    this.#body.addEventListener("focusin", ({ target }) => {
      const { row } = this.#locate(target);
      this.#followed = row?.id;
      session.select(row && { kind: this.#kind, id: row.id });
    });
  }

  show() {
    const { doc, selected, flaws } = this.session;
    const follows = selected && selected.id !== this.#followed;
    this.#followed = selected?.id;
    if (follows)
      [this.#kind, this.#first] = [selected.kind, doc[selected.kind].findIndex(({ id }) => id === selected.id)];
    const [kind, rows] = [this.#kind, doc[this.#kind]];
    this.#first = Math.floor(clamp(this.#first, 0, rows.length - 1) / PAGE) * PAGE;
    const all = fieldsOf(kind, this.session);
    for (const { key, get, isExtra } of all)
      if (isExtra && rows.some((row) => get(row, doc))) this.#used.add(`${kind} ${key}`);
    const usual = all.filter(({ key, isExtra }) => !isExtra || this.#used.has(`${kind} ${key}`));
    const fields = (this.#fields = this.#showsAll ? all : usual);
    this.#more.hidden = usual.length === all.length;
    setText(this.#more, this.#showsAll ? "Fewer columns" : "More columns");
    this.#newLabel.hidden = !(kind in this.session.labels);
    set(this.#scroller, { "data-kind": kind });
    this.settings.show(kind === "amounts");
    const columns = JSON.stringify([kind, this.#first, fields.map(({ key, label }) => [key, label])]);
    if (columns !== this.#columns) {
      this.#columns = columns;
      this.#head.replaceChildren(html("td"), ...fields.map((field) => this.#header(field)));
      this.#body.replaceChildren();
    }
    // The empty row follows the last, which may make a page one row longer.
    const count = rows.length - this.#first > PAGE ? PAGE : rows.length - this.#first + 1;
    while (this.#body.rows.length > count) this.#body.deleteRow(-1);
    while (this.#body.rows.length < count) this.#body.append(this.#line(fields, this.#first + this.#body.rows.length));
    [...this.#body.rows].forEach((line, at) => {
      const row = rows[this.#first + at];
      const wasEmpty = line.hasAttribute("data-new");
      set(line, { "data-new": !row, "data-selected": Boolean(row) && row.id === selected?.id });
      this.#controls(line).forEach((input, column) => {
        const { key, get, empty, label } = fields[column];
        const flawed = flaws.get(row?.id);
        if (row || !wasEmpty) fill(input, row ? get(row, doc) : "", flawed?.get(key) ?? flawed?.get(FLAWED_AS[key]));
        set(input, {
          placeholder: row ? empty : required(kind).includes(key) && (column ? label : `New ${NOUNS[kind]}`),
        });
      });
    });
    this.#tabs.show(KINDS.indexOf(kind));
    KINDS.forEach((name, at) =>
      set(this.#tabs.buttons[at], { "data-flawed": doc[name].some(({ id }) => flaws.has(id)) }),
    );
    this.#pager.hidden = rows.length <= PAGE;
    setText(this.#range, `${this.#first + 1}–${Math.min(rows.length, this.#first + PAGE)} of ${rows.length}`);
    const line = follows && this.#body.querySelector("tr[data-selected]");
    if (line instanceof HTMLElement) this.#scroller.scrollTop = line.offsetTop - this.#scroller.clientHeight / 2;
  }

  /** @param {Kind} kind @param {number} first */
  #turn(kind, first) {
    if (kind !== this.#kind) this.#scroller.scrollLeft = 0;
    [this.#kind, this.#first] = [kind, first];
    this.show();
  }

  /** @param {Field[]} fields @param {number} index */
  #line(fields, index) {
    const name = `${NOUNS[this.#kind]} ${index + 1}`;
    const drop = button("remove", `Delete ${name}`, () => {
      this.session.remove({ kind: this.#kind, id: this.session.doc[this.#kind][index].id });
      if (index >= this.session.doc[this.#kind].length) this.#focus(index, 0);
    });
    const cells = fields.map((field) => html("td", {}, control(field, `${field.label} of ${name}`)));
    return html("tr", {}, html("td", {}, drop), ...cells);
  }

  /** @param {Element} line @returns {Control[]} */
  #controls(line) {
    return /** @type {Control[]} */ ([...line.querySelectorAll("input, select")]);
  }

  /** @param {EventTarget | null} target */
  #locate(target) {
    const cell = /** @type {HTMLTableCellElement} */ (/** @type {Element} */ (target).closest("td"));
    const line = /** @type {HTMLTableRowElement} */ (cell.parentElement);
    const index = this.#first + line.sectionRowIndex;
    /** @type {Row | undefined} */
    const row = this.session.doc[this.#kind][index];
    return { line, index, column: cell.cellIndex - 1, row };
  }

  /** @param {Control} input */
  #change(input) {
    const { session } = this;
    const kind = this.#kind;
    const { line, index, column, row } = this.#locate(input);
    const fields = this.#fields;
    const texts = this.#controls(line).map(taken);
    if (row) session.edit((doc) => fields[column].set(doc[kind][index], texts[column], doc));
    else if (required(kind).every((_, at) => texts[at])) {
      session.edit((doc) => {
        const count = doc[kind].length;
        const made = create(doc, kind, Object.fromEntries(fields.map(({ key }, at) => [key, texts[at]])));
        if (doc[kind].length === count) throw new Refusal(`There is a node ${made.name} already. Choose another name.`);
        fields.forEach((field, at) => texts[at] && field.set(made, texts[at], doc));
      });
    }
  }

  /** @param {ClipboardEvent} event */
  #paste(event) {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    const [rows, { index, column, row }] = [pastedRows(text), this.#locate(event.target)];
    const areLines = this.#kind === "arcs" && !row && column === 0 && isLines(text);
    if (!areLines && rows.flat().length < 2) return;
    event.preventDefault();
    taken(/** @type {Control} */ (event.target));
    if (areLines) this.takeLines(text);
    else
      pasteCells(this.session, rows, {
        kind: this.#kind,
        top: index,
        columns: this.#fields.slice(Math.max(0, column)),
      });
  }

  /** A second click sorts the other way. @param {Field} field */
  #header(field) {
    const element = html("button", { type: "button", title: `Sort by ${field.label}` }, field.label);
    let direction = -1;
    element.addEventListener("click", () => {
      direction = -direction;
      this.session.edit((doc) => sort(doc, this.#kind, field, direction));
    });
    return html("th", { scope: "col" }, element);
  }

  #addLabel() {
    const [header, kind, { session }] = [this.#newLabel.value.trim(), this.#kind, this];
    if (!header) return;
    this.#newLabel.value = "";
    /** @param {string} name */
    const isSame = (name) => name.toLowerCase() === header.toLowerCase();
    const isAdded = session.edit(() => {
      if (fieldsOf(kind, session).some(({ key, label }) => isSame(key) || isSame(label)))
        throw new Refusal(`There is a column ${header} already. Choose another name.`);
      if (session.labels[kind].size >= session.mostLabels)
        throw new Refusal(`A table holds ${session.mostLabels} labels.`);
      session.labels[kind].add(header);
    });
    const column = this.#fields.findIndex(({ key }) => key === label(header).key);
    if (isAdded) this.#focus(this.#first, column);
  }

  /** Enter and the arrows go up and down a column, as in a spreadsheet. @param {KeyboardEvent} event */
  #key(event) {
    const { target, key, shiftKey } = event;
    const step = { ArrowUp: -1, ArrowDown: 1, Enter: shiftKey ? -1 : 1 }[key];
    if (!step || !(target instanceof HTMLInputElement) || event.isComposing) return;
    event.preventDefault();
    const { index, column, row } = this.#locate(target);
    target.blur();
    const added = !row && index < this.session.doc[this.#kind].length;
    this.#focus(index + step, added ? 0 : column);
  }

  /** @param {number} wanted @param {number} column */
  #focus(wanted, column) {
    const index = clamp(wanted, 0, this.session.doc[this.#kind].length);
    this.#turn(this.#kind, index);
    const input = this.#controls(this.#body.rows[index - this.#first])[column];
    input.focus();
    if (input instanceof HTMLInputElement) input.select();
  }
}
