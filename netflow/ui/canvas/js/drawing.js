/** One view of a network as SVG. It is built once for a geometry; after that only what changed is touched. */
import { along, distance, distanceToCurve, length } from "./curves.js";
import { set, setText, svg } from "./dom.js";
import { ArcGlyph, badge, chevrons, gauge, halo, moveTo, ring, sign } from "./glyphs.js";
import { LABEL_PADDING } from "./labels.js";
import { outline } from "./shapes.js";
import { FACT_HEIGHT, LABEL_HEIGHT, LINE_HEIGHT } from "./text.js";

/**
 * @import {Point} from "./curves.js"
 * @import {Graph} from "./layout.js"
 * @import {Geometry} from "./placement.js"
 * @import {Ruler} from "./text.js"
 * @import {Looks, Marking} from "./timeline.js"
 * @typedef {{kind: "node" | "arc", index: number}} Target
 */

/** Whether there are too many arcs to animate, or to tell apart without zooming. @param {Graph} graph */
export const isDense = ({ arcs }) => arcs.length > 250;

export class Drawing {
  #halos = svg("g");
  #signs = svg("g");
  /** @type {Element[]} */
  #marked = [];

  /**
   * @param {Graph} graph
   * @param {Geometry} geometry
   * @param {Looks} looks
   * @param {{ruler: Ruler, mostFlow: number}} measures
   */
  constructor(graph, geometry, looks, { ruler, mostFlow }) {
    this.graph = graph;
    this.geometry = geometry;
    this.looks = looks;
    this.ruler = ruler;
    this.mostFlow = mostFlow;
    const [minorArcs, arcs, nodes, texts] = [svg("g", { class: "minor" }), svg("g"), svg("g"), svg("g")];
    this.element = svg("g", { transform: `scale(${geometry.placement.scale})` });
    // In a dense drawing a highlight would be lost behind the arcs.
    const lower = isDense(graph) ? [minorArcs, arcs, this.#halos] : [this.#halos, minorArcs, arcs];
    this.element.append(...lower, nodes, this.#signs, texts);

    this.nodes = geometry.placement.points.map((point, index) => {
      const [body, name] = [svg("path"), svg("text", { class: "name" })];
      const element = svg("g", { class: "node", "data-node": index, transform: moveTo(point) }, body, name);
      const box = geometry.captions[index];
      const caption = box && svg("g", { class: "caption", "data-caption": index, transform: moveTo(box) });
      const extras = svg("g", { class: "extras", "data-extras": index, transform: moveTo(point) });
      nodes.append(element, extras);
      if (caption) texts.append(caption);
      return { element, body, name, extras, caption, hidden: true, arcs: /** @type {number[]} */ ([]) };
    });
    this.arcs = geometry.curves.map((curve, index) => {
      if (!curve) return undefined;
      const glyph = new ArcGlyph();
      (geometry.minor[index] ? minorArcs : arcs).append(set(glyph.element, { "data-arc": index }));
      const box = geometry.labels[index];
      const plate = svg("rect", { rx: 6 });
      const label = box && svg("g", { class: "label", "data-label": index, transform: moveTo(box) }, plate);
      if (label) texts.append(label);
      for (const end of [graph.arcs[index].tail, graph.arcs[index].head]) this.nodes[end].arcs.push(index);
      return { curve, glyph, label, plate, text: "", hidden: true };
    });
    this.update(graph.nodes.keys(), graph.arcs.keys());
  }

  /** Redraws nodes and arcs from their current looks. @param {Iterable<number>} nodes @param {Iterable<number>} arcs */
  update(nodes, arcs) {
    const stale = new Set(arcs);
    for (const index of nodes) {
      const node = this.nodes[index];
      const wasHidden = node.hidden;
      this.#updateNode(index);
      if (node.hidden !== wasHidden) for (const arc of node.arcs) stale.add(arc);
    }
    for (const index of stale) this.#updateArc(index);
  }

  /** Replaces the highlights. @param {Marking[]} markings @param {number} size Enlarges them in a tiny drawing. */
  mark(markings, size) {
    for (const element of this.#marked) element.removeAttribute("data-mark");
    /** @type {Map<number, string>[]} */
    const [arcMarks, nodeMarks] = [new Map(), new Map()];
    /** @type {Map<number, boolean>} Whether each arc of a path is travelled from tail to head. */
    const travel = new Map();
    for (const [mark, arcs, against, nodes] of markings) {
      for (const arc of [...arcs, ...against]) arcMarks.set(arc, mark);
      for (const node of nodes) nodeMarks.set(node, mark);
      if (mark !== "path") continue;
      for (const arc of arcs) travel.set(arc, true);
      for (const arc of against) travel.set(arc, false);
    }

    const [halos, signs] = [svg("g"), svg("g")];
    this.#marked = [];
    /** @param {string} mark @param {(Element | undefined)[]} elements */
    const tag = (mark, ...elements) => {
      for (const element of elements) if (element) this.#marked.push(set(element, { "data-mark": mark }));
    };
    for (const [index, mark] of arcMarks) {
      const arc = this.arcs[index];
      if (!arc || arc.hidden) continue;
      tag(mark, arc.glyph.element, arc.label);
      halos.append(halo(arc.curve, mark, arc.glyph.width + (mark === "candidate" ? 8 : 12 * size)));
      const way = travel.get(index) ? arc.curve : arc.curve.toReversed();
      if (travel.has(index)) signs.append(chevrons(way, size, (spot) => this.#isClear(index, spot, 6)));
      signs.append(...sign(mark, () => this.#clearSpot(index, arc.curve), size));
    }
    const { points, radius } = this.geometry.placement;
    for (const [index, mark] of nodeMarks) {
      if (this.nodes[index].hidden) continue;
      tag(mark, this.nodes[index].element, this.nodes[index].caption);
      halos.append(ring(points[index], this.looks.node(index).shape, radius + 6 * size, mark));
    }
    this.#halos.replaceChildren(halos);
    this.#signs.replaceChildren(signs);
  }

  /** What lies at a point of the pane. @param {Point} at @param {number} reach How near will do. @returns {Target | undefined} */
  find(at, reach) {
    const { placement, labels } = this.geometry;
    const point = { x: at.x / placement.scale, y: at.y / placement.scale };
    const node = placement.points.findLastIndex(
      (centre, index) => !this.nodes[index].hidden && distance(centre, point) <= placement.radius + 2,
    );
    if (node >= 0) return { kind: "node", index: node };
    let [index, nearest] = [-1, reach / placement.scale];
    this.arcs.forEach((arc, candidate) => {
      if (!arc || arc.hidden) return;
      const box = labels[candidate];
      const onLabel = box && Math.abs(box.x - point.x) * 2 < box.width && Math.abs(box.y - point.y) * 2 < box.height;
      const far = onLabel ? -1 : distanceToCurve(point, arc.curve);
      if (far < nearest) [index, nearest] = [candidate, far];
    });
    return index < 0 ? undefined : { kind: "arc", index };
  }

  /** The lines of a tooltip. @param {Target} target */
  describe({ kind, index }) {
    if (kind === "node") {
      const { name, note, tooltip } = this.looks.node(index);
      return [name, note, tooltip].filter(Boolean);
    }
    const { tail, head, undirected } = this.graph.arcs[index];
    const { label, tooltip, reverse } = this.looks.arc(index);
    const ends = (reverse ? [head, tail] : [tail, head]).map((node) => this.looks.node(node).name);
    return [ends.join(undirected ? " – " : " → "), label.replaceAll("\n", ", "), tooltip].filter(Boolean);
  }

  /** @param {number} index */
  #updateNode(index) {
    const node = this.nodes[index];
    const { name, note, shape, faded, hidden, fullness = -1, badges = [] } = this.looks.node(index);
    const { radius, inside, points } = this.geometry.placement;
    const state = { display: hidden && "none", "data-faded": faded };
    node.hidden = hidden;
    set(node.element, { ...state, "data-shape": shape });
    set(node.body, { d: outline(shape, radius) });
    set(node.extras, { display: state.display }).replaceChildren(
      ...(fullness >= 0 ? [gauge(fullness, radius, radius - 2)] : []),
      ...badges.map((which) => badge(which, radius)),
    );
    if (inside[index]) {
      const room = shape === "split" || shape === "assembly" ? 21 : 26;
      setText(node.name, name);
      set(node.name, { "font-size": Math.min(17, (14 * room) / (this.ruler.width(name) || 1)).toFixed(1) });
    }
    const box = this.geometry.captions[index];
    if (!node.caption || !box) return;
    const lines = (inside[index] ? [] : this.ruler.wrap(name)).map((line) => svg("text", {}, line));
    if (note) lines.push(...note.split("\n").map((line) => svg("text", { class: "note" }, line)));
    // Whatever room is spare goes on the side away from the node.
    const spare = box.height - 3 - lines.length * LINE_HEIGHT;
    const shift = (Math.sign(Math.round(points[index].y - box.y)) * spare) / 2;
    const widest = Math.max(0, ...lines.map((line) => this.ruler.width(line.textContent ?? "")));
    const x = (Math.sign(Math.round(points[index].x - box.x)) * Math.max(0, box.width - 6 - widest)) / 2;
    lines.forEach((line, at) => set(line, { x: x.toFixed(1), y: shift + (at - (lines.length - 1) / 2) * LINE_HEIGHT }));
    set(node.caption, state).replaceChildren(...lines);
  }

  /** @param {number} index */
  #updateArc(index) {
    const arc = this.arcs[index];
    if (!arc) return;
    const look = this.looks.arc(index);
    const { tail, head, undirected } = this.graph.arcs[index];
    arc.hidden = look.hidden || this.nodes[tail].hidden || this.nodes[head].hidden;
    set(arc.glyph.element, { display: arc.hidden && "none" });
    arc.glyph.show(arc.curve, look, this.mostFlow, undirected);
    if (!arc.label) return;
    const quiet = look.style === "faded" || look.style === "auxiliary";
    set(arc.label, { display: (arc.hidden || !look.label) && "none", "data-faded": quiet });
    if (arc.text === look.label) return;
    arc.text = look.label;
    const { labelWidth, labelHeight: height } = this.ruler.label(look.label);
    const width = labelWidth + 2 * LABEL_PADDING;
    set(arc.plate, { x: (-width / 2).toFixed(1), y: -height / 2, width: width.toFixed(1), height });
    const lines = look.label
      .split("\n")
      .map((line, at) =>
        svg("text", { class: at > 0 && "fact", y: (LABEL_HEIGHT - height) / 2 + at * FACT_HEIGHT }, line),
      );
    arc.label.replaceChildren(arc.plate, ...lines);
  }

  /** Whether no label or node covers a square on an arc. @param {number} index @param {Point} centre @param {number} side */
  #isClear(index, { x, y }, side) {
    const { board, needs } = this.geometry;
    return board.price({ x, y, width: side, height: side }, needs.arcs[index]) < Infinity;
  }

  /** A point of an arc that no label covers, if there is one. @param {number} index @param {Point[]} curve */
  #clearSpot(index, curve) {
    const total = length(curve);
    const spots = [0.5, 0.4, 0.6, 0.3, 0.7, 0.22, 0.78, 0.14, 0.08].map((stop) => along(curve, total * stop));
    const beside = [12, -12].flatMap((off) => spots.map(({ x, y, dx, dy }) => ({ x: x + dy * off, y: y - dx * off })));
    return [...spots, ...beside].find((spot) => this.#isClear(index, spot, 17)) ?? along(curve, 4);
  }
}
