/** Pasting: a block of cells from a spreadsheet, or arcs written as lines such as `s a 16`. All of it is taken, or none. */
import { create, fieldsOf, label } from "./editor-fields.js";
import { NOUNS, Refusal } from "./editor-model.js";
import { byDecimalMark } from "./editor-numbers.js";

/**
 * @import {Field} from "./editor-fields.js"
 * @import {Doc, Kind} from "./editor-model.js"
 * @import {Session} from "./editor-session.js"
 * @typedef {object} Block
 * @property {Kind} kind
 * @property {{place: string, cells: string[]}[]} rows
 * @property {number} top The table's row that the first goes into.
 * @property {Field[]} columns Those that the cells fill, unless they have headers.
 * @property {string} remedy
 */

const MOST_FAULTS = 3;
const LINE_KEYS = ["from", "to", "capacity", "cost"];
const LINE_REMEDY = 'Write from, to, capacity and cost, such as s a 16. Put a name with spaces in quotes: "New York".';

/** The rows of cells that a spreadsheet puts on the clipboard. @param {string} text */
export function pastedRows(text) {
  /** @type {string[][]} */
  const rows = [[]];
  for (const [, quoted, bare, end] of text.matchAll(/(?:"((?:[^"]|"")*)"|([^\t\r\n]*))(\t|\r\n?|\n|$)/g)) {
    rows[rows.length - 1].push((quoted?.replaceAll('""', '"') ?? bare).trim());
    if (end !== "\t") rows.push([]);
  }
  return rows.filter((row) => row.some(Boolean));
}

/** Tabs, semicolons, commas or else spaces part the cells. Among spaces, the comma of 1,200 is part of the number.
 * @param {string} line */
function cellsOf(line) {
  const bare = line.replace(/"[^"]*"/g, "x").trim();
  const hasCommas = /\D,|,\D/.test(bare) || (bare.includes(",") && !/\s/.test(bare));
  const mark = ["\t", ";"].find((one) => bare.includes(one)) ?? (hasCommas ? "," : "\\s+");
  const parting = new RegExp(`(?:\\s*(?:-+>|→)\\s*|${mark})(?=(?:[^"]*"[^"]*")*[^"]*$)`);
  return line
    .trim()
    .split(parting)
    .map((cell) => cell.trim().replace(/^"(.*)"$/, "$1"));
}

/** Whether text that is pasted where a new arc begins is lines of arcs, and not one name. @param {string} text */
export const isLines = (text) => !text.includes("\t") && /\n|->|→|\S[\s,;]+\S+[\s,;]+[\d.]+\s*$/.test(text.trim());

/** Each column's field, if the cells are headers. Two nodes may well be called source and sink, so synonyms need three.
 * @param {string[]} cells @param {Kind} kind @param {Session} session */
function headers(cells, kind, session) {
  const fields = fieldsOf(kind, session);
  /** @param {string | undefined} name */
  const called = (name) =>
    fields.find(({ key, label }) => [key, label.toLowerCase(), key === "name" && NOUNS[kind]].includes(name ?? ""));
  /** @param {string} cell */
  const meant = (cell) => called(session.synonyms.get(cell.toLowerCase().replace(/\(.*\)|\W|_/g, "")));
  const own = cells.map((cell) => called(cell.toLowerCase()));
  const all = cells.map((cell, at) => own[at] ?? meant(cell));
  return own.filter(Boolean).length >= 2 || all.filter(Boolean).length >= 3 ? all : undefined;
}

/** Returns the headers that are no field and became labels. @param {Doc} doc @param {Block} block @param {Session} session */
function write(doc, { kind, rows, top, columns: ahead, remedy }, session) {
  const named = headers(rows[0].cells, kind, session);
  const added = named && kind in session.labels ? rows[0].cells.filter((cell, at) => cell && !named[at]) : [];
  const columns =
    named?.map((field, at) => field ?? added.filter((x) => x === rows[0].cells[at]).map(label)[0]) ?? ahead;
  const settled = byDecimalMark(rows.flatMap(({ cells }) => cells.filter((_, at) => !columns[at]?.words)));
  /** @type {string[]} */
  const faults = [];
  /** @param {string} place @param {() => void} action */
  const attempt = (place, action) => {
    try {
      action();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      faults.push(`${place}: ${error.message}`);
    }
  };
  const existing = named && kind === "nodes" ? [] : doc[kind].slice(top);
  rows.slice(named ? 1 : 0).forEach(({ place, cells }, at) => {
    const given = cells.flatMap((text, column) => (columns[column] ? [{ field: columns[column], text }] : []));
    attempt(place, () => {
      const stray = cells.find((cell, column) => cell && !columns[column]);
      if (stray) throw new Refusal(`There is no column for "${stray.slice(0, 40)}".`);
      const row =
        existing[at] ?? create(doc, kind, Object.fromEntries(given.map(({ field, text }) => [field.key, text])));
      for (const { field, text } of given)
        attempt(`${place}, ${field.label}`, () => field.set(row, field.words ? text : settled(text), doc));
    });
  });
  if (!faults.length) return added;
  const more = faults.length > MOST_FAULTS ? ` And ${faults.length - MOST_FAULTS} more.` : "";
  throw new Refusal(`Nothing was pasted. ${faults.slice(0, MOST_FAULTS).join(" ")}${more} ${remedy}`);
}

/** Returns whether the block was taken. @param {Session} session @param {Block} block */
function paste(session, block) {
  return session.edit((doc) => {
    if (!block.rows.length) throw new Refusal(`There is nothing to add. ${block.remedy}`);
    if (block.rows.length > session.mostRows + 1)
      throw new Refusal("That is too many rows. Bring them through Import.");
    const labels = write(doc, block, session);
    if (labels.length) session.remark = `Kept as labels, which the solver does not use: ${labels.join(", ")}.`;
  });
}

/** @param {Session} session @param {string[][]} cells @param {Pick<Block, "kind" | "top" | "columns">} place */
export function pasteCells(session, cells, place) {
  const rows = cells.map((cells, at) => ({ place: `Row ${at + 1}`, cells }));
  return paste(session, { ...place, rows, remedy: "Import reads any table." });
}

/** Adds an arc for each line. Blank lines, and those that begin with #, are passed over.
 * @param {Session} session @param {string} text */
export function pasteLines(session, text) {
  const rows = text
    .split(/\r\n?|\n/)
    .flatMap((line, at) => (/^\s*(#|$)/.test(line) ? [] : [{ place: `Line ${at + 1}`, cells: cellsOf(line) }]));
  const columns = fieldsOf("arcs", session).filter(({ key }) => LINE_KEYS.includes(key));
  return paste(session, { kind: "arcs", rows, top: session.doc.arcs.length, columns, remedy: LINE_REMEDY });
}
