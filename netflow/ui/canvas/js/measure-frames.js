/** Looks through all frames at once, so that room can be kept for the largest of everything and nothing ever moves. */

/**
 * @import {Timeline} from "./timeline.js"
 * @import {Room, Ruler} from "./text.js"
 * @typedef {{first: number, last: number}} Life The frames between which something may show; none if first > last.
 * @typedef {Life & {names: Set<string>, shapes: Set<string>, notes: Room}} NodeNeeds
 * @typedef {Life & {labelWidth: number, labelHeight: number}} ArcNeeds
 * @typedef {{nodes: NodeNeeds[], arcs: ArcNeeds[]}} Needs What one view needs room for.
 * @typedef {{views: Needs[], mostFlow: number, used: Set<string>}} FrameExtents `used` holds the likes of "style tree".
 */

/** @param {Life} one @param {Life} other */
export function coexist(one, other) {
  return Math.max(one.first, other.first) <= Math.min(one.last, other.last);
}

/** @param {Timeline} timeline @param {Ruler} ruler @returns {FrameExtents} */
export function measureFrames(timeline, ruler) {
  const { scene } = timeline;
  const never = { first: Infinity, last: -1 };
  /** @type {Needs[]} */
  const views = scene.views.map(() => ({
    nodes: scene.nodes.map(() => ({ ...never, names: new Set(), shapes: new Set(), notes: ruler.note("") })),
    arcs: scene.arcs.map(() => ({ ...never, labelWidth: 0, labelHeight: 0 })),
  }));
  const used = new Set(["shape ordinary", "style plain"]);
  let mostFlow = 0;

  timeline.scan((channel) => {
    const [kind, view, property] = channel.split(".");
    if (kind !== "node" && kind !== "arc") return undefined;
    const { nodes, arcs } = views[Number(view)];
    switch (property) {
      case "hidden":
        return (index, hidden, step) => {
          const life = (kind === "node" ? nodes : arcs)[index];
          if (!hidden) life.first = Math.min(life.first, step);
          life.last = hidden ? step - 1 : Infinity;
        };
      case "name":
        return (index, name) => nodes[index].names.add(name);
      case "note":
        return (index, note) => (nodes[index].notes = largest([nodes[index].notes, ruler.note(note)]));
      case "label":
        return (index, label) => {
          const [arc, { labelWidth, labelHeight }] = [arcs[index], ruler.label(label)];
          arc.labelWidth = Math.max(arc.labelWidth, labelWidth);
          arc.labelHeight = Math.max(arc.labelHeight, labelHeight);
        };
      case "flow":
        return (_, flow) => (mostFlow = Math.max(mostFlow, Math.abs(flow)));
      case "style":
        return (_, style) => used.add(`style ${style}`);
      case "fullness":
        return (_, fullness) => fullness >= 0 && used.add("fullness true");
      case "badges":
        return (_, /** @type {string[]} */ badges) => badges.forEach((badge) => used.add(`badge ${badge}`));
      case "shape":
        return (index, shape) => {
          nodes[index].shapes.add(shape);
          used.add(`shape ${shape}`);
        };
      default:
        return undefined;
    }
  });

  for (const { marks = [] } of scene.frames) for (const [mark] of marks) used.add(`mark ${mark}`);
  for (const { nodes, arcs } of views) {
    scene.arcs.forEach(({ tail, head }, index) => {
      arcs[index].first = Math.max(arcs[index].first, nodes[tail].first, nodes[head].first);
      arcs[index].last = Math.min(arcs[index].last, nodes[tail].last, nodes[head].last);
    });
  }
  return { views: scene.sideBySide ? alike(views) : views, mostFlow, used };
}

/**
 * The same needs for all panes, so that an arc has the same curve and its label the same place in each. Each thing
 * takes its life from the last pane that shows it, as a first pane may go back to the start for its last frame.
 * @param {Needs[]} views
 */
function alike(views) {
  /** @param {Life[]} lives */
  const lifeOf = (lives) => {
    const { first, last } = lives.findLast((life) => coexist(life, life)) ?? lives[0];
    return { first, last };
  };
  const nodes = views[0].nodes.map((_, node) => {
    const all = views.map((view) => view.nodes[node]);
    return { ...roomForAll(all), ...lifeOf(all) };
  });
  const arcs = views[0].arcs.map((_, arc) => {
    const all = views.map((view) => view.arcs[arc]);
    const labelWidth = Math.max(...all.map((each) => each.labelWidth));
    return { labelWidth, labelHeight: Math.max(...all.map((each) => each.labelHeight)), ...lifeOf(all) };
  });
  return views.map(() => ({ nodes, arcs }));
}

/** @param {Room[]} rooms @returns {Room} */
function largest(rooms) {
  return { width: Math.max(...rooms.map(({ width }) => width)), lines: Math.max(...rooms.map(({ lines }) => lines)) };
}

/** What one node needs in several views together. @param {NodeNeeds[]} all @returns {NodeNeeds} */
export function roomForAll(all) {
  return {
    first: Math.min(...all.map(({ first }) => first)),
    last: Math.max(...all.map(({ last }) => last)),
    names: new Set(all.flatMap(({ names }) => [...names])),
    shapes: new Set(all.flatMap(({ shapes }) => [...shapes])),
    notes: largest(all.map(({ notes }) => notes)),
  };
}
