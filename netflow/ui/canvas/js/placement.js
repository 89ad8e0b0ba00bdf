/**
 * Fits a layout to a pane. Nodes and text have fixed sizes in the drawing's own units; `scale` is the number of pixels
 * to the unit, and is the largest at which they all have room.
 */
import { placeLabels } from "./labels.js";
import { layOut } from "./layout.js";
import { LOOP_HEIGHT, OUTER_LANE, countBlocked, route } from "./routes.js";
import { halfHeight } from "./shapes.js";
import { coexist, roomForAll } from "./measure-frames.js";
import { LINE_HEIGHT } from "./text.js";

/**
 * @import {Point} from "./curves.js"
 * @import {Graph} from "./layout.js"
 * @import {FrameExtents} from "./measure-frames.js"
 * @import {Ruler} from "./text.js"
 * @typedef {{width: number, height: number}} Size
 * @typedef {Size & {scale: number, points: Point[], bends: Map<string, Point[]>, outer: number[], top: number,
 *   radius: number, inside: boolean[], captions: Size[], flanks: number[]}} Placement `inside` tells whose name fits
 *   in the node, and `flanks` whose caption has room to its left (-1) or right (1).
 * @typedef {ReturnType<Planner["geometry"]>} Geometry
 */

/** Below this scale the text is too small to read, and is left out. */
export const LEGIBLE = 0.6;
const [COMFORTABLE, SMALLEST_TO_MEND] = [0.8, 0.7];
const STEPS_FOR_A_FAULT = 100; // of shrinking, which a lost label or a blocked arc is worth
const NAME_ROOM = 31;
const [WIDEST_COLUMN, TALLEST_ROW] = [620, 150];
const STRIP = 58; // for the nodes set aside
const EDGE = 8;
const [MOST_NODES_WITH_HEADROOM, WIDE_CAPTION] = [20, 50];
const FLANKED_COLUMN = 170; // the width of a column from which captions may stand beside the outer ones

export class Planner {
  /** @param {Graph} graph @param {FrameExtents} extents @param {Ruler} ruler */
  constructor(graph, { views }, ruler) {
    this.graph = graph;
    this.views = views;
    const nodes = graph.nodes.map((_, node) => roomForAll(views.map((view) => view.nodes[node])));
    this.nodes = nodes;
    const sides = nodes.map(({ shapes }) => Number(shapes.has("sink")) - Number(shapes.has("source")));
    this.layout = layOut(graph, sides);
    this.aside = graph.nodes.map(({ aside, at }) => Boolean(aside && !at));
    this.minor = graph.arcs.map(({ tail, head }) => this.aside[tail] || this.aside[head]);

    const edges = this.layout.points.map(({ x }, node) => (this.aside[node] ? 0 : Math.trunc(2 * x - 1)));
    const crowded = [-1, 1].filter((edge) => edges.filter((other) => other === edge).length >= 3);
    this.flanks = edges.map((edge) => (crowded.includes(edge) ? edge : 0));

    const short = nodes.map(({ names }) => [...names].every((name) => ruler.width(name) <= NAME_ROOM));
    const mostlyShort = short.filter(Boolean).length >= 0.6 * short.length;
    this.inside = short.map((fits) => fits && mostlyShort);
    // On a map, near neighbours can't move apart. It has small nodes, and shows those names that have room.
    this.isMap = this.layout.columns === Infinity && !mostlyShort && nodes.length > 24 && nodes.length <= 200;
    this.radius = this.isMap ? 8 : mostlyShort ? 18 : 14;
    this.captions = nodes.map(({ names, notes }, node) => {
      const wrapped = this.inside[node] ? [] : [...names].map((name) => ruler.wrap(name));
      const lines = Math.max(0, ...wrapped.map(({ length }) => length)) + notes.lines;
      const width = Math.max(notes.width, ...wrapped.flat().map((line) => ruler.width(line)));
      return lines ? { width: width + 6, height: lines * LINE_HEIGHT + 3 } : { width: 0, height: 0 };
    });
  }

  /** The largest scale, up to `most`, at which nodes keep apart. @param {Size} pane @param {number} most */
  roomyScale(pane, most) {
    let scale = Math.min(most, pane.width / 300, pane.height / 200);
    if (this.isMap) return Math.min(scale, COMFORTABLE);
    for (let round = 0; round < 12; round++) {
      const slack = this.#slack(this.#place(pane, scale));
      if (slack >= 1) break;
      scale *= Math.max(0.7, Math.min(0.97, slack));
    }
    return scale;
  }

  /** The placement for a pane, shrunk a little if that finds more or clearer room for labels, or for arcs between nodes. @param {Size} pane @param {number} most */
  fit(pane, most) {
    let best = this.#place(pane, this.roomyScale(pane, most));
    if (this.graph.arcs.length > 120) return best;
    let fewest = Infinity;
    const largest = best.scale;
    for (let step = 0; step < fewest; step++) {
      const scale = largest * 0.94 ** step;
      // Text may be smaller than is comfortable only to mend the last few faults.
      const isLastResort = step > 0 && scale < COMFORTABLE;
      const hasFewFaults = fewest >= STEPS_FOR_A_FAULT && fewest < 3 * STEPS_FOR_A_FAULT;
      if (isLastResort && !(hasFewFaults && scale >= SMALLEST_TO_MEND)) break;
      const placement = this.#place(pane, scale);
      const geometries = this.views.slice(0, 3).map((_, view) => this.geometry(placement, view));
      const faults = geometries.reduce((sum, each) => sum + each.dropped + countBlocked(this.graph, each), 0);
      const price = step + geometries[0].strain + STEPS_FOR_A_FAULT * faults;
      if (price < fewest && !(isLastResort && faults)) [best, fewest] = [placement, price];
    }
    return best;
  }

  /** The curves and the places of the labels, for one view. @param {Placement} placement @param {number} view @param {boolean} labelled */
  geometry(placement, view, labelled = true) {
    const needs = this.views[view];
    const curves = route(this.graph, needs, placement);
    const labels = placeLabels(
      labelled ? needs : { nodes: [], arcs: [] },
      placement,
      labelled ? curves : [],
      this.minor,
    );
    return { placement, needs, curves, minor: this.minor, ...labels };
  }

  /** @param {Size} pane @param {number} scale @returns {Placement} */
  #place(pane, scale) {
    const { layout, radius, captions, aside } = this;
    const [width, height] = [pane.width / scale, pane.height / scale];
    /** The room that the nodes at one edge need. @param {(point: Point) => boolean} atEdge @param {(node: number) => number} room */
    const margin = (atEdge, room) =>
      EDGE + Math.max(radius, ...layout.points.map((point, node) => (!aside[node] && atEdge(point) ? room(node) : 0)));
    const looped = new Set(this.graph.arcs.filter(({ tail, head }) => tail === head).map(({ tail }) => tail));
    const flanks = width / (layout.columns + 1) >= FLANKED_COLUMN ? this.flanks : this.flanks.map(() => 0);
    /** @param {number} node */
    const beside = (node) =>
      flanks[node]
        ? 1.12 * radius + captions[node].width
        : Math.max(captions[node].width / 2, radius + (layout.outer.length || looped.has(node) ? 20 : 4));
    /** @param {number} node */
    const half = (node) => halfHeight(this.nodes[node].shapes, radius);
    const lanes = layout.outer.length * OUTER_LANE;
    const asideCaption = Math.min(
      LINE_HEIGHT + 3,
      Math.max(0, ...captions.map(({ height }, node) => (aside[node] ? height : 0))),
    );
    const strip = aside.includes(true) ? STRIP + asideCaption : 0;
    const left = margin(({ x }) => x < 0.05, beside);
    const right = margin(({ x }) => x > 0.95, beside);
    const above = margin(
      ({ y }) => y < 0.2,
      (node) => half(node) + (looped.has(node) ? LOOP_HEIGHT + 20 : this.#isAstride(node) ? captions[node].height : 4),
    );
    /** @param {number} node */
    const under = (node) =>
      flanks[node] ? Math.max(half(node), captions[node].height / 2) + 4 : half(node) + captions[node].height;
    // A node a little above the lowest needs room for its caption too.
    const below = margin(
      ({ y }) => y > 0.7,
      (node) => under(node) - (1 - layout.points[node].y) * Math.max(0, height - lanes - strip - 120),
    );

    const [roomX, roomY] = [Math.max(1, width - left - right), Math.max(1, height - lanes - above - below - strip)];
    const spanX = Math.min(roomX, layout.columns * WIDEST_COLUMN);
    const spanY = Math.min(roomY, layout.rows * TALLEST_ROW);
    const origin = { x: left + (roomX - spanX) / 2, y: lanes + above + (roomY - spanY) / 2 };
    /** @param {Point} point */
    const stretch = ({ x, y }) => ({ x: origin.x + x * spanX, y: origin.y + y * spanY });
    const stripY = origin.y + spanY + below + strip - asideCaption - radius - EDGE;
    return {
      width,
      height,
      scale,
      points: layout.points.map((point, node) => (aside[node] ? { x: stretch(point).x, y: stripY } : stretch(point))),
      bends: new Map([...layout.bends].map(([key, bends]) => [key, bends.map(stretch)])),
      outer: layout.outer,
      top: origin.y - above + EDGE,
      radius,
      inside: this.inside,
      captions,
      flanks,
    };
  }

  /** Whether a node is at the top, with arcs going down on both sides where its caption would be. @param {number} node */
  #isAstride(node) {
    const { points } = this.layout;
    if (points.length > MOST_NODES_WITH_HEADROOM || points[node].y > 0.05 || this.captions[node].width < WIDE_CAPTION)
      return false;
    const others = this.graph.arcs.flatMap(({ tail, head }) => (tail === node ? [head] : head === node ? [tail] : []));
    const lower = others.filter((other) => !this.aside[other] && points[other].y > points[node].y + 0.1);
    return [-1, 1].every((side) => lower.some((other) => side * (points[other].x - points[node].x) >= 0));
  }

  /** The room that the nodes have over the room that they need: under 1 is crowded. @param {Placement} placement */
  #slack({ points, captions, radius, flanks }) {
    const few = points.length <= 60;
    const order = [...points.keys()].sort((a, b) => points[a].x - points[b].x);
    const slacks = points.map(() => 2);
    order.forEach((a, at) => {
      for (let next = at + 1; next < order.length && points[order[next]].x - points[a].x < 160; next++) {
        const b = order[next];
        if (!coexist(this.nodes[a], this.nodes[b])) continue;
        const across = Math.max(2 * radius + (few ? 40 : 20), few ? 0.4 * (captions[a].width + captions[b].width) : 0);
        const { height } = captions[points[a].y < points[b].y ? a : b];
        const down = flanks[a] && flanks[b] ? Math.max(2 * radius, height) + 8 : 2 * radius + 8 + (few ? height : 0);
        const slack = Math.max((points[b].x - points[a].x) / across, Math.abs(points[b].y - points[a].y) / down);
        slacks[a] = Math.min(slacks[a], slack);
      }
    });
    // Given coordinates may put two nodes all but on top of each other, which must not shrink all the rest.
    const tolerated = this.layout.columns === Infinity ? Math.ceil(points.length / 8) : 0;
    slacks.sort((a, b) => a - b);
    return Math.max(slacks[0] ?? 1, Math.min(slacks[tolerated] ?? 1, (slacks[0] ?? 1) < 0.25 ? 1 : slacks[0] * 2));
  }
}

/** The same picture with its nodes and text smaller by a factor, and so with more room between them. @param {Placement} placement @param {number} factor @returns {Placement} */
export function loosen(placement, factor) {
  /** @param {Point} point */
  const grow = ({ x, y }) => ({ x: x * factor, y: y * factor });
  return {
    ...placement,
    scale: placement.scale / factor,
    width: placement.width * factor,
    height: placement.height * factor,
    top: placement.top * factor,
    points: placement.points.map(grow),
    bends: new Map([...placement.bends].map(([key, bends]) => [key, bends.map(grow)])),
  };
}
