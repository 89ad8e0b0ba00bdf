/** One network in the editor: its history, what is selected, and what the server has said of it. */
import { Refusal, find, load, remove, save } from "./editor-model.js";
import { tie } from "./editor-scenarios.js";

/**
 * @import {Column} from "./editor-fields.js"
 * @import {Doc, Kind} from "./editor-model.js"
 * @import {Aim} from "./editor-scenarios.js"
 * @import {Flows, View} from "./editor-view.js"
 * @import {LegendEntry} from "./timeline.js"
 * @typedef {{doc: Doc, view?: View}} Moment
 * @typedef {{kind: Kind, id: number}} Pick
 * @typedef {{table: Kind, index: number, column: string, message: string, node: number | null}} Flaw
 * @typedef {{tone: string, summary: string, detail: string, flows: [number, string, boolean][], arcs: number[],
 *   nodes: number[], flaws: Flaw[], legend: LegendEntry[], sides: number[], closed: number[]}} Answer
 *   `arcs` and `nodes` are those of the proof.
 * @typedef {{origin: string, revision: number, text: string, aims: Aim[], mostRows: number, mostLabels: number,
 *   fields: Column[], synonyms: Record<string, string>, answer: Answer}} Data What the server sends.
 */

const MOST_UNDONE = 200;

export class Session {
  /** @type {Moment[]} */
  past = [];
  /** @type {Moment[]} */
  future = [];
  /** @type {Pick | undefined} */
  selected;
  /** @type {Answer | undefined} */
  answer;
  answered = -1;
  /** @type {Flows} */
  flows = new Map();
  /** @type {Map<number, Map<string, string>>} By a row's id and a column's key. */
  flaws = new Map();
  /** @type {Map<number, number>} By a node's id, 1 if it was taken as a source and -1 as a sink. */
  sides = new Map();
  /** @type {Set<number>} */
  proof = new Set();
  /** @type {Set<number>} The ids of the sites that the plan leaves closed. */
  closed = new Set();
  /** Why the last edit was not taken. */
  refusal = "";
  /** What the user should know of the last edit, which was taken. */
  remark = "";
  /** @type {Record<string, Set<string>>} The label columns. One stays though its last value is cleared. */
  labels = { nodes: new Set(), arcs: new Set() };
  /**
   * Kept here, because Streamlit may build the editor again while the button is down.
   * @type {{pick: Pick, start: import("./curves.js").Point, pointer: number, far: boolean} | undefined}
   */
  drag;
  changed = () => {};

  /** @param {Data} data */
  constructor({ origin, revision, text, aims, mostRows, mostLabels, fields, synonyms }) {
    this.columns = fields;
    this.synonyms = new Map(Object.entries(synonyms));
    this.origin = origin;
    this.revision = revision;
    this.mostRows = mostRows;
    /** @type {Moment} */
    this.now = { doc: load(text) };
    this.mostLabels = mostLabels;
    tie(this.doc, aims);
    this.labels = this.#labelsWith(this.doc);
  }

  get doc() {
    return this.now.doc;
  }

  /** Makes a change to a copy, as one step of Undo. Returns whether it was taken. @param {(doc: Doc, moment: Moment) => void} change */
  edit(change) {
    const next = { ...this.now, doc: structuredClone(this.doc) };
    this.refusal = this.remark = "";
    try {
      change(next.doc, next);
      if (Math.max(next.doc.arcs.length, next.doc.nodes.length) > this.mostRows)
        throw new Refusal(`The editor holds ${this.mostRows.toLocaleString("en")} arcs. Bring more through Import.`);
      if (next.doc.amounts.length > this.mostRows)
        throw new Refusal(`The editor holds ${this.mostRows.toLocaleString("en")} amounts. Bring more through Import.`);
      this.labels = this.#labelsWith(next.doc);
      if (next.view !== this.now.view || JSON.stringify(next.doc) !== JSON.stringify(this.doc)) {
        this.past = [...this.past.slice(1 - MOST_UNDONE), this.now];
        this.future = [];
        this.#become(next);
      }
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      [this.refusal, this.remark] = [error.message, ""];
    }
    this.changed();
    return !this.refusal;
  }

  undo() {
    this.#travel(this.past, this.future);
  }

  redo() {
    this.#travel(this.future, this.past);
  }

  /** @param {Pick | undefined} pick */
  select(pick) {
    if (pick?.id === this.selected?.id) return;
    [this.selected, this.remark] = [pick, ""];
    this.changed();
  }

  /** @param {Pick | undefined} pick */
  remove(pick = this.selected) {
    if (pick) this.edit((doc) => remove(doc, pick.kind, pick.id));
  }

  /** The server counts rows, so only its answer to the latest revision can be used. @param {number} revision @param {Answer} answer */
  hear(revision, answer) {
    if (revision !== this.revision) return;
    const { doc } = this;
    [this.answer, this.answered] = [answer, revision];
    this.flows = new Map(answer.flows.map(([flow, text, full], arc) => [doc.arcs[arc].id, { flow, text, full }]));
    this.sides = new Map(answer.sides.map((side, node) => [doc.nodes[node].id, side]));
    this.proof = new Set([...answer.arcs.map((arc) => doc.arcs[arc].id), ...answer.nodes.map((n) => doc.nodes[n].id)]);
    this.closed = new Set(answer.closed.map((node) => doc.nodes[node].id));
    this.flaws = new Map();
    /** @param {number} id @param {string} key @param {string} message */
    const note = (id, key, message) => this.flaws.set(id, (this.flaws.get(id) ?? new Map()).set(key, message));
    for (const { table, index, column, message, node } of answer.flaws) {
      note(doc[table][index].id, column, message);
      if (node !== null) note(doc.nodes[node].id, "shares", message);
    }
  }

  /** @param {Doc} doc */
  #labelsWith(doc) {
    const [nodes, arcs] = /** @type {const} */ (["nodes", "arcs"]).map(
      (kind) => new Set([...this.labels[kind], ...doc[kind].flatMap(({ labels = {} }) => Object.keys(labels))]),
    );
    if (Math.max(nodes.size, arcs.size) > this.mostLabels)
      throw new Refusal(`A table holds ${this.mostLabels} labels.`);
    return { nodes, arcs };
  }

  /** @param {Moment[]} from @param {Moment[]} to */
  #travel(from, to) {
    const moment = from.pop();
    if (!moment) return;
    to.push(this.now);
    this.refusal = this.remark = "";
    this.#become(moment);
    this.changed();
  }

  /** The browser store, on every page, takes the change from here. @param {Moment} moment */
  #become(moment) {
    this.now = moment;
    if (this.selected && !find(this.doc, this.selected.kind, this.selected.id)) this.selected = undefined;
    const detail = { origin: this.origin, revision: ++this.revision, text: save(this.doc) };
    window.dispatchEvent(new CustomEvent("netflow-edit", { detail }));
  }
}
