/** Finds each label a place that it keeps in every frame, clear of nodes and of other labels. */
import { along, distance, length } from "./curves.js";
import { halfHeight } from "./shapes.js";
import { coexist } from "./measure-frames.js";

/**
 * @import {Point} from "./curves.js"
 * @import {ArcNeeds, Life, Needs} from "./measure-frames.js"
 * @import {Placement} from "./placement.js"
 * @typedef {{x: number, y: number, width: number, height: number}} Box Given by its centre.
 * @typedef {Box & {life: Life, cost: number, arc?: number}} Obstacle `cost` is the price of covering it.
 * @typedef {{life: Life, arc?: number, options: (Box & {cost: number, aside?: boolean})[], chosen?: Obstacle,
 *   price?: number}} Wish
 */

export const LABEL_PADDING = 4;
const CELL = 48;
const DOT_GAP = 9;
const [FEW_NODES, FEW_LABELS] = [60, 40];
const ELBOW_ROOM = 12;
const MISLEADING = 4; // A label that is off its own arc and on another seems to be that one's.
const FAIR_PRICE = 12;
const STOPS = [0.5, 0.44, 0.56, 0.38, 0.62, 0.32, 0.68, 0.26, 0.74, 0.2, 0.8, 0.14, 0.86];

/** Boxes, found by where they are. */
export class Board {
  /** @type {Map<number, Obstacle[]>} */
  #cells = new Map();

  /** @param {Obstacle} obstacle */
  add(obstacle) {
    for (const cell of this.#under(obstacle)) cell.push(obstacle);
    return obstacle;
  }

  /** @param {Obstacle} obstacle */
  remove(obstacle) {
    for (const cell of this.#under(obstacle)) cell.splice(cell.indexOf(obstacle), 1);
  }

  /** The price of putting a box here. A label may cover its own arc for nothing. @param {Box} box @param {Life} life @param {number} [arc] */
  price(box, life, arc) {
    const covered = new Set();
    let total = 0;
    for (const cell of this.#under(box)) {
      for (const other of cell) {
        if (Math.abs(other.x - box.x) * 2 >= other.width + box.width) continue;
        if (Math.abs(other.y - box.y) * 2 >= other.height + box.height) continue;
        if ((arc !== undefined && other.arc === arc) || covered.has(other) || !coexist(life, other.life)) continue;
        if (other.cost === Infinity) return Infinity;
        covered.add(other);
        total += other.cost;
      }
    }
    return total;
  }

  /** @param {Box} box */
  #under({ x, y, width, height }) {
    const cells = [];
    for (let column = Math.floor((x - width / 2) / CELL); column * CELL <= x + width / 2; column++) {
      for (let row = Math.floor((y - height / 2) / CELL); row * CELL <= y + height / 2; row++) {
        const key = column * 65536 + row;
        const cell = this.#cells.get(key) ?? [];
        this.#cells.set(key, cell);
        cells.push(cell);
      }
    }
    return cells;
  }
}

/**
 * @param {Needs} needs
 * @param {Placement} placement
 * @param {(Point[] | undefined)[]} curves
 * @param {boolean[]} minor For each arc, whether it and its label give way to the others.
 * @returns {{captions: (Box | undefined)[], labels: (Box | undefined)[], dropped: number, strain: number,
 *   board: Board}} `strain` tells how awkward the places in a small drawing are: about 1 for a label far from its arc.
 */
export function placeLabels(needs, placement, curves, minor) {
  const { points, radius, width, height } = placement;
  const board = new Board();
  const lengths = curves.map((curve) => (curve ? length(curve) : 0));
  // Keeping labels off other arcs is hopeless, and slow, in a dense drawing.
  const careful = lengths.reduce((sum, value) => sum + value, 0) < 60_000;
  needs.nodes.forEach((life, node) => {
    const size = { width: 2.24 * radius + 2, height: 2 * halfHeight(life.shapes, radius) + 2 };
    board.add({ ...points[node], ...size, life, cost: Infinity });
  });
  curves.forEach((curve, arc) => {
    if (!curve) return;
    const [life, weight] = [needs.arcs[arc], minor[arc] ? 0.25 : 1];
    board.add({ ...along(curve, lengths[arc] - 6), width: 12, height: 12, life, cost: 14 * weight });
    for (let far = 0; careful && far < lengths[arc]; far += DOT_GAP) {
      board.add({ ...along(curve, far), width: 6, height: 6, life, cost: 2 * weight, arc });
    }
  });

  /** @type {Wish[]} */
  const captions = needs.nodes.map((life, node) => ({
    life,
    options: captionOptions(node, placement, halfHeight(life.shapes, radius)),
  }));
  /** @type {Wish[]} */
  const labels = needs.arcs.map((life, arc) => ({ life, arc, options: labelOptions(curves[arc], life, radius) }));
  const order = [...labels.keys()].sort((a, b) => Number(minor[a]) - Number(minor[b]) || lengths[a] - lengths[b]);
  const wishes = [...captions, ...order.map((arc) => labels[arc])].filter(
    ({ life, options }) => options.length && coexist(life, life),
  );

  /** @param {Wish} wish */
  const choose = (wish) => {
    if (wish.chosen) board.remove(wish.chosen);
    let [best, lowest] = [/** @type {Box | undefined} */ (undefined), Infinity];
    for (const box of wish.options) {
      const outside =
        Math.min(box.x, width - box.x) * 2 < box.width || Math.min(box.y, height - box.y) * 2 < box.height;
      if (outside || box.cost >= lowest) continue;
      const cost = box.cost + board.price(box, wish.life, wish.arc) * (box.aside ? MISLEADING : 1);
      if (cost < lowest) [best, lowest] = [box, cost];
    }
    wish.chosen = best && board.add({ ...best, life: wish.life, cost: Infinity });
    wish.price = best && lowest;
  };
  /** Places all afresh, these before the rest, and returns those that found no room. @param {Wish[]} first */
  const placeAll = (first) => {
    for (const wish of wishes) wish.chosen = wish.chosen && void board.remove(wish.chosen);
    new Set([...first, ...wishes]).forEach(choose);
    if (careful) wishes.forEach(choose);
    return wishes.filter(({ chosen }) => !chosen);
  };
  const left = placeAll([]);
  // In a small drawing the others can often make way, unless that takes the room of one of them.
  if (left.length && wishes.length <= FEW_LABELS && placeAll(left).some((wish) => !left.includes(wish))) placeAll([]);

  const excess = wishes.reduce((sum, { price = 0 }) => sum + Math.max(0, price - FAIR_PRICE), 0);
  return {
    strain: wishes.length <= FEW_LABELS ? excess / Math.max(8, wishes.length / 2) : 0,
    captions: captions.map(({ chosen }) => chosen),
    labels: labels.map(({ chosen }) => chosen),
    dropped: wishes.filter(({ chosen, arc }) => !chosen && (arc === undefined || !minor[arc])).length,
    board,
  };
}

/** Under the node if possible, else over or beside it. @param {number} index @param {Placement} placement @param {number} half */
function captionOptions(index, { points, captions, flanks, radius }, half) {
  const [node, { width, height }] = [points[index], captions[index]];
  if (!height) return [];
  const [across, down] = [1.12 * radius + 3 + width / 2, half + 2 + height / 2];
  /** A name that is near another node could be taken for that node's. @param {number} x @param {number} y */
  const misleads = (x, y) =>
    points.length <= FEW_NODES &&
    points.some(
      (other) =>
        other !== node &&
        Math.abs(other.x - node.x - x) < width / 2 + radius + ELBOW_ROOM &&
        Math.abs(other.y - node.y - y) < height / 2 + radius + ELBOW_ROOM,
    );
  return [
    [0, down, 0],
    [0, -down, 2.5],
    [-across, 0, flanks[index] < 0 ? -9 : 3.5],
    [across, 0, flanks[index] > 0 ? -9 : 3.5],
    [-width / 2, down, 5],
    [width / 2, down, 5],
    [-width / 2, -down, 7],
    [width / 2, -down, 7],
  ].map(([x, y, cost]) => ({ x: node.x + x, y: node.y + y, width, height, cost: cost + (misleads(x, y) ? 20 : 0) }));
}

/** On the arc, near its middle, else beside it: past the nodes at its ends, if it is that short. @param {Point[] | undefined} curve @param {ArcNeeds} needs @param {number} radius */
function labelOptions(curve, { labelWidth, labelHeight }, radius) {
  if (!curve || !labelWidth) return [];
  const [width, height, total] = [labelWidth + 2 * LABEL_PADDING + 2, labelHeight + 2, length(curve)];
  return STOPS.flatMap((stop) => {
    const { x, y, dx, dy } = along(curve, total * stop);
    const hidden = Math.min(width / (Math.abs(dx) || 1e-9), height / (Math.abs(dy) || 1e-9));
    const aside = (Math.abs(dy) * width + Math.abs(dx) * height) / 2 + 3;
    const cost = Math.abs(stop - 0.5) * 8;
    const cramped = total - hidden < 44 || distance(curve[0], curve[curve.length - 1]) < 36; // short, or a loop
    /** @param {number} far @param {number} price */
    const beside = (far, price) => [
      { x: x + dy * far, y: y - dx * far, width, height, cost: cost + price, aside: true },
      { x: x - dy * far, y: y + dx * far, width, height, cost: cost + price + 0.5, aside: true },
    ];
    return [
      { x, y, width, height, cost: cost + (cramped ? 12 : 0) },
      ...beside(aside, 5 + aside / 8),
      ...(cramped ? beside(aside + radius - 1, 22) : []),
    ];
  });
}
