/** Where the nodes go, and where long arcs pass between them, in a unit square. It knows nothing of pixels. */
import { assignLayers, reach, reversed, successors } from "./layers.js";
import { straighten, untangle } from "./rows.js";

/**
 * @import {Edge} from "./layers.js"
 * @import {Item} from "./rows.js"
 * @import {ArcSpec, NodeSpec} from "./timeline.js"
 * @import {Point} from "./curves.js"
 * @typedef {{nodes: NodeSpec[], arcs: ArcSpec[]}} Graph
 * @typedef {object} Layout
 * @property {Point[]} points For each node. Those set aside have only a meaningful `x`.
 * @property {Map<string, Point[]>} bends By `pair`, from the lower node index to the higher.
 * @property {number[]} outer The arcs that run round the outside.
 * @property {number} columns How many gaps the width holds; Infinity when it may stretch at will.
 * @property {number} rows The same for the height.
 */

const MOST_BENDS = 700;
const MOST_OUTER_ARCS = 3;
const BEND_ROOM = 0.55;

/** Names two nodes, whichever way round. @param {number} a @param {number} b */
export const pair = (a, b) => (a < b ? `${a} ${b}` : `${b} ${a}`);

/**
 * @param {Graph} graph
 * @param {number[]} sides For each node, -1 for a source, 1 for a sink, else 0.
 * @returns {Layout}
 */
export function layOut({ nodes, arcs }, sides) {
  /** @param {number} node */
  const inside = (node) => Boolean(nodes[node].at) || !nodes[node].aside;
  const core = [...nodes.keys()].filter(inside);
  const within = arcs.filter(({ tail, head }) => tail !== head && inside(tail) && inside(head));
  const shaping = new Map(within.filter(({ aside }) => !aside).map((arc) => [`${arc.tail} ${arc.head}`, arc]));
  /** @type {Edge[]} */
  const edges = [...shaping.values()].map(({ tail, head }) => [tail, head]);
  const neighbours = successors(nodes.length, [...edges, ...reversed(edges)]);

  /** @type {Layout} */
  const layout = { points: nodes.map(() => ({ x: 0, y: 0 })), bends: new Map(), outer: [], columns: 0, rows: 0 };
  const { points } = layout;
  const fixed = core.some((node) => nodes[node].at);
  if (fixed) placeAroundFixed(layout, nodes, core, neighbours, sides);
  else placeInLayers(layout, core, edges, neighbours, sides);

  const all = [...core.map((node) => points[node]), ...[...layout.bends.values()].flat()];
  const [width, height] = [normalise(all, "x"), normalise(all, "y")];
  [layout.columns, layout.rows] = fixed ? [Infinity, Infinity] : [width, height];

  const aside = [...nodes.keys()].filter((node) => !inside(node)).sort((a, b) => sides[a] - sides[b]);
  aside.forEach((node, at) => (points[node].x = (at + 0.5) / aside.length));

  const returning = within.filter(
    ({ tail, head, aside }) => aside && !neighbours[tail].includes(head) && points[tail].x - points[head].x > 0.5,
  );
  if (returning.length <= MOST_OUTER_ARCS) layout.outer = returning.map((arc) => arcs.indexOf(arc));
  return layout;
}

/** Scales one axis to run from 0 to 1, and returns its former length. @param {Point[]} points @param {"x" | "y"} axis */
function normalise(points, axis) {
  const values = points.map((point) => point[axis]);
  const least = Math.min(...values);
  const length = Math.max(0, Math.max(...values) - least);
  for (const point of points) point[axis] = length > 1e-9 ? (point[axis] - least) / length : 0.5;
  return length;
}

/**
 * Lays out each connected part, and stacks the parts on shelves.
 * @param {Layout} layout @param {number[]} core @param {Edge[]} edges @param {number[][]} neighbours
 * @param {number[]} sides
 */
function placeInLayers({ points, bends }, core, edges, neighbours, sides) {
  const starts = core.map((node) => [node]);
  const parts = reach(neighbours, starts).map((members) => {
    members.sort((a, b) => a - b);
    return { members, ...layOutPart(members, edges, sides) };
  });
  const area = parts.reduce((sum, { width, height }) => sum + width * height, 0);
  const shelfWidth = Math.max(Math.sqrt(area), ...parts.map(({ width }) => width));
  let [x, y, shelfHeight] = [0, 0, 0];
  for (const part of parts.sort((a, b) => b.width - a.width)) {
    if (x + part.width > shelfWidth) [x, y, shelfHeight] = [0, y + shelfHeight, 0];
    /** @param {Item} item */
    const place = (item) => ({ x: x + item.column, y: y + item.y });
    part.members.forEach((node, at) => (points[node] = place(part.items[at])));
    for (const [key, chain] of part.chains) bends.set(key, chain.map(place));
    x += part.width;
    shelfHeight = Math.max(shelfHeight, part.height);
  }
}

/** @param {number[]} members In rising order. @param {Edge[]} allEdges @param {number[]} allSides */
function layOutPart(members, allEdges, allSides) {
  const local = new Map(members.map((node, at) => [node, at]));
  const edges = allEdges
    .filter(([tail]) => local.has(tail))
    .map((edge) => /** @type {Edge} */ (edge.map((node) => local.get(node))));
  const sides = members.map((node) => allSides[node]);
  const layers = assignLayers(sides, edges);
  const columns = Array.from({ length: Math.max(...layers) + 1 }, () => /** @type {Item[]} */ ([]));
  /** @param {number} column @param {number} room */
  const add = (column, room) => {
    /** @type {Item} */
    const item = { column, room, left: [], right: [], y: 0 };
    columns[column].push(item);
    return item;
  };
  const items = layers.map((layer) => add(layer, 1));

  const links = new Map(edges.map(([a, b]) => [pair(members[a], members[b]), layers[a] < layers[b] ? [a, b] : [b, a]]));
  const bendCount = [...links.values()].reduce((sum, [a, b]) => sum + Math.max(0, layers[b] - layers[a] - 1), 0);
  const dense = bendCount > MOST_BENDS;
  /** @type {Map<string, Item[]>} */
  const chains = new Map();
  for (const [key, [a, b]] of links) {
    if (layers[a] === layers[b]) continue;
    /** @type {Item[]} */
    const between = [];
    for (let column = layers[a] + 1; !dense && column < layers[b]; column++) between.push(add(column, BEND_ROOM));
    [items[a], ...between].forEach((item, at) => {
      const next = between[at] ?? items[b];
      item.right.push(next);
      next.left.push(item);
    });
    if (between.length) chains.set(key, a < b ? between : between.reverse());
  }

  const ordered = untangle(columns.filter((column) => column.length));
  const height = straighten(ordered, dense);
  return { items, chains, height, width: dense ? widen(ordered, members.length) : columns.length };
}

/**
 * Staggers each crowded column over several, and returns the new width.
 * @param {Item[][]} columns @param {number} count
 */
function widen(columns, count) {
  let width = 0;
  for (const column of columns) {
    const strands = Math.ceil(column.length / Math.sqrt(count));
    column.forEach((item, at) => (item.column = width + (at % strands)));
    width += strands;
  }
  return width;
}

/**
 * Free sources go to the left of the fixed nodes, free sinks to the right, and the rest among their neighbours.
 * @param {Layout} layout @param {NodeSpec[]} nodes @param {number[]} core @param {number[][]} neighbours
 * @param {number[]} sides
 */
function placeAroundFixed({ points }, nodes, core, neighbours, sides) {
  const fixed = core.filter((node) => nodes[node].at);
  for (const node of fixed) [points[node].x, points[node].y] = nodes[node].at ?? [0, 0];
  const taken = fixed.map((node) => points[node]);
  normalise(taken, "x");
  normalise(taken, "y");

  const gap = 1 / (Math.sqrt(core.length) + 1);
  const placed = new Set(fixed);
  for (const node of reach(neighbours, [fixed, ...core.map((node) => [node])]).flat()) {
    if (placed.has(node)) continue;
    const near = neighbours[node].filter((other) => placed.has(other)).map((other) => points[other]);
    /** @param {"x" | "y"} axis */
    const mean = (axis) => near.reduce((sum, point) => sum + point[axis], 0) / near.length;
    const wish = near.length ? { x: mean("x"), y: mean("y") } : { x: 0.5, y: 1 + gap };
    if (sides[node]) wish.x = 0.5 + sides[node] * (0.5 + gap);
    const point = { ...wish };
    for (let turn = 1; taken.some(({ x, y }) => Math.hypot(x - point.x, y - point.y) < gap * 0.8); turn++) {
      const radius = gap * 0.4 * Math.sqrt(turn);
      point.x = wish.x + radius * Math.cos(turn * 2.4);
      point.y = wish.y + radius * Math.sin(turn * 2.4);
    }
    taken.push((points[node] = point));
    placed.add(node);
  }
}
