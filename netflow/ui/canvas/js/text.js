/** Measures and wraps the text of the drawing without laying anything out. Sizes match css/drawing.css. */

/** @typedef {{width: number, lines: number}} Room */

export const FONT_SIZE = 14;
export const LINE_HEIGHT = 16;
export const LABEL_HEIGHT = 18;
/** The height of each line of an arc's label after the first, and the size of its text against the first's. */
export const [FACT_HEIGHT, FACT_SIZE] = [13, 12.5 / FONT_SIZE];
const WRAP_WIDTH = 92;
const MOST_LINES = 3;
const LONGEST_LINE = 150;

export class Ruler {
  /** @param {string} family */
  constructor(family) {
    this.context = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
    this.context.font = `600 ${FONT_SIZE * 10}px ${family}`;
    /** @type {Map<string, number>} */
    this.widths = new Map();
    /** Tells one font from another, such as the stand-in for one that has yet to arrive. */
    this.signature = this.context.measureText("Flow 0").width;
  }

  /** The drawing turns kerning off, so a text is as wide as its characters. @param {string} text */
  width(text) {
    let total = 0;
    for (const character of text) {
      let width = this.widths.get(character);
      if (width === undefined) this.widths.set(character, (width = this.context.measureText(character).width / 10));
      total += width;
    }
    return total;
  }

  /** The room that an arc's label takes. @param {string} label */
  label(label) {
    const [first, ...facts] = label.split("\n");
    return {
      labelWidth: Math.max(this.width(first), ...facts.map((fact) => FACT_SIZE * this.width(fact))),
      labelHeight: LABEL_HEIGHT + facts.length * FACT_HEIGHT,
    };
  }

  /** The room that a node's note takes. @param {string} note @returns {Room} */
  note(note) {
    const lines = note ? note.split("\n") : [];
    return { width: Math.max(0, ...lines.map((line) => this.width(line))), lines: lines.length };
  }

  /** A name as a few short lines; what is left over gives way to an ellipsis. @param {string} text */
  wrap(text) {
    /** @type {string[]} */
    const lines = [];
    for (const word of text.split(/\s+/).filter(Boolean)) {
      const longer = `${lines.at(-1)} ${word}`;
      const joins = lines.length === MOST_LINES || this.width(longer) <= WRAP_WIDTH || word.length <= 2;
      if (lines.length && joins) lines[lines.length - 1] = longer;
      else lines.push(word);
    }
    return lines.map((line) => this.shorten(line));
  }

  /** @param {string} text */
  shorten(text) {
    if (this.width(text) <= LONGEST_LINE) return text;
    let kept = "";
    for (const character of text) {
      if (this.width(`${kept}${character}…`) > LONGEST_LINE) break;
      kept += character;
    }
    return `${kept}…`;
  }
}
