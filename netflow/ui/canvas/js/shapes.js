/** The outlines of nodes, centred on the origin. */

/** @import {Point} from "./curves.js" */

const HALF_HEIGHT = 1.25; // of a half-circle, in radii, so that it holds as much text as a circle
const FLAT = 0.7; // from a half-circle's centre to its flat side
const ROUND = 0.85; // and to its round side

/** SVG path data. @param {string} shape @param {number} r */
export function outline(shape, r) {
  /** @param {number} half */
  const box = (half) => `M${-half} ${-half}H${half}V${half}H${-half}z`;
  /** @param {number} way */
  const halfCircle = (way) => {
    const [x, y] = [way * r * FLAT, r * HALF_HEIGHT];
    return `M${x} ${-y}A${r * (FLAT + ROUND)} ${y} 0 0 ${way > 0 ? 0 : 1} ${x} ${y}z`;
  };
  switch (shape) {
    case "source":
      return `M${-r * 0.92} ${-r * 0.92}H${r * 0.5}L${r * 1.12} 0L${r * 0.5} ${r * 0.92}H${-r * 0.92}z`;
    case "sink":
      return box(r * 0.96) + box(r * 0.96 - 3.5);
    case "split":
      return halfCircle(1);
    case "assembly":
      return halfCircle(-1);
    default:
      return `M${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0z`;
  }
}

/** How far a node of any of these shapes reaches above and below its centre. @param {Set<string>} shapes @param {number} r */
export function halfHeight(shapes, r) {
  return shapes.has("split") || shapes.has("assembly") ? r * HALF_HEIGHT : r;
}

/** Whether a point, measured from the node's centre, lies in the shape. @param {string} shape @param {number} r @param {Point} point */
export function covers(shape, r, { x, y }) {
  switch (shape) {
    case "source":
      return x >= -r * 0.92 && Math.abs(y) <= Math.min(r * 0.92, (r * 1.12 - x) * 1.48);
    case "sink":
      return Math.max(Math.abs(x), Math.abs(y)) <= r * 0.96;
    case "split":
    case "assembly": {
      const depth = r * FLAT + (shape === "split" ? -x : x);
      return depth >= 0 && Math.hypot(depth / (FLAT + ROUND), y / HALF_HEIGHT) <= r;
    }
    default:
      return Math.hypot(x, y) <= r;
  }
}
