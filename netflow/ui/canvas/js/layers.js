/** Gives each node of a connected graph a column, so that arcs run from left to right. */

/** @typedef {[tail: number, head: number]} Edge */

/** @param {number} count @param {Edge[]} edges @returns {number[][]} */
export function successors(count, edges) {
  const lists = Array.from({ length: count }, () => /** @type {number[]} */ ([]));
  for (const [tail, head] of edges) lists[tail].push(head);
  return lists;
}

/** @param {Edge[]} edges @returns {Edge[]} */
export function reversed(edges) {
  return edges.map(([tail, head]) => [head, tail]);
}

/**
 * Breadth-first search from each start that no earlier one reached.
 * @param {number[][]} next
 * @param {number[][]} starts Groups of nodes that start together.
 * @returns {number[][]} The nodes reached from each, in the order found.
 */
export function reach(next, starts) {
  const seen = new Uint8Array(next.length);
  /** @param {number} node */
  const isNew = (node) => !seen[node] && (seen[node] = 1);
  return starts
    .map((start) => {
      const found = start.filter(isNew);
      for (const node of found) found.push(...next[node].filter(isNew));
      return found;
    })
    .filter((found) => found.length);
}

/** The strong components in topological order, by Kosaraju's method. @param {number} count @param {Edge[]} edges */
function strongComponents(count, edges) {
  const next = successors(count, edges);
  const seen = new Uint8Array(count);
  const finished = [];
  for (let root = 0; root < count; root++) {
    const stack = seen[root] ? [] : [root];
    while (stack.length) {
      const node = stack[stack.length - 1];
      seen[node] = 1;
      const child = next[node].pop();
      if (child === undefined) finished.push(stack.splice(-1));
      else if (!seen[child]) stack.push(child);
    }
  }
  return reach(successors(count, reversed(edges)), finished.reverse());
}

/**
 * Longest-path layers. Within a cycle, the node nearer to a source comes first.
 * @param {number[]} sides For each node, -1 for a source, 1 for a sink, else 0.
 * @param {Edge[]} edges
 * @returns {number[]}
 */
export function assignLayers(sides, edges) {
  const count = sides.length;
  const nodes = [...sides.keys()];
  const entered = new Set(edges.map(([, head]) => head));
  const roots = nodes.filter((node) => sides[node] < 0 || !entered.has(node));
  const found = ranks(reach(successors(count, edges), [roots, ...nodes.map((node) => [node])]).flat());
  const order = strongComponents(count, edges).flatMap((part) =>
    part.sort((a, b) => sides[a] - sides[b] || found[a] - found[b]),
  );
  const rank = ranks(order);
  /** @type {Edge[]} */
  const forward = edges.map(([a, b]) => (rank[a] < rank[b] ? [a, b] : [b, a]));
  const next = successors(count, forward);
  const previous = successors(count, reversed(forward));

  const layer = nodes.map(() => 0);
  for (const node of order) for (const head of next[node]) layer[head] = Math.max(layer[head], layer[node] + 1);
  for (const node of order.toReversed()) {
    // Moving right shortens more arcs than it lengthens.
    const pulled = new Set(next[node]).size > new Set(previous[node]).size;
    if (pulled) layer[node] = Math.min(...next[node].map((head) => layer[head])) - 1;
  }

  // A very long graph would shrink to a thread; let neighbouring layers share a column instead.
  const last = Math.max(...layer);
  const most = Math.max(14, Math.round(1.4 * Math.sqrt(count)));
  return last <= most ? layer : layer.map((value) => Math.round((value * most) / last));
}

/** @param {number[]} order */
function ranks(order) {
  const rank = order.map(() => 0);
  order.forEach((node, at) => (rank[node] = at));
  return rank;
}
