/** The arcs drawn so far, so that the next one can keep from running along them. */
import { distance } from "./curves.js";
import { coexist } from "./measure-frames.js";

/**
 * @import {Point} from "./curves.js"
 * @import {Life} from "./measure-frames.js"
 * @typedef {Point & {dx: number, dy: number}} Spot A point of a curve, with the unit direction there.
 */

const STEP = 4;
const NEAR = 7;
const AT_NODE = 36; // Arcs must meet at their nodes.
const FLAT = 0.12; // The sine of the widest angle that looks like running along, not crossing.
const FLAT_IF_ADDED = 0.4; // An arc that a method added gives way sooner.
const HARMLESS = 30;

export class Tracks {
  /** @type {Map<number, {spot: Spot, life: Life}[]>} */
  #cells = new Map();

  /** @param {Point[]} curve @param {Life} life */
  add(curve, life) {
    for (const spot of spots(curve)) {
      const key = cell(spot.x, spot.y);
      this.#cells.set(key, [...(this.#cells.get(key) ?? []), { spot, life }]);
    }
  }

  /** How far the curve runs along others, beyond what a crossing takes. @param {Point[]} curve @param {Life} life @param {boolean} isAdded */
  shared(curve, life, isAdded) {
    /** @type {Map<Life, number>} Each arc has a life of its own. */
    const lengths = new Map();
    for (const spot of spots(curve)) {
      const beside = new Set();
      for (const x of [spot.x - NEAR, spot.x + NEAR]) {
        for (const y of [spot.y - NEAR, spot.y + NEAR]) {
          for (const other of this.#cells.get(cell(x, y)) ?? []) {
            const isFlat =
              Math.abs(spot.dx * other.spot.dy - spot.dy * other.spot.dx) < (isAdded ? FLAT_IF_ADDED : FLAT);
            if (isFlat && distance(spot, other.spot) < NEAR && coexist(life, other.life)) beside.add(other.life);
          }
        }
      }
      for (const other of beside) lengths.set(other, (lengths.get(other) ?? 0) + STEP);
    }
    return [...lengths.values()].reduce((sum, length) => sum + Math.max(0, length - HARMLESS), 0);
  }
}

/** @param {number} x @param {number} y */
const cell = (x, y) => Math.floor(x / (2 * NEAR)) * 65536 + Math.floor(y / (2 * NEAR));

/** Evenly spaced points, but none near the ends. @param {Point[]} curve @returns {Spot[]} */
function spots(curve) {
  const found = [];
  let far = 0;
  for (let at = 1; at < curve.length; at++) {
    const [from, to] = [curve[at - 1], curve[at]];
    const piece = distance(from, to);
    const [dx, dy] = [(to.x - from.x) / piece, (to.y - from.y) / piece];
    for (; far < piece; far += STEP) found.push({ x: from.x + dx * far, y: from.y + dy * far, dx, dy });
    far -= piece;
  }
  return found.filter(
    (spot) => distance(spot, curve[0]) > AT_NODE && distance(spot, curve[curve.length - 1]) > AT_NODE,
  );
}
