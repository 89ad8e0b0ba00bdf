/**
 * The network being edited: the rows of the JSON document, each with an `id` that outlasts edits.
 * Numbers stay text, so that no float comes between what was typed and the exact value.
 */
import { changesOf, savedScenarios } from "./editor-scenarios.js";

/**
 * @typedef {Record<string, any>} Row An arc's `own` holds commodities' own costs, by their ids. A node's `meant` says
 *   that it is to be a split or an assembly node, which the document can only say once it has arcs.
 * @typedef {{about: Row, nodes: Row[], arcs: Row[], commodities: Row[], amounts: Row[]}} Doc
 * @typedef {"nodes" | "arcs" | "commodities" | "amounts"} Kind
 * @typedef {"split" | "assembly"} Sharing
 */

/** Something that the editor can't take, in words for the user. */
export class Refusal extends Error {}

export const SHARING = /** @type {const} */ ({
  split: { share: "ratio", end: "from", other: "to" },
  assembly: { share: "mix", end: "to", other: "from" },
});
export const SHARINGS = /** @type {Sharing[]} */ (Object.keys(SHARING));

export const NOUNS = { arcs: "arc", nodes: "node", commodities: "commodity", amounts: "amount" };

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|(-?\d[\d.eE+-]*)/g;
/** Marks a number that is held as text only to be written back as it came. No user's text begins with it. */
const MARK = `number${crypto.getRandomValues(new Uint32Array(2)).join("")}:`;
const MARKED = new RegExp(`"${MARK}([^"]*)"`, "g");

let lastId = 0;

/** In the rows, a position becomes a number and any other number text. The rest is passed on untouched.
 * @param {string} text @returns {Doc} */
export function load(text) {
  const marked = text.replace(STRING_OR_NUMBER, (token, number) => (number ? `"${MARK}${number}"` : token));
  const { nodes: n, arcs: a, commodities: c = [], amounts: m = [], ...about } = JSON.parse(marked);
  const [nodes, arcs, commodities, amounts] = JSON.parse(JSON.stringify([n, a, c, m]).replaceAll(MARK, ""));
  for (const node of nodes) for (const axis of ["x", "y"]) if (axis in node) node[axis] = Number(node[axis]);
  for (const row of [...nodes, ...arcs, ...commodities, ...amounts]) row.id = ++lastId;
  for (const commodity of commodities) {
    for (const [index, cost] of Object.entries(commodity.costs ?? {}))
      if (arcs[index]) (arcs[index].own ??= {})[commodity.id] = cost;
  }
  return { about, nodes, arcs, commodities, amounts };
}

/** @param {Doc} doc */
export function save({ about, nodes, arcs, commodities, amounts }) {
  const unsaved = { id: undefined, own: undefined, meant: undefined };
  /** @param {number} id */
  const costs = (id) => Object.fromEntries(arcs.flatMap(({ own }, index) => (own?.[id] ? [[index, own[id]]] : [])));
  return JSON.stringify({
    ...about,
    scenarios: savedScenarios({ about, nodes, arcs, commodities, amounts }),
    nodes: nodes.map((node) => ({ ...node, ...unsaved })),
    arcs: arcs.map((arc) => ({ ...arc, ...unsaved })),
    commodities: commodities.map((row) => ({ ...row, ...unsaved, costs: costs(row.id) })),
    amounts: amounts.map((row) => ({ ...row, ...unsaved })),
  }).replace(MARKED, "$1");
}

/** b after a, and v2 after v1. @param {string} name */
function successor(name) {
  if (/^[a-y]$/i.test(name)) return String.fromCharCode(name.charCodeAt(0) + 1);
  return name.replace(/\d{1,9}$/, (digits) => String(Number(digits) + 1).padStart(digits.length, "0"));
}

/** The one after the last node's, or else A, B, ... Z, A2, B2... @param {Doc} doc */
function freeName({ nodes }) {
  const taken = new Set(nodes.map(({ name }) => name));
  const next = successor(nodes.at(-1)?.name ?? "");
  if (next && !taken.has(next)) return next;
  for (let count = 0; ; count++) {
    const name = String.fromCharCode(65 + (count % 26)) + (count < 26 ? "" : Math.floor(count / 26) + 1);
    if (!taken.has(name)) return name;
  }
}

/** The node of that name, added if there is none. @param {Doc} doc @returns {Row} */
export function nodeCalled(doc, name = freeName(doc)) {
  return doc.nodes.find((node) => node.name === name) ?? append(doc.nodes, { name });
}

/** @param {Row[]} rows @param {Row} values @returns {Row} */
export function append(rows, values) {
  const row = { ...values, id: ++lastId };
  rows.push(row);
  return row;
}

/** @param {Doc} doc @param {Row} node @param {Sharing} sharing */
export function sharers(doc, node, sharing) {
  return doc.arcs.filter((arc) => arc[SHARING[sharing].end] === node.name);
}

/** @param {Doc} doc @param {Row} node @param {Sharing} sharing */
export function shares(doc, node, sharing) {
  const arcs = sharers(doc, node, sharing);
  return arcs.length ? arcs.some((arc) => arc[SHARING[sharing].share]) : Boolean(node.meant?.[sharing]);
}

/** Gives the node's arcs equal shares, or none. @param {Doc} doc @param {Row} node @param {Sharing} sharing @param {boolean} wanted */
export function shareEqually(doc, node, sharing, wanted) {
  const arcs = sharers(doc, node, sharing);
  node.meant = { ...node.meant, [sharing]: wanted };
  const each = 100 % arcs.length ? `1/${arcs.length}` : String(1 / arcs.length);
  for (const arc of arcs) arc[SHARING[sharing].share] = wanted ? each : undefined;
}

/** Adds an arc. Equal shares stay equal; any others wait for the user. @param {Doc} doc @param {string} from @param {string} to */
export function connect(doc, from, to) {
  const ends = { split: nodeCalled(doc, from), assembly: nodeCalled(doc, to) };
  const even = SHARINGS.filter((sharing) => {
    const values = sharers(doc, ends[sharing], sharing).map((arc) => arc[SHARING[sharing].share]);
    return shares(doc, ends[sharing], sharing) && new Set(values).size <= 1;
  });
  const arc = append(doc.arcs, { from, to });
  for (const sharing of even) shareEqually(doc, ends[sharing], sharing, true);
  return arc;
}

/** Changes a name in the commodities, or takes it out. @param {Doc} doc @param {string} old @param {string} [name] */
function renameTerminal(doc, old, name) {
  for (const commodity of doc.commodities) {
    for (const side of ["sources", "sinks"]) {
      const entries = Object.entries(commodity[side]).map(([node, amount]) => [node === old ? name : node, amount]);
      commodity[side] = Object.fromEntries(entries.filter(([node]) => node !== undefined));
    }
  }
}

/** @param {Doc} doc @param {Row} node @param {string} name */
export function rename(doc, node, name) {
  if (!name) throw new Refusal("A node needs a name.");
  if (doc.nodes.some((other) => other !== node && other.name === name))
    throw new Refusal(`There is a node ${name} already. Choose another name.`);
  for (const row of [...doc.arcs, ...doc.amounts, ...changesOf(doc)])
    for (const key of ["from", "to", "node", "like"]) if (row[key] === node.name) row[key] = name;
  renameTerminal(doc, node.name, name);
  node.name = name;
}

/** @param {Doc} doc @param {string} name */
export const addCommodity = (doc, name) => append(doc.commodities, { name, sources: {}, sinks: {} });

/** Those of a commodity. One that repeats another's name has none. @param {Doc} doc @param {Row} commodity */
function amountsOf(doc, commodity) {
  const isRepeated = doc.commodities.some((other) => other !== commodity && other.name === commodity.name);
  return isRepeated ? [] : doc.amounts.filter((row) => row.commodity === commodity.name);
}

/** @param {Doc} doc @param {Row} commodity @param {string} name */
export function renameCommodity(doc, commodity, name) {
  if (!name) throw new Refusal("A commodity needs a name.");
  if (doc.commodities.some((other) => other !== commodity && other.name === name))
    throw new Refusal(`There is a commodity ${name} already. Choose another name.`);
  for (const row of amountsOf(doc, commodity)) row.commodity = name;
  for (const { where } of changesOf(doc)) if (where?.commodity === commodity.name) where.commodity = name;
  commodity.name = name;
}

/** A node takes its arcs and amounts with it, and a commodity its amounts. @param {Doc} doc @param {Kind} kind @param {number} id */
export function remove(doc, kind, id) {
  const row = find(doc, kind, id);
  doc[kind] = doc[kind].filter((other) => other !== row);
  if (row && kind === "commodities") {
    const gone = new Set(amountsOf(doc, row));
    doc.amounts = doc.amounts.filter((amount) => !gone.has(amount));
  }
  if (!row || kind !== "nodes") return;
  doc.amounts = doc.amounts.filter(({ node }) => node !== row.name);
  doc.arcs = doc.arcs.filter(({ from, to }) => from !== row.name && to !== row.name);
  renameTerminal(doc, row.name);
}

/** @param {Doc} doc @param {Kind} kind @param {number} id */
export function find(doc, kind, id) {
  return doc[kind].find((row) => row.id === id);
}
