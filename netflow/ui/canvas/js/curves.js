/** Curves as lists of points close enough together to look smooth. */

/** @typedef {{x: number, y: number}} Point */

const FINENESS = 7;

/** @param {Point} a @param {Point} b */
export const distance = (a, b) => Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);

/** @param {Point} a @param {Point} b @param {number} t @returns {Point} */
export const between = (a, b, t) => ({ x: a.x + (b.x - a.x) * t, y: a.y + (b.y - a.y) * t });

/** @param {Point} point @param {Point} a @param {Point} b */
export function distanceToSegment(point, a, b) {
  const t = ((point.x - a.x) * (b.x - a.x) + (point.y - a.y) * (b.y - a.y)) / (distance(a, b) ** 2 || 1);
  return distance(point, between(a, b, Math.max(0, Math.min(1, t))));
}

/** @param {Point} point @param {Point[]} curve */
export function distanceToCurve(point, curve) {
  let least = Infinity;
  for (let at = 1; at < curve.length; at++) least = Math.min(least, distanceToSegment(point, curve[at - 1], curve[at]));
  return least;
}

/** @param {Point[]} curve */
export function length(curve) {
  let total = 0;
  for (let at = 1; at < curve.length; at++) total += distance(curve[at - 1], curve[at]);
  return total;
}

/** A cubic Bézier curve. @param {Point} a @param {Point} b @param {Point} c @param {Point} d */
export function bezier(a, b, c, d) {
  const steps = Math.max(4, Math.min(32, Math.ceil(length([a, b, c, d]) / FINENESS)));
  return Array.from({ length: steps + 1 }, (_, step) => {
    const t = step / steps;
    const middle = between(b, c, t);
    return between(between(between(a, b, t), middle, t), between(middle, between(c, d, t), t), t);
  });
}

/** A smooth curve through points that run from left to right, or back, which never overshoots. @param {Point[]} points */
export function through(points) {
  const chords = points.slice(1).map((point, at) => (point.y - points[at].y) / (point.x - points[at].x || 1));
  const slopes = points.map((_, at) => {
    const [before, after] = [chords[at - 1], chords[at]];
    if (before === undefined || after === undefined) return (before ?? after) * 1.6;
    return before * after > 0 ? (2 * before * after) / (before + after) : 0;
  });
  const pieces = points.slice(1).flatMap((end, at) => {
    const start = points[at];
    const third = (end.x - start.x) / 3;
    const leaving = { x: start.x + third, y: start.y + third * slopes[at] };
    return bezier(start, leaving, { x: end.x - third, y: end.y - third * slopes[at + 1] }, end).slice(1);
  });
  return [points[0], ...pieces];
}

/** Straight lines with rounded corners. @param {Point[]} points @param {number} radius */
export function rounded(points, radius) {
  return points.flatMap((corner, at) => {
    if (at === 0 || at === points.length - 1) return [corner];
    const [from, to] = [points[at - 1], points[at + 1]].map((end) =>
      between(corner, end, Math.min(0.5, radius / (distance(corner, end) || 1))),
    );
    return bezier(from, between(from, corner, 0.6), between(to, corner, 0.6), to);
  });
}

/** The curve pushed sideways by `amount` in the middle, its ends staying put. @param {Point[]} curve @param {number} amount */
export function bow(curve, amount) {
  if (!amount) return curve;
  const [start, end] = [curve[0], curve[curve.length - 1]];
  const span = distance(start, end) || 1;
  const points = curve.length > 2 ? curve : bezier(start, between(start, end, 1 / 3), between(start, end, 2 / 3), end);
  const total = length(points) || 1;
  let gone = 0;
  return points.map((point, at) => {
    const t = (gone += at ? distance(points[at - 1], point) : 0) / total;
    const push = (4 * t * (1 - t) * amount) / span;
    return { x: point.x - (end.y - start.y) * push, y: point.y + (end.x - start.x) * push };
  });
}

/** The point at a distance along the curve, and the unit direction there. @param {Point[]} curve @param {number} far */
export function along(curve, far) {
  let at = 1;
  for (; at < curve.length - 1 && far > distance(curve[at - 1], curve[at]); at++) {
    far -= distance(curve[at - 1], curve[at]);
  }
  const [a, b] = [curve[at - 1], curve[at]];
  const piece = distance(a, b) || 1;
  const { x, y } = between(a, b, far / piece);
  return { x, y, dx: (b.x - a.x) / piece, dy: (b.y - a.y) / piece };
}

/** The curve without its start, up to where it leaves a region. @param {Point[]} curve @param {(point: Point) => boolean} covers */
export function leave(curve, covers) {
  const at = curve.findIndex((point) => !covers(point));
  if (at <= 0) return curve;
  let [inner, outer] = [curve[at - 1], curve[at]];
  while (distance(inner, outer) > 0.3) {
    const middle = between(inner, outer, 0.5);
    if (covers(middle)) inner = middle;
    else outer = middle;
  }
  return [inner, ...curve.slice(at)];
}

/** SVG path data. @param {Point[]} curve */
export function pathData(curve) {
  return `M${curve.map(({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L")}`;
}
