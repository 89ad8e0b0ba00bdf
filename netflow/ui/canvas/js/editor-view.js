/** Where each node is on the editor's pane. A view changes only when asked to, so that an edit moves nothing. */
import { distance } from "./curves.js";
import { SHARING } from "./editor-model.js";
import { roughly } from "./editor-numbers.js";
import { pair } from "./layout.js";
import { Planner } from "./placement.js";

/**
 * @import {Point} from "./curves.js"
 * @import {Doc, Row} from "./editor-model.js"
 * @import {Placement, Size} from "./placement.js"
 * @import {Ruler} from "./text.js"
 * @import {ArcLook, NodeLook} from "./timeline.js"
 * @typedef {{slope: number, offset: number}} Axis From the document's coordinates to pixels.
 * @typedef {object} View In the pixels of a pane of `size`.
 * @property {Size} size
 * @property {number} scale
 * @property {boolean} small Whether nodes are small, as on a map.
 * @property {{x: Axis, y: Axis}} axes
 * @property {Map<number, Point>} loose By id, the nodes that have no coordinates.
 * @property {Map<number, number>} flanks
 * @property {Map<string, {ends: Point[], bends: Point[]}>} detours By the ends' ids. They hold while those stay put.
 * @typedef {Map<number, {flow: number, text: string, full: boolean}>} Flows By the arc's id.
 * @typedef {{nodes: NodeLook[], arcs: ArcLook[]}} AllLooks
 */

const AXES = /** @type {const} */ (["x", "y"]);
const AS_DRAWN = { x: { slope: 1, offset: 0 }, y: { slope: -1, offset: 0 } };
const MOST_SCALE = 1.05;
const CROWDED_NODES = 30;
const CROWDED_ARCS = 60;

/** @param {Row} node */
const isPinned = ({ x, y }) => x !== undefined && y !== undefined;

/** With commas in its thousands, as the server writes a flow. @param {string} text */
const grouped = (text) => text.replace(/^-?\d{4,}/, (digits) => BigInt(digits).toLocaleString("en"));

/** Such as "supply 40, capacity 35". Several amounts are added up. @param {Row} node @param {string[]} amounts */
function noteOf({ supply, capacity }, amounts) {
  const totals = Object.entries({ supply: 1, demand: -1 }).map(([word, sign]) => {
    const parts = [supply, ...amounts].filter((part) => roughly(part) * sign > 0).map((part) => part.replace(/^-/, ""));
    if (parts.length < 2) return parts.length ? `${word} ${grouped(parts[0])}` : "";
    return `${word} ${parts.reduce((sum, part) => sum + roughly(part), 0).toLocaleString("en")} in all`;
  });
  return [...totals, capacity && `capacity ${grouped(capacity)}`].filter(Boolean).join(", ");
}

/** @param {Doc} doc @param {{flows: Flows, sides: Map<number, number>, closed: Set<number>}} answer @returns {AllLooks} */
export function looksOf({ nodes, arcs, amounts }, { flows, sides, closed }) {
  /** @param {string} name */
  const amountsAt = (name) => amounts.filter(({ node }) => node === name).map(({ supply }) => supply);
  const priced = arcs.some(({ cost }) => cost);
  const sharing = Object.entries(SHARING).map(([shape, { share, end }]) => ({
    shape,
    joined: new Set(arcs.map((arc) => arc[end])),
    shared: new Set(arcs.filter((arc) => arc[share]).map((arc) => arc[end])),
  }));
  /** @param {string} text */
  const term = (text) => (text.includes("/") ? `(${text})` : grouped(text));
  return {
    nodes: nodes.map((node) => {
      const { id, name, supply, role, meant } = node;
      const side = roughly(supply);
      const note = nodes.length > CROWDED_NODES ? "" : closed.has(id) ? "closed" : noteOf(node, amountsAt(name));
      const half = sharing.find(({ shape, joined, shared }) => (joined.has(name) ? shared.has(name) : meant?.[shape]));
      const end = side || (role ? 0 : (sides.get(id) ?? 0));
      const shape = half?.shape ?? (end > 0 ? "source" : end < 0 ? "sink" : (role ?? "ordinary"));
      return { name, note, tooltip: "", shape, faded: closed.has(id), hidden: false };
    }),
    arcs: arcs.map(({ id, capacity, cost = "0", ratio, mix }) => {
      const { flow = 0, text, full } = flows.get(id) ?? {};
      // The same wording as `flow_label` in scenes/network.py.
      const limit = capacity ? `max ${grouped(capacity)}` : "no limit";
      const load = text ? (capacity ? `${term(text)}/${term(capacity)}` : `flow ${text}`) : limit;
      const lines = [load, priced && `cost ${grouped(cost)}`, (ratio || mix) && `share ${ratio ?? mix}`];
      const label = arcs.length > CROWDED_ARCS ? "" : lines.filter(Boolean).join("\n");
      return { flow, label, tooltip: "", style: full ? "upper" : "plain", series: -1, reverse: false, hidden: false };
    }),
  };
}

/** @param {Doc} doc @param {AllLooks} looks @param {Ruler} ruler @param {(node: Row) => Point | undefined} place */
export function plannerFor(doc, looks, ruler, place) {
  const numbers = new Map(doc.nodes.map(({ name }, index) => [name, index]));
  const graph = {
    nodes: doc.nodes.map(place).map((at) => (at ? { at: /** @type {[number, number]} */ ([at.x, at.y]) } : {})),
    arcs: doc.arcs.map(({ from, to, undirected }) => ({
      tail: numbers.get(from) ?? 0,
      head: numbers.get(to) ?? 0,
      undirected,
    })),
  };
  const always = { first: 0, last: Infinity };
  const needs = {
    nodes: looks.nodes.map(({ name, shape, note }) => ({
      ...always,
      names: new Set([name]),
      shapes: new Set([shape]),
      notes: ruler.note(note),
    })),
    arcs: looks.arcs.map(({ label }) => ({ ...always, ...ruler.label(label) })),
  };
  return new Planner(graph, { views: [needs], mostFlow: 0, used: new Set() }, ruler);
}

/** @param {Row[]} nodes @param {Point[]} points @param {"x" | "y"} axis @returns {Axis} */
function fitted(nodes, points, axis) {
  const order = [...nodes.keys()].filter((node) => isPinned(nodes[node]));
  if (!order.length) return AS_DRAWN[axis];
  order.sort((a, b) => nodes[a][axis] - nodes[b][axis]);
  const [low, high] = [order[0], order[order.length - 1]];
  const stretch = (points[high][axis] - points[low][axis]) / (nodes[high][axis] - nodes[low][axis]);
  const slope = stretch && Number.isFinite(stretch) ? stretch : AS_DRAWN[axis].slope;
  return { slope, offset: points[low][axis] - slope * nodes[low][axis] };
}

/** Fits the network to a pane as the player would. @param {Doc} doc @param {AllLooks} looks @param {Ruler} ruler @param {Size} size @returns {View} */
export function arrange(doc, looks, ruler, size) {
  const { nodes } = doc;
  const [loose, flanks, detours] = [new Map(), new Map(), new Map()];
  const view = { size, scale: MOST_SCALE, small: false, axes: AS_DRAWN, loose, flanks, detours };
  // What was drawn here, in pixels, opens just as it was left.
  const wasDrawn =
    !doc.about.geographic &&
    nodes.every((node) => isPinned(node) && node.x > 0 && node.x < size.width && node.y < 0 && -node.y < size.height) &&
    nodes.every((node) => nodes.length < 2 || nodes.some((other) => distance(pixel(node), pixel(other)) > 60));
  if (wasDrawn && nodes.length <= 12) return view;
  const planner = plannerFor(doc, looks, ruler, (node) => (isPinned(node) ? pixel(node) : undefined));
  const placement = planner.fit(size, MOST_SCALE);
  const { scale } = placement;
  if (wasDrawn) return { ...view, scale };
  /** @param {Point} point */
  const scaled = ({ x, y }) => ({ x: x * scale, y: y * scale });
  const points = placement.points.map(scaled);
  nodes.forEach((node, index) => {
    if (!isPinned(node)) loose.set(node.id, points[index]);
    flanks.set(node.id, placement.flanks[index]);
  });
  for (const [key, bends] of placement.bends) {
    const ends = key.split(" ").map(Number);
    detours.set(ends.map((end) => nodes[end].id).join(), {
      ends: ends.map((end) => points[end]),
      bends: bends.map(scaled),
    });
  }
  const axes = { x: fitted(nodes, points, "x"), y: fitted(nodes, points, "y") };
  return { ...view, scale, small: planner.isMap, axes };
}

/** @param {Row} node */
const pixel = ({ x, y }) => ({ x, y: -y });

/** @param {View} view @param {Row} node @returns {Point | undefined} */
export function placeOf({ axes, loose }, node) {
  if (!isPinned(node)) return loose.get(node.id);
  return { x: axes.x.offset + axes.x.slope * node.x, y: axes.y.offset + axes.y.slope * node.y };
}

/** Puts a node at a pixel. The others keep their places from now on, unless that would invent places on a map. @param {Doc} doc @param {View} view @param {Row} moved @param {Point} to */
export function pin(doc, view, moved, to) {
  for (const node of doc.nodes) {
    const point = node === moved ? to : isPinned(node) || doc.about.geographic ? undefined : placeOf(view, node);
    for (const axis of point ? AXES : []) {
      const { slope, offset } = view.axes[axis];
      const decimals = Math.min(99, Math.max(0, Math.ceil(Math.log10(Math.abs(slope)))));
      node[axis] = Number((((point?.[axis] ?? 0) - offset) / slope).toFixed(decimals));
    }
  }
}

/**
 * The view with room for a few nodes that came from the tables; undefined if it must be arranged anew.
 * @param {Doc} doc @param {View} view @returns {View | undefined}
 */
export function admit(doc, view) {
  const { width, height } = view.size;
  const homeless = doc.nodes.filter((node) => !placeOf(view, node));
  const points = doc.nodes.flatMap((node) => placeOf(view, node) ?? []);
  if (homeless.length > 2 || points.some(({ x, y }) => x < 0 || y < 0 || x > width || y > height)) return undefined;
  const loose = new Map(view.loose);
  const spots = [0.5, 0.17, 0.83, 0.33, 0.67].flatMap((y) =>
    [0.1, 0.3, 0.5, 0.7, 0.9].map((x) => ({ x: x * width, y: y * height })),
  );
  /** @param {Point} spot */
  const room = (spot) => Math.min(height / 4, ...points.map((point) => distance(point, spot)));
  for (const { id } of homeless) {
    const best = spots.reduce((one, other) => (room(other) > room(one) ? other : one));
    loose.set(id, best);
    points.push(best);
  }
  return { ...view, loose };
}

/** The view as the drawing code takes it, on a pane of any size. @param {Doc} doc @param {View} view @param {Planner} planner @param {Size} size @returns {Placement} */
export function placementOf({ nodes }, view, planner, size) {
  const [wider, taller] = [size.width / view.size.width, size.height / view.size.height];
  const scale = Math.min(1.4, view.scale * Math.min(wider, taller));
  /** @param {Point} point */
  const unit = ({ x, y }) => ({ x: (x * wider) / scale, y: (y * taller) / scale });
  const points = nodes.map((node) => placeOf(view, node) ?? { x: 0, y: 0 });
  const bends = new Map();
  for (const { tail, head } of planner.graph.arcs) {
    const ends = [Math.min(tail, head), Math.max(tail, head)];
    const detour = view.detours.get(ends.map((end) => nodes[end].id).join());
    if (detour?.ends.every((point, at) => distance(point, points[ends[at]]) < 2))
      bends.set(pair(tail, head), detour.bends.map(unit));
  }
  return {
    width: size.width / scale,
    height: size.height / scale,
    scale,
    points: points.map(unit),
    bends,
    outer: [],
    top: 0,
    radius: view.small ? planner.radius : Math.max(14, planner.radius),
    inside: planner.inside,
    captions: planner.captions,
    flanks: nodes.map(({ id }) => view.flanks.get(id) ?? 0),
  };
}
