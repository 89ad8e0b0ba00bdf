/** A matrix beside the drawing: rows and columns are the scene's nodes, and cells its arcs. tableau.py writes it. */
import { html, set, svg } from "./dom.js";

/**
 * @import {Target} from "./drawing.js"
 * @import {Ruler} from "./text.js"
 * @import {Timeline} from "./timeline.js"
 * @typedef {{rows: string[], columns: string[]}} TableauSpec
 * @typedef {[text: string, corner: string, look: string]} Cell
 * @typedef {[margins: string[], look: string]} Line
 */

const [CELL_HEIGHT, MARGIN_HEIGHT, LEAST_WIDTH, PADDING] = [46, 25, 54, 12];
const LONGEST_NAME = 14;
const LARGE_TEXT = 18 / 14; // An entry's size in css/tableau.css, against the ruler's.
const [LEAST_SCALE, MOST_SCALE] = [0.6, 1.6]; // Below the least, the matrix scrolls.
const [SIGN_LEFT, SIGN_TOP] = [10, 21]; // The loop runs between a cell's cost and its shipment.

export class Tableau {
  #picture = svg("svg", { role: "img", "aria-label": "The cost matrix" });
  element = html("div", { class: "tableau" }, this.#picture);

  /** @param {Timeline} timeline @param {TableauSpec} spec @param {Ruler} ruler @param {(target: Target) => void} clicked */
  constructor(timeline, { rows, columns }, ruler, clicked) {
    this.timeline = timeline;
    this.rows = rows;
    this.columns = columns;
    const widest = (/** @type {string[]} */ texts, scale = 1) =>
      PADDING + scale * Math.max(0, ...texts.map((text) => ruler.width(text)));
    // Room is kept for the widest text of any frame, so that nothing moves.
    let [name, cell] = [widest(rows.map(clipped)), Math.max(LEAST_WIDTH, widest(columns.map(clipped)))];
    /** @type {number[]} */
    const margins = [];
    const widen = (/** @type {string[]} */ texts) =>
      texts.forEach((text, at) => (margins[at] = Math.max(margins[at] ?? 0, widest([text]))));
    /** @type {Record<string, (index: number, value: any) => void>} */
    const visitors = {
      "tableau.cell": (_, [text, corner]) =>
        (cell = Math.max(cell, widest([text], LARGE_TEXT) + (corner ? 2 * SIGN_LEFT : 0), widest([corner]))),
      "tableau.line": (line, [texts]) => (line < rows.length ? widen(texts) : (cell = Math.max(cell, widest(texts)))),
      "tableau.margins": (_, [ofRows, ofColumns]) => {
        widen(ofRows);
        name = Math.max(name, widest(ofColumns));
      },
    };
    timeline.scan((channel) => visitors[channel]);
    /** The edges of the names, then of each column or row, then of each margin. */
    this.xs = edges([name, ...columns.map(() => cell), ...margins]);
    this.ys = edges([MARGIN_HEIGHT, ...rows.map(() => CELL_HEIGHT), ...margins.map(() => MARGIN_HEIGHT)]);
    const [width, height] = [this.xs, this.ys].map((all) => all[all.length - 1] + 2);
    set(this.#picture, { viewBox: `-1 -1 ${width} ${height}` });
    Object.assign(this.#picture.style, {
      minWidth: `${width * LEAST_SCALE}px`,
      minHeight: `${height * LEAST_SCALE}px`,
      maxWidth: `${(width * MOST_SCALE) / 14}em`,
    });
    this.#picture.addEventListener("click", ({ target }) => {
      const part = target instanceof Element ? target.closest("[data-cell], [data-line]") : null;
      if (!(part instanceof SVGElement)) return;
      const { cell, line } = part.dataset;
      clicked(cell ? { kind: "arc", index: Number(cell) } : { kind: "node", index: Number(line) });
    });
  }

  update() {
    const { timeline, rows, columns } = this;
    /** @type {[Cell[], Line[]]} */
    const [cells, lines] = [timeline.channel("tableau.cell"), timeline.channel("tableau.line")];
    /** @type {string[][]} */
    const [ofRows, ofColumns] = timeline.channel("tableau.margins")[0] ?? [[], []];
    const [cellMarks, lineMarks] = [new Map(), new Map()];
    for (const [mark, along, against, nodes] of timeline.frame.marks ?? []) {
      for (const cell of [...along, ...against]) cellMarks.set(cell, mark);
      for (const line of nodes) lineMarks.set(line, mark);
    }
    const margins = [...rows, ...columns].flatMap((name, line) => {
      const [texts, look] = lines[line];
      const [isRow, attributes] = [line < rows.length, { "data-look": look, "data-mark": lineMarks.get(line) }];
      /** @param {number} along @param {string} text */
      const box = (along, text) =>
        isRow ? this.#box(along, line + 1, text) : this.#box(line - rows.length + 1, along, text);
      const heading = set(box(0, clipped(name)), { class: "name", "data-line": line, ...attributes });
      heading.append(svg("title", {}, name));
      const first = 1 + (isRow ? columns : rows).length;
      return [heading, ...texts.map((text, at) => set(box(first + at, text), { class: "margin", ...attributes }))];
    });
    this.#picture.replaceChildren(
      ...ofRows.map((title, at) => set(this.#box(1 + columns.length + at, 0, title), { class: "title" })),
      ...ofColumns.map((title, at) => set(this.#box(0, 1 + rows.length + at, title), { class: "title" })),
      ...margins,
      ...cells.map((cell, index) => {
        const [x, y] = this.#place(index);
        const isClosed = [y - 1, rows.length + x - 1].some((line) => lines[line][1] === "closed");
        return set(this.#cell(x, y, cell), {
          "data-cell": index,
          "data-closed": isClosed,
          "data-mark": cellMarks.get(index),
        });
      }),
      ...lines.flatMap(([, look], line) => (look === "covered" ? [this.#cover(line)] : [])),
      ...this.#loop(),
    );
  }

  /** A cell's place among the edges. @param {number} cell */
  #place(cell) {
    return [1 + (cell % this.columns.length), 1 + Math.floor(cell / this.columns.length)];
  }

  /** @param {number} x @param {number} y @param {string} text @param {number} lowered How far below the middle. */
  #box(x, y, text, lowered = 0) {
    const [left, top] = [this.xs[x], this.ys[y]];
    const [width, height] = [this.xs[x + 1] - left, this.ys[y + 1] - top];
    const words = svg("text", { x: left + width / 2, y: top + height / 2 + lowered }, text);
    return svg("g", {}, svg("rect", { x: left, y: top, width, height }), words);
  }

  /** @param {number} x @param {number} y @param {Cell} cell */
  #cell(x, y, [text, corner, look]) {
    const lowered = corner ? 10 : 0;
    const box = set(this.#box(x, y, look === "aside" ? `(${text})` : text, lowered), {
      class: "cell",
      "data-look": look,
    });
    if (corner) box.append(svg("text", { class: "corner", x: this.xs[x + 1] - 4, y: this.ys[y] + 10 }, corner));
    if (look === "ringed")
      box.append(svg("circle", { cx: middle(this.xs, x), cy: middle(this.ys, y) + lowered, r: 14 }));
    return box;
  }

  /** A stroke through a row or a column. @param {number} line */
  #cover(line) {
    const [{ xs, ys }, height, width] = [this, this.rows.length, this.columns.length];
    const d =
      line < height
        ? `M${xs[1]} ${middle(ys, line + 1)}H${xs[width + 1]}`
        : `M${middle(xs, line - height + 1)} ${ys[1]}V${ys[height + 1]}`;
    return svg("path", { class: "cover", d });
  }

  /** The loop, with a + or − in each of its cells. */
  #loop() {
    /** @type {[number[], boolean]} */
    const [cells, isClosed] = this.timeline.channel("tableau.loop")[0] ?? [[], false];
    if (!cells.length) return [];
    const points = cells
      .map((cell) => this.#place(cell))
      .map(([x, y]) => [this.xs[x] + SIGN_LEFT, this.ys[y] + SIGN_TOP]);
    const signs = points.map(([x, y], at) =>
      svg(
        "g",
        { class: "loop-sign", "data-sign": at % 2 ? "minus" : "plus" },
        svg("circle", { cx: x, cy: y, r: 8 }),
        svg("text", { x, y }, at % 2 ? "−" : "+"),
      ),
    );
    return [svg("path", { class: "loop", d: `M${points.join("L")}${isClosed ? "Z" : ""}` }), ...signs];
  }
}

/** @param {string} name */
function clipped(name) {
  const letters = [...name];
  return letters.length > LONGEST_NAME ? `${letters.slice(0, LONGEST_NAME - 1).join("")}…` : name;
}

/** @param {number[]} sizes */
function edges(sizes) {
  let total = 0;
  return [0, ...sizes.map((size) => (total += size))];
}

/** @param {number[]} all @param {number} at */
function middle(all, at) {
  return (all[at] + all[at + 1]) / 2;
}
