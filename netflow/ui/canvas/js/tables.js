/** The tables of the side panel. Only the rows in sight exist, so a long table costs no more than a short one. */
import { Choice, button } from "./buttons.js";
import { looksNumeric, toCsv } from "./csv.js";
import { clamp, download, html, set, setText } from "./dom.js";

/**
 * @import {Terms} from "./terms.js"
 * @import {Timeline} from "./timeline.js"
 */

const ROW_HEIGHT = 1.6; // em
const SPARE_ROWS = 4;
const WIDEST_COLUMN = 26; // characters

export class Tables {
  #head = html("tr", { "aria-rowindex": 1 });
  #body = html("tbody");
  #table = html("table", {}, html("thead", {}, this.#head), this.#body);
  #sheet = html("div", {}, this.#table);
  #scroller = html("div", { class: "scroller", tabindex: 0, role: "group" }, this.#sheet);
  /** @type {Map<string, {characters: number, text: boolean}>} What each column ever holds, by channel. */
  #columns = new Map();
  #shown = 0;
  /** @type {number | undefined} */
  #front;

  /** @param {Timeline} timeline @param {Terms} terms */
  constructor(timeline, terms) {
    this.timeline = timeline;
    this.terms = terms;
    timeline.scan((name) => {
      if (!name.startsWith("cell.")) return undefined;
      const column = { characters: 0, text: false };
      this.#columns.set(name, column);
      return (_, cell) => {
        column.characters = Math.max(column.characters, cell.length);
        column.text ||= !looksNumeric(cell);
      };
    });
    this.tabs = new Choice("Table", timeline.scene.tables, (index) => this.show(index));
    const save = button("download", "Download table as CSV", () => this.#save());
    const bar = html("div", { class: "panel-bar" }, this.tabs.element, save);
    this.element = html("div", { class: "tables" }, bar, this.#scroller);
    this.#scroller.addEventListener("scroll", () => this.#fill());
  }

  /** @param {number} table */
  show(table) {
    this.#shown = table;
    this.refresh();
  }

  /** Shows the timeline's frame, with the lit row in sight. */
  update() {
    const front = this.timeline.channel("table.front")[0];
    if (front !== this.#front) this.#shown = front ?? 0;
    this.#front = front;
    this.refresh();
  }

  refresh() {
    const title = this.timeline.scene.tables[this.#shown];
    this.tabs.show(this.#shown);
    set(this.#scroller, { "aria-label": title });
    set(this.#table, { "aria-label": title, "aria-rowcount": this.#length + 1 });
    const [scroller, rowHeight] = [this.#scroller, this.#rowHeight];
    this.#sheet.style.height = `${(this.#length + 1) * rowHeight}px`;

    const [, , rows = [], cells = [], column] = this.#lit.at(-1) ?? [];
    const row = rows[0] ?? cells[0]?.[0];
    const room = scroller.clientHeight - 2 * rowHeight;
    if (
      row !== undefined &&
      clamp(row * rowHeight - scroller.scrollTop, 0, room) !== row * rowHeight - scroller.scrollTop
    ) {
      scroller.scrollTop = (row - Math.floor(room / rowHeight / 2)) * rowHeight;
    }
    this.#fill();
    const heading = this.#head.children[column ?? cells[0]?.[1] ?? -1];
    if (heading instanceof HTMLElement)
      scroller.scrollLeft = heading.offsetLeft + heading.offsetWidth - scroller.clientWidth;
  }

  get #rowHeight() {
    return Math.round(ROW_HEIGHT * parseFloat(getComputedStyle(this.#scroller).fontSize || "14"));
  }

  /** @returns {number} */
  get #length() {
    return this.timeline.channel("table.length")[this.#shown] ?? 0;
  }

  /** @returns {string[]} */
  get #names() {
    return this.timeline.channel("table.columns")[this.#shown] ?? [];
  }

  get #lit() {
    return (this.timeline.frame.lit ?? []).filter(([table]) => table === this.#shown);
  }

  /** @param {number} row @returns {string[]} */
  #cells(row) {
    return this.#names.map((_, column) => this.timeline.channel(`cell.${this.#shown}.${column}`)[row] ?? "");
  }

  #fill() {
    const [rowHeight, names, lit] = [this.#rowHeight, this.#names, this.#lit];
    const count = Math.min(this.#length, Math.ceil(this.#scroller.clientHeight / rowHeight) + 2 * SPARE_ROWS);
    const first = clamp(Math.floor(this.#scroller.scrollTop / rowHeight) - SPARE_ROWS, 0, this.#length - count);
    this.#table.style.setProperty("--row", `${rowHeight}px`);
    this.#sheet.style.paddingTop = `${first * rowHeight}px`;
    const columns = names.map(
      (_, at) => this.#columns.get(`cell.${this.#shown}.${at}`) ?? { characters: 0, text: true },
    );

    resize(this.#head, names.length, "th").forEach((heading, at) => {
      this.terms.write(heading, names[at]);
      const mark = lit.findLast((lighting) => lighting[4] === at)?.[1];
      set(heading, { scope: "col", "data-text": columns[at].text, "data-mark": mark });
      heading.style.minWidth = `${Math.min(WIDEST_COLUMN, columns[at].characters) * (columns[at].text ? 0.85 : 1)}ch`;
    });
    resize(this.#body, count, "tr").forEach((line, offset) => {
      const row = first + offset;
      const cells = this.#cells(row);
      const mark = lit.findLast(([, , rows]) => rows.includes(row))?.[1];
      set(line, { "data-row": row, "aria-rowindex": row + 2, "data-mark": mark });
      resize(line, names.length, "td").forEach((cell, at) => {
        const lighting = lit.findLast(
          ([, , , spots, column]) => column === at || spots.some(([r, c]) => r === row && c === at),
        );
        setText(cell, cells[at]);
        const title = cells[at].length > WIDEST_COLUMN / 2 && cells[at];
        set(cell, { "data-text": columns[at].text, "data-mark": lighting?.[1], title });
      });
    });
  }

  #save() {
    const rows = Array.from({ length: this.#length }, (_, row) => this.#cells(row));
    const blob = new Blob([toCsv([this.#names, ...rows])], { type: "text/csv" });
    download(blob, this.timeline.scene.tables[this.#shown], "csv");
  }
}

/** Gives an element so many children, reusing those it has. @param {HTMLElement} parent @param {number} count @param {"tr" | "th" | "td"} tag */
function resize(parent, count, tag) {
  while (parent.children.length > count) parent.lastChild?.remove();
  while (parent.children.length < count) parent.append(html(tag));
  return /** @type {HTMLElement[]} */ ([...parent.children]);
}
