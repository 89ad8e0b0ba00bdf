/** Plans a view whose nodes have places of their own in each frame, such as a spanning tree drawn as a tree. */
import { Planner } from "./placement.js";

/**
 * @import {Graph} from "./layout.js"
 * @import {FrameExtents} from "./measure-frames.js"
 * @import {Ruler} from "./text.js"
 * @import {Looks} from "./timeline.js"
 */

/**
 * The frame's places and what shows in it. `key` changes when they do. Nothing if the view gives no places.
 * @param {Graph} graph @param {Looks} looks @param {FrameExtents} extents @param {number} view @param {Ruler} ruler
 */
export function ownPlaces(graph, looks, extents, view, ruler) {
  if (!graph.nodes.length || !looks.node(0).place?.length) return undefined;
  const nodes = graph.nodes.map((_, node) => ({ at: looks.node(node).place }));
  const hidden = graph.arcs.map((_, arc) => looks.arc(arc).hidden);
  const arcs = extents.views[view].arcs.map((needs, arc) => ({ ...needs, first: 0, last: hidden[arc] ? -1 : 0 }));
  const needs = { nodes: extents.views[view].nodes.map((node) => ({ ...node, first: 0 })), arcs };
  return {
    key: JSON.stringify([nodes, hidden]),
    plan: () => new Planner({ nodes, arcs: graph.arcs }, { ...extents, views: [needs] }, ruler),
  };
}
