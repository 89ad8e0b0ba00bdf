/** Reads what scene.py writes, and holds the state of the scene at one frame. */

/**
 * @typedef {{at?: [number, number], aside?: boolean}} NodeSpec
 * @typedef {{tail: number, head: number, undirected?: boolean, aside?: boolean}} ArcSpec
 * @typedef {{name: string, note: string, tooltip: string, shape: string, faded: boolean, hidden: boolean,
 *   place?: [number, number], fullness?: number, badges?: string[]}} NodeLook
 * @typedef {{flow: number, label: string, tooltip: string, style: string, series: number, reverse: boolean,
 *   hidden: boolean}} ArcLook
 * @typedef {[mark: string, arcs: number[], against: number[], nodes: number[], views?: number[]]} Marking
 * @typedef {[table: number, mark: string, rows: number[], cells: [number, number][], column: number | null]} Lighting
 * @typedef {{say: string, set: any[][], lines?: number[], phase?: string, minor?: boolean, marks?: Marking[],
 *   lit?: Lighting[], ask?: import("./replies.js").Question[]}} Frame
 *   `set` holds lists of [channel, index, value, index, value...].
 * @typedef {{text: string, views: number[], shape?: string, style?: string, mark?: string, series?: number,
 *   badge?: string, flow?: boolean, fullness?: boolean}} LegendEntry
 * @typedef {{title: string, code: string[], views: string[], sideBySide: boolean, nodes: NodeSpec[], arcs: ArcSpec[],
 *   legend: LegendEntry[], tables: string[], plot: {title: string, x: string, y: string} | null,
 *   defaults: {node: NodeLook, arc: ArcLook}, glossary: [words: string[], meaning: string][], channels: string[],
 *   tableau: import("./tableau.js").TableauSpec | null, frames: Frame[]}} Scene
 * @typedef {{node: (index: number) => NodeLook, arc: (index: number) => ArcLook}} Looks
 * @typedef {Map<string, Set<number>>} Changes The indices that changed, by the name of their channel.
 */

export class Timeline {
  /** @param {Scene} scene */
  constructor(scene) {
    this.scene = scene;
    this.step = -1;
    /** @type {any[][]} The current values, by channel and index. */
    this.values = scene.channels.map(() => []);
    /** @type {any[][][]} For each frame reached so far, the changes that take it back. */
    this.undo = [];
    this.numbers = new Map(scene.channels.map((name, number) => [name, number]));
    this.phases = scene.frames.flatMap(({ phase }, start) => (phase === undefined ? [] : [{ name: phase, start }]));
  }

  get frame() {
    return this.scene.frames[this.step];
  }

  /** The name of the phase that a step lies in. @param {number} step */
  phaseAt(step) {
    return this.phases.findLast(({ start }) => start <= step)?.name ?? "";
  }

  /** The current values of a channel, with gaps where nothing was ever set. @param {string} name */
  channel(name) {
    return this.values[this.numbers.get(name) ?? -1] ?? [];
  }

  /** Follows the current look of the nodes and arcs of one view. @param {number} view @returns {Looks} */
  looks(view) {
    /** @param {"node" | "arc"} kind @returns {(index: number) => any} */
    const reader = (kind) => {
      const defaults = Object.entries(this.scene.defaults[kind]);
      const channels = defaults.map(([name]) => this.channel(`${kind}.${view}.${name}`));
      return (index) => Object.fromEntries(defaults.map(([name, value], at) => [name, channels[at][index] ?? value]));
    };
    return { node: reader("node"), arc: reader("arc") };
  }

  /** Moves to a frame. @param {number} step @returns {Changes} */
  seek(step) {
    /** @type {Changes} */
    const changes = new Map();
    while (this.step < step) {
      const { set } = this.scene.frames[++this.step];
      this.undo[this.step] ??= set.map((list) =>
        list.map((item, at) => (at === 0 || at % 2 ? item : this.values[list[0]][list[at - 1]])),
      );
      this.#apply(set, changes);
    }
    while (this.step > step) this.#apply(this.undo[this.step--], changes);
    return changes;
  }

  /**
   * Visits every value that the chosen channels ever take, in the order of the frames.
   * @param {(name: string) => ((index: number, value: any, step: number) => void) | undefined} visitorFor
   */
  scan(visitorFor) {
    const visitors = this.scene.channels.map(visitorFor);
    this.scene.frames.forEach(({ set }, step) => {
      for (const list of set) {
        const visit = visitors[list[0]];
        for (let at = 1; visit && at < list.length; at += 2) visit(list[at], list[at + 1], step);
      }
    });
  }

  /** @param {any[][]} lists @param {Changes} changes */
  #apply(lists, changes) {
    for (const list of lists) {
      const name = this.scene.channels[list[0]];
      const changed = changes.get(name) ?? new Set();
      changes.set(name, changed);
      for (let at = 1; at < list.length; at += 2) {
        this.values[list[0]][list[at]] = list[at + 1];
        changed.add(list[at]);
      }
    }
  }
}
