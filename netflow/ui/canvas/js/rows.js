/** Orders the items of each column to avoid crossings, then gives them heights that keep arcs straight. */

/**
 * A node, or the point where a long arc passes a column.
 * @typedef {{column: number, room: number, left: Item[], right: Item[], y: number}} Item
 */

const SWEEPS = 8;
const EFFORT = 2400; // items, summed over the fresh starts

/** @param {Item[]} items */
const meanY = (items) => items.reduce((sum, { y }) => sum + y, 0) / items.length;

/** @param {Item[]} column */
function spread(column) {
  column.forEach((item, at) => (item.y = (at + 0.5) / column.length));
}

/** The crossings among the arcs of two items, with the first above the second. @param {Item} upper @param {Item} lower */
function crossingsOf(upper, lower) {
  let count = 0;
  for (const a of upper.left) for (const b of lower.left) count += Number(a.y > b.y);
  for (const a of upper.right) for (const b of lower.right) count += Number(a.y > b.y);
  return count;
}

/** @param {Item[][]} columns */
function crossings(columns) {
  let count = 0;
  for (const column of columns) {
    column.forEach((lower, at) => {
      for (let above = 0; above < at; above++) count += crossingsOf(column[above], lower);
    });
  }
  return count;
}

/** One barycentre sweep, then swaps of neighbours. @param {Item[][]} columns @param {boolean} rightwards */
function sweep(columns, rightwards) {
  for (const column of rightwards ? columns : columns.toReversed()) {
    for (const item of column) {
      const fixed = rightwards ? item.left : item.right;
      if (fixed.length) item.y = Math.round(meanY(fixed) * 1e9) / 1e9;
    }
    spread(column.sort((a, b) => a.y - b.y));
  }
  for (const column of columns) {
    for (let at = 1; at < column.length; at++) {
      const [upper, lower] = [column[at - 1], column[at]];
      if (crossingsOf(lower, upper) >= crossingsOf(upper, lower)) continue;
      [column[at - 1], column[at], upper.y, lower.y] = [lower, upper, lower.y, upper.y];
    }
  }
}

/** The order with the fewest crossings found; the given one, on a tie. @param {Item[][]} columns */
export function untangle(columns) {
  columns.forEach(spread);
  let best = columns.map((column) => [...column]);
  let fewest = crossings(columns);
  let seed = 1;
  const starts = Math.min(24, Math.ceil(EFFORT / columns.flat().length ** 1.3));
  for (let start = 0; start < starts && fewest > 0; start++) {
    for (let round = 0; round < SWEEPS; round++) {
      sweep(columns, round % 2 === 0);
      const count = crossings(columns);
      if (count < fewest) [best, fewest] = [columns.map((column) => [...column]), count];
    }
    for (const column of columns) {
      for (const item of column) item.y = seed = (seed * 48271) % 2147483647;
      spread(column.sort((a, b) => a.y - b.y));
    }
  }
  return best;
}

/**
 * Moves the items of a column as near to their wishes as order and room allow, by pooling adjacent violators.
 * @param {Item[]} column
 * @param {number[]} wishes
 * @param {number} height
 * @param {number} stretch Multiplies each item's room.
 */
function settle(column, wishes, height, stretch) {
  let taken = 0;
  const offsets = column.map(({ room }) => (taken += room * stretch) - (room * stretch) / 2);
  /** @type {{sum: number, size: number}[]} */
  const pools = [];
  wishes.forEach((wish, at) => {
    const pool = { sum: wish - offsets[at], size: 1 };
    for (let last = pools.at(-1); last && last.sum / last.size > pool.sum / pool.size; last = pools.at(-1)) {
      pool.sum += last.sum;
      pool.size += last.size;
      pools.pop();
    }
    pools.push(pool);
  });
  let at = 0;
  for (const { sum, size } of pools) {
    const shift = Math.max(0, Math.min(height - taken, sum / size));
    for (const end = at + size; at < end; at++) column[at].y = shift + offsets[at];
  }
}

/**
 * Sets each item's `y`, in rows from 0, and returns the height of the whole.
 * @param {Item[][]} columns
 * @param {boolean} fill Spread every column over the whole height, as a dense graph needs.
 */
export function straighten(columns, fill) {
  const rooms = columns.map((column) => column.reduce((sum, { room }) => sum + room, 0));
  const height = Math.max(...rooms);
  const stretches = rooms.map((room) => (fill ? height / room : Math.min(1.7, (height / room) ** 0.75)));
  for (const column of columns) column.forEach((item, at) => (item.y = ((at + 0.5) / column.length) * height));
  for (let round = 0; round < (fill ? 1 : 30); round++) {
    columns.forEach((column, at) => {
      const wishes = column.map((item) => meanY([item, ...item.left, ...item.right]));
      settle(column, wishes, height, stretches[at]);
    });
  }
  return height;
}
