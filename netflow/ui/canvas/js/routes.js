/** The curve of each arc, from the edge of its tail to the edge of its head. */
import { bezier, bow, distance, distanceToCurve, distanceToSegment, leave, rounded, through } from "./curves.js";
import { pair } from "./layout.js";
import { covers } from "./shapes.js";
import { coexist } from "./measure-frames.js";
import { Tracks } from "./tracks.js";

/**
 * @import {Point} from "./curves.js"
 * @import {Graph} from "./layout.js"
 * @import {Needs} from "./measure-frames.js"
 * @import {Placement} from "./placement.js"
 */

export const OUTER_LANE = 24;
export const LOOP_HEIGHT = 32;
const LANE = 30;
const WIDEST_BUNDLE = 110;
const CLEARANCE = 9;
const MOST_DODGING = 100_000; // nodes times arcs
const MOST_ARCS_KEPT_APART = 200;
const PRICE_OF_SHARING = 12; // for each unit of length, against the square of how far an arc cuts into a node's room
const ADDED = 1e6; // longer than any arc
const PRICE_OF_HITTING = 1000;
const DODGES = [0, ...[15, 30, 45, 60, 75, 90, 120, 7, 22, 37, 52, 67, 82, 105].flatMap((far) => [far, -far])];

/**
 * @param {Graph} graph
 * @param {Needs} needs
 * @param {Placement} placement
 * @returns {(Point[] | undefined)[]} Nothing for an arc that this view never shows.
 */
export function route({ nodes, arcs }, needs, placement) {
  const { points, bends, outer, radius } = placement;
  const dodging = nodes.length * arcs.length <= MOST_DODGING;
  /** @type {(Point[] | undefined)[]} */
  const curves = arcs.map(() => undefined);
  /** @type {Map<string, number[]>} */
  const bundles = new Map();
  arcs.forEach(({ tail, head }, arc) => {
    if (!coexist(needs.arcs[arc], needs.arcs[arc])) return;
    if (outer.includes(arc)) curves[arc] = around(points[tail], points[head], outer.indexOf(arc), placement);
    else bundles.set(pair(tail, head), [...(bundles.get(pair(tail, head)) ?? []), arc]);
  });

  const tracks = arcs.length <= MOST_ARCS_KEPT_APART ? new Tracks() : undefined;
  curves.forEach((curve, arc) => curve && tracks?.add(curve, needs.arcs[arc]));
  // Those that come first stay straight: the network's own arcs before a method's, and short ones before long.
  /** @param {number[]} bundle */
  const rank = ([arc]) => {
    const { tail, head, aside } = arcs[arc];
    return (aside || nodes[tail].aside || nodes[head].aside ? ADDED : 0) + distance(points[tail], points[head]);
  };

  for (const [key, bundle] of [...bundles].sort(([, one], [, other]) => rank(one) - rank(other))) {
    const [low, high] = key.split(" ").map(Number);
    const lanes = assignLanes(bundle, needs);
    const last = Math.max(...lanes);
    if (low === high) {
      bundle.forEach((arc, at) => (curves[arc] = loop(points[low], radius, lanes[at])));
      continue;
    }
    const passing = bends.get(key);
    const spine = passing ? through([points[low], ...passing, points[high]]) : [points[low], points[high]];
    const gap = Math.min(LANE, WIDEST_BUNDLE / (last || 1), distance(points[low], points[high]) / 2.5);
    /** @param {number} node */
    const inTheWay = (node) =>
      node !== low && node !== high && bundle.some((arc) => coexist(needs.arcs[arc], needs.nodes[node]));
    const obstacles = dodging && !passing ? points.filter((_, node) => inTheWay(node)) : [];
    const wanted = radius + CLEARANCE + (gap * last) / 2;
    const near = obstacles.filter((point) => distanceToSegment(point, spine[0], spine[1]) < wanted + 120);
    /** @param {number} dodge */
    const strands = (dodge) => lanes.map((lane) => bow(spine, dodge + (lane - last / 2) * gap));
    const dodge = leastDodge(spine, placement, (curve, dodge) => {
      const inNodes = near
        .map((point) => Math.max(0, wanted - distanceToCurve(point, curve)))
        .map((cut) => cut ** 2 + (cut > CLEARANCE - 1 ? PRICE_OF_HITTING : 0));
      const onArcs = tracks
        ? strands(dodge).map((strand, at) => tracks.shared(strand, needs.arcs[bundle[at]], rank(bundle) >= ADDED))
        : [];
      const passed =
        passing && dodge
          ? points.filter((point, node) => inTheWay(node) && distanceToCurve(point, curve) < wanted)
          : [];
      return passed.length ? Infinity : sum(inNodes) + PRICE_OF_SHARING * sum(onArcs);
    });
    strands(dodge).forEach((curve, at) => {
      const arc = bundle[at];
      curves[arc] = arcs[arc].tail === low ? curve : curve.toReversed();
      tracks?.add(curve, needs.arcs[arc]);
    });
  }

  /** @param {Point[]} curve @param {number} node */
  const trim = (curve, node) => {
    const shapes = needs.nodes[node].shapes.size ? [...needs.nodes[node].shapes] : ["ordinary"];
    const centre = points[node];
    return leave(curve, ({ x, y }) =>
      shapes.some((s) => covers(s, radius + 1.5, { x: x - centre.x, y: y - centre.y })),
    );
  };
  return curves.map((curve, arc) => curve && trim(trim(curve, arcs[arc].tail).toReversed(), arcs[arc].head).reverse());
}

/** How many times an arc still runs through a node. @param {Graph} graph @param {{needs: Needs, placement: Placement, curves: (Point[] | undefined)[]}} geometry */
export function countBlocked({ arcs }, { needs, placement: { points, radius }, curves }) {
  const blocking = arcs.flatMap(({ tail, head }, arc) => {
    const curve = curves[arc];
    const others = points.filter(
      (_, node) => node !== tail && node !== head && coexist(needs.arcs[arc], needs.nodes[node]),
    );
    return curve ? others.filter((point) => distanceToCurve(point, curve) < radius + 3) : [];
  });
  return blocking.length;
}

/** Arcs between the same two nodes share a lane only if they never show together. @param {number[]} bundle @param {Needs} needs */
function assignLanes(bundle, needs) {
  /** @type {number[]} */
  const lanes = [];
  for (const arc of bundle) {
    const taken = new Set(lanes.filter((_, at) => coexist(needs.arcs[arc], needs.arcs[bundle[at]])));
    let lane = 0;
    while (taken.has(lane)) lane++;
    lanes.push(lane);
  }
  return lanes;
}

/** @param {number[]} values */
const sum = (values) => values.reduce((total, value) => total + value, 0);

/**
 * The smallest bow that takes an arc clear of nodes and of other arcs, or failing that the clearest.
 * @param {Point[]} spine @param {Placement} placement @param {(curve: Point[], dodge: number) => number} overlapOf
 */
function leastDodge(spine, { width, height }, overlapOf) {
  let best = { dodge: 0, overlap: Infinity };
  for (const dodge of DODGES) {
    const curve = bow(spine, dodge);
    if (dodge && curve.some(({ x, y }) => x < 4 || y < 4 || x > width - 4 || y > height - 4)) continue;
    const overlap = overlapOf(curve, dodge);
    if (overlap < best.overlap) best = { dodge, overlap };
    if (overlap === 0) break;
  }
  return best.dodge;
}

/** @param {Point} node @param {number} radius @param {number} lane */
function loop(node, radius, lane) {
  const rise = (radius + LOOP_HEIGHT + lane * 20) / 0.75;
  const spread = 68 + lane * 30;
  return bezier(node, { x: node.x + spread, y: node.y - rise }, { x: node.x - spread, y: node.y - rise }, node);
}

/** Over the top of everything, from right to left. @param {Point} tail @param {Point} head @param {number} lane @param {Placement} placement */
function around(tail, head, lane, { points, radius, top }) {
  const y = top - (lane + 1) * OUTER_LANE + 8;
  /** @param {Point} end @param {number} way */
  const climb = (end, way) => {
    const blocked = points.some((point) => point.y < end.y && Math.abs(point.x - end.x) < radius + CLEARANCE);
    const x = end.x + way * (radius + 20 + lane * 6);
    const corner = { x: blocked ? x : end.x, y };
    return blocked ? [end, { x, y: end.y }, corner] : [end, corner];
  };
  return rounded([...climb(tail, 1), ...climb(head, -1).reverse()], 36);
}
