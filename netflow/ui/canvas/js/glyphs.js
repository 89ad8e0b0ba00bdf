/** One node, one arc or one highlight as SVG. The drawing and the legend are both made of these. */
import { along, distance, leave, length, pathData } from "./curves.js";
import { set, svg } from "./dom.js";
import { outline } from "./shapes.js";

/**
 * @import {Point} from "./curves.js"
 * @import {ArcLook} from "./timeline.js"
 */

const CHEVRON_GAP = 26;

/** @type {Record<string, string>} So that colour is never the only signal. A plus or minus would read as more or less flow. */
const SIGNS = {
  entering: "M-4 0.3l2.8 2.9l5.2 -6",
  leaving: "M-2.4 -2.4h4.8v4.8h-4.8zM-0.8 -0.8h1.6v1.6h-1.6z",
  failed: "M-3.3 -3.3l6.6 6.6M-3.3 3.3l6.6 -6.6",
  proof: "M-2.2 -4v8M2.2 -4v8",
};

/** @type {Record<string, {x: number, y: number, plate: string, ink: string}>} `x` and `y` are in radii of the node. */
const BADGES = {
  closed: { x: 0.85, y: -0.8, plate: outline("ordinary", 7), ink: "M-2.8 -2.8l5.6 5.6M-2.8 2.8l5.6 -5.6" },
  short: { x: 0.85, y: -0.8, plate: "M0 -8.5L9 7H-9z", ink: "M0 -3v3.6M0 4v0.1" },
  stock: { x: -0.85, y: -0.8, plate: "M-7 -6.5h14v13h-14z", ink: "M-4 -2.8h8M-1.5 1h3" },
};

/** @param {Point} point */
export const moveTo = ({ x, y }) => `translate(${x.toFixed(1)} ${y.toFixed(1)})`;

/** @param {string} style @param {number} share Of the largest flow, from 0 to 1. @param {boolean} [inSeries] */
export function arcWidth(style, share, inSeries) {
  if (style === "faded") return 1.2;
  if (style === "thin-upper") return 3.4;
  if (style === "artificial") return 5.5;
  if (style === "tree" && !inSeries) return 7 + 2 * share;
  const width = share > 0 ? 2.6 + 6.4 * share ** 0.75 : 1.7;
  return Math.max(width, { tree: 3.6, upper: 5 }[style] ?? 0) * (style === "lower" || style === "auxiliary" ? 0.8 : 1);
}

export class ArcGlyph {
  line = svg("path", { class: "line" });
  core = svg("path", { class: "core" });
  head = svg("path", { class: "head" });
  element = svg("g", { class: "arc" }, this.line, this.core, this.head);
  width = 0;

  /**
   * @param {Point[]} curve From tail to head.
   * @param {Pick<ArcLook, "flow" | "style" | "series" | "reverse">} look
   * @param {number} mostFlow
   * @param {boolean} [undirected]
   */
  show(curve, { flow, style, series, reverse }, mostFlow, undirected) {
    this.width = arcWidth(style, flow ? Math.abs(flow) / mostFlow : 0, series >= 0);
    const turned = reverse !== Boolean(undirected && flow < 0);
    const backwards = turned ? curve : curve.toReversed();
    const tip = backwards[0];
    const size = undirected && !flow ? 0 : Math.min(8.5 + this.width * 1.05, length(curve) * 0.6);
    const shaft = size ? leave(backwards, (point) => distance(point, tip) < size - 1).toReversed() : curve;
    const base = shaft[shaft.length - 1];
    const wing = (3.6 + this.width * 0.62) / (distance(base, tip) || 1);
    const wings = [wing, -wing].map((k) => ({ x: base.x + (tip.y - base.y) * k, y: base.y - (tip.x - base.x) * k }));
    const d = pathData(shaft);
    set(this.line, { d, "stroke-width": this.width.toFixed(1) });
    set(this.core, { d, "stroke-width": Math.max(1.5, this.width * (style === "upper" ? 0.36 : 0.48)).toFixed(1) });
    set(this.head, { d: size ? `${pathData([tip, ...wings])}z` : null });
    set(this.element, {
      "data-style": style,
      "data-series": series >= 0 && series,
      "data-moving": flow !== 0 && style !== "faded" && (flow < 0 && !undirected ? "back" : "on"),
    });
  }
}

/** The glow behind a highlighted arc. @param {Point[]} curve @param {string} mark @param {number} width */
export function halo(curve, mark, width) {
  return svg("path", { class: "halo", "data-mark": mark, d: pathData(curve), "stroke-width": width });
}

/** Arrows along a curve, in the direction of travel. @param {Point[]} curve @param {number} size
 * @param {(spot: Point) => boolean} isClear Those that would be half hidden are left out, unless all would be. */
export function chevrons(curve, size, isClear = () => true) {
  const total = length(curve);
  const count = Math.max(1, Math.floor((total - 24) / (CHEVRON_GAP * size)));
  const [back, out] = [5 * size, 5.5 * size];
  const spots = Array.from({ length: count }, (_, at) =>
    along(curve, total / 2 + (at - (count - 1) / 2) * CHEVRON_GAP * size + back / 2),
  );
  const d = (spots.some(isClear) ? spots.filter(isClear) : spots)
    .map(({ x, y, dx, dy }) => {
      const [left, right] = [out, -out].map((side) => ({ x: x - dx * back - dy * side, y: y - dy * back + dx * side }));
      return pathData([left, { x, y }, right]);
    })
    .join("");
  const layers = [svg("path", { d, "stroke-width": 5 * size }), svg("path", { d, "stroke-width": 2.4 * size })];
  return svg("g", { class: "chevrons" }, ...layers);
}

/** The badge of a mark, if it has one. @param {string} mark @param {() => Point} where @param {number} size */
export function sign(mark, where, size) {
  if (!SIGNS[mark]) return [];
  const attributes = { class: "sign", "data-mark": mark, transform: `${moveTo(where())} scale(${size})` };
  return [svg("g", attributes, svg("circle", { r: 8.5 }), svg("path", { d: SIGNS[mark] }))];
}

/** A sign at a corner of a node. @param {string} name @param {number} radius 0 centres it. */
export function badge(name, radius) {
  const { x, y, plate, ink } = BADGES[name];
  const attributes = { class: "badge", "data-badge": name, transform: moveTo({ x: x * radius, y: y * radius }) };
  return svg("g", attributes, svg("path", { d: plate }), svg("path", { d: ink }));
}

/** A bar that is filled from the left. @param {number} fullness From 0 to 1. @param {number} half Of its width. @param {number} y */
export function gauge(fullness, half, y) {
  const bar = (/** @type {number} */ part) =>
    svg("rect", { x: -half, y: y - 3.5, width: (2 * half * Math.min(part, 1)).toFixed(1), height: 7, rx: 1.5 });
  return svg("g", { class: "gauge", "data-full": fullness >= 1 }, bar(1), bar(fullness));
}

/** The ring round a highlighted node. @param {Point} point @param {string} shape @param {number} radius @param {string} mark */
export function ring(point, shape, radius, mark) {
  return svg("path", { class: "ring", "data-mark": mark, transform: moveTo(point), d: outline(shape, radius) });
}
