/** What can be edited of each kind of row. The tables and the form on the drawing are both made of these. */
import { html, set } from "./dom.js";
import {
  Refusal,
  SHARINGS,
  addCommodity,
  append,
  connect,
  nodeCalled,
  rename,
  renameCommodity,
  shareEqually,
  shares,
} from "./editor-model.js";
import { amount, periodNumber, roughly, whole } from "./editor-numbers.js";

/**
 * @import {Doc, Kind, Row} from "./editor-model.js"
 * @typedef {object} Field
 * @property {string} key
 * @property {string} label
 * @property {(row: Row, doc: Doc) => string} get
 * @property {(row: Row, text: string, doc: Doc) => void} set Throws a Refusal.
 * @property {string} [empty] What an empty cell means.
 * @property {string[]} [options]
 * @property {boolean} [words] Whether it holds names, and not a number.
 * @property {boolean} [isExtra] Whether it stays under More until it has a value.
 * @typedef {object} Column A row of the table of fields in model/fields.py, as the server sends it.
 * @property {Kind} table
 * @property {string} name
 * @property {"number" | "periods" | "flag" | "role" | "position"} kind
 * @property {string} label
 * @property {string | null} default The number that an empty cell stands for. Null if it stands for no value.
 * @property {boolean} isLimit Whether -1 means no bound.
 * @property {boolean} isExtra
 * @typedef {HTMLInputElement | HTMLSelectElement} Control
 */

/** The document leaves a default out. @param {Column} column @returns {Field} */
function number({ name: key, label, kind, default: usual, isLimit }) {
  return {
    key,
    label,
    empty: usual === "inf" ? "∞" : usual && (usual !== "0" || key === "cost") ? usual : "",
    get: (row) => row[key] ?? "",
    set(row, text) {
      const value = kind === "periods" ? whole(text) : amount(text, isLimit, row[key] ?? usual ?? undefined);
      row[key] = usual !== null && roughly(value) === roughly(usual) ? undefined : value;
    },
  };
}

/** @param {string} key @param {string} label @param {Field["set"]} set @returns {Field} */
const words = (key, label, set) => ({ key, label, words: true, get: (row) => row[key] ?? "", set });

/** @param {string} key @param {string} label @param {string[]} options @param {Field["get"]} get @param {Field["set"]} put @returns {Field} */
function choice(key, label, options, get, put) {
  /** @type {Field["set"]} */
  const set = (row, text, doc) => {
    if (!options.includes(text.toLowerCase())) throw new Refusal(`Write ${options.slice(1).join(" or ")}, or nothing.`);
    put(row, text.toLowerCase(), doc);
  };
  return { key, label, options, get, set };
}

/** @param {string} key @param {string} label */
const end = (key, label) =>
  words(key, label, (arc, text, doc) => {
    if (!text) throw new Refusal("An arc needs both its ends.");
    arc[key] = nodeCalled(doc, text).name;
  });

/** The document has one signed supply, which is two columns here.
 * @param {Kind} kind @param {string} key @param {string} label @param {number} sign @returns {Field} */
function balance(kind, key, label, sign) {
  /** @param {string} text */
  const signed = (text) => (sign > 0 ? text : `-${text}`.replace("--", ""));
  return {
    key,
    label,
    get: ({ supply }) => (roughly(supply) * sign > 0 ? signed(supply) : ""),
    set(row, text) {
      const value = amount(text, false, roughly(row.supply) * sign > 0 ? signed(row.supply) : undefined);
      if (value === "inf" && !(kind === "amounts" && sign > 0))
        throw new Refusal("For no limit, leave it empty and give the node the role source or sink.");
      if (value && roughly(value)) row.supply = signed(value);
      else if (roughly(row.supply) * sign > 0) row.supply = kind === "amounts" ? "0" : undefined;
    },
  };
}

/** @param {Kind} kind */
const balances = (kind) => [balance(kind, "supply", "Supply", 1), balance(kind, "demand", "Demand", -1)];

/** The document numbers its periods, and the user sees their names. @param {Row} about @returns {Field} */
const period = ({ period_names: names = [] }) => ({
  key: "period",
  label: "Period",
  words: names.length > 0,
  get: (row) => (row.period && names.length ? (names[row.period] ?? `period ${row.period}`) : (row.period ?? "")),
  set: (row, text) => (row.period = periodNumber(text, names)),
});

/** @param {Row} about */
const penaltyLabel = ({ sells }) => (sells ? "Price" : "Penalty");

/** @param {Doc} doc @returns {Field[]} */
const amountFields = ({ about, commodities }) => [
  words("node", "Node", (row, text, doc) => {
    if (!doc.nodes.some(({ name }) => name === text))
      throw new Refusal(text ? `There is no node "${text}". Add it first.` : "An amount needs a node.");
    row.node = text;
  }),
  {
    ...words("commodity", "Commodity", (row, text, doc) => {
      if (text && !doc.commodities.some(({ name }) => name === text)) addCommodity(doc, text);
      row.commodity = text || undefined;
    }),
    isExtra: !commodities.length,
  },
  period(about),
  ...balances("amounts"),
  {
    key: "penalty",
    label: penaltyLabel(about),
    get: (row) => row.penalty ?? "",
    set: (row, text) => (row.penalty = amount(text, false, row.penalty)),
  },
];

/** @param {Column} column @returns {Field} */
function coordinate({ name: key, label }) {
  return {
    key,
    label,
    get: (node) => String(node[key] ?? ""),
    set(node, text) {
      const value = amount(text);
      if (value === "inf") throw new Refusal("A position must be a finite number.");
      node[key] = value && roughly(value);
    },
  };
}

/** Such as "Lyon = 5; Turin". @param {string} key @param {string} label @returns {Field} */
function terminals(key, label) {
  return {
    key,
    label,
    words: true,
    empty: "A = 5; B",
    get: (row) =>
      Object.entries(row[key])
        .map(([name, value]) => (value === "inf" ? name : `${name} = ${value}`))
        .join("; "),
    set(row, text, doc) {
      // The longest name is tried first, so that a name may itself hold = or ;.
      const names = doc.nodes.map(({ name }) => name).sort((a, b) => b.length - a.length);
      const entries = [];
      for (let rest = text; rest;) {
        const name = names.find((known) => rest.startsWith(known) && /^\s*(=|;|$)/.test(rest.slice(known.length)));
        if (!name) throw new Refusal(`There is no node "${rest.split(/[=;]/)[0].trim()}". Write such as A = 5; B.`);
        const [taken, value = ""] = rest.slice(name.length).match(/^\s*(?:=([^;]*))?[;\s]*/) ?? [""];
        entries.push([name, amount(value) ?? "inf"]);
        rest = rest.slice(name.length + taken.length);
      }
      row[key] = Object.fromEntries(entries);
    },
  };
}

/** @type {Field} The amount of a commodity that has one source and one sink. */
const DEMAND = {
  key: "demand",
  label: "Demand",
  get: ({ sinks }) => (Object.keys(sinks).length === 1 ? Object.values(sinks)[0].replace("inf", "") : ""),
  set(row, text) {
    const sides = ["sources", "sinks"].filter((side) => Object.keys(row[side]).length === 1);
    if (text && !sides.includes("sinks")) throw new Refusal("Give one sink first, or amounts such as A = 5; B = 3.");
    if (!sides.includes("sinks")) return;
    for (const side of sides) row[side] = { [Object.keys(row[side])[0]]: amount(text) ?? "inf" };
  },
};

/** @param {Row} commodity @returns {Field} */
const ownCost = ({ id, name }) => ({
  key: `own${id}`,
  label: `Cost for ${name}`,
  get: ({ own }) => own?.[id] ?? "",
  set: (arc, text) => (arc.own = { ...arc.own, [id]: amount(text, false, arc.own?.[id] ?? arc.cost) }),
});

/** A column that is no field, such as Mode. @param {string} header @returns {Field} */
export const label = (header) => ({
  key: `label:${header}`,
  label: header,
  words: true,
  get: ({ labels = {} }) => (Object.hasOwn(labels, header) ? labels[header] : ""),
  set(row, text) {
    const entries = Object.entries({ ...row.labels, [header]: text }).filter(([, value]) => value);
    row.labels = entries.length ? Object.fromEntries(entries) : undefined;
  },
});

/** @param {string} text */
const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** A flag with no default has three values: yes, no and empty. @param {Column} column */
const flag = ({ name: key, label, default: usual }) =>
  choice(
    key,
    label,
    usual === null ? ["", "yes", "no"] : ["", "yes"],
    (row) => (row[key] ? "yes" : row[key] === false ? "no" : ""),
    (row, text) => (row[key] = text ? text === "yes" : undefined),
  );

/** @param {Column} column */
const role = ({ name: key, label }) =>
  choice(
    key,
    label,
    ["", "source", "sink"],
    (node) => node[key] ?? "",
    (node, text) => (node[key] = text || undefined),
  );

const NAME = words("name", "Name", (node, text, doc) => rename(doc, node, text));

const SHARES = choice(
  "shares",
  "Shares",
  ["", ...SHARINGS, "both"],
  (node, doc) =>
    SHARINGS.filter((sharing) => shares(doc, node, sharing))
      .join()
      .replace(/.*,.*/, "both"),
  (node, text, doc) => {
    for (const sharing of SHARINGS) {
      const wanted = text === sharing || text === "both";
      if (wanted !== shares(doc, node, sharing)) shareEqually(doc, node, sharing, wanted);
    }
  },
);

const BY_KIND = { number, periods: number, flag, role, position: coordinate };

/** The editor's columns for one field. The costs go by the network's names for them.
 * @param {Column} column @param {Row} about @returns {Field[]} */
function editable(column, about) {
  if (column.name === "supply") return balances("nodes");
  if (column.name === "period") return [period(about)];
  const named = column.name === "penalty" ? penaltyLabel(about) : about[`${column.name}_name`];
  const field = {
    ...BY_KIND[column.kind](named ? { ...column, label: capital(named) } : column),
    isExtra: column.isExtra,
  };
  return column.kind === "role" ? [field, SHARES] : [field];
}

const COMMODITY_FIELDS = [
  words("name", "Commodity", (row, text, doc) => renameCommodity(doc, row, text)),
  terminals("sources", "Sources"),
  terminals("sinks", "Sinks"),
  DEMAND,
];

/** @param {Kind} kind @param {{doc: Doc, columns: Column[], labels: Record<string, Set<string>>}} session @returns {Field[]} */
export function fieldsOf(kind, { doc, columns, labels }) {
  if (kind === "commodities") return COMMODITY_FIELDS;
  if (kind === "amounts") return amountFields(doc);
  const values = columns.filter(({ table }) => table === kind).flatMap((column) => editable(column, doc.about));
  // Labels come after supply and demand, or capacity and cost, where they are still in sight.
  values.splice(2, 0, ...[...labels[kind]].map(label));
  if (kind === "nodes") return [NAME, ...values];
  return [end("from", "From"), end("to", "To"), ...values, ...doc.commodities.map(ownCost)];
}

/** By number if the column holds only numbers. Cells with no value come last, and ties keep their order.
 * @param {Doc} doc @param {Kind} kind @param {Field} field @param {number} direction 1 or -1. */
export function sort(doc, kind, field, direction) {
  const blank = field.words ? "" : (field.empty ?? "").replace("∞", "inf");
  const texts = new Map(doc[kind].map((row) => [row, field.get(row, doc) || blank]));
  const isNumeric = [...texts.values()].every((text) => !text || !Number.isNaN(roughly(text)));
  const collator = new Intl.Collator(undefined, { numeric: true });
  doc[kind].sort((one, other) => {
    const [a = "", b = ""] = [texts.get(one), texts.get(other)];
    if (!a || !b) return Number(!a) - Number(!b);
    if (field.key === "period") return direction * (one.period - other.period);
    return direction * (isNumeric ? roughly(a) - roughly(b) || 0 : collator.compare(a, b));
  });
}

/** The keys without which there is no row. @param {Kind} kind */
export const required = (kind) => (kind === "arcs" ? ["from", "to"] : kind === "amounts" ? ["node"] : ["name"]);

/** A row for these values. A node that is there already is not added again. @param {Doc} doc @param {Kind} kind @param {Row} values */
export function create(doc, kind, values) {
  if (!required(kind).every((key) => values[key])) throw new Refusal(`Give its ${required(kind).join(" and ")}.`);
  if (kind === "arcs") return connect(doc, values.from, values.to);
  if (kind === "nodes") return nodeCalled(doc, values.name);
  if (kind === "amounts") return append(doc.amounts, { node: values.node, supply: "0" });
  return addCommodity(doc, values.name);
}

/** @param {Field} field @param {string} name For assistive technology. @returns {Control} */
export function control({ key, options, empty, words }, name) {
  const attributes = { "aria-label": name, "data-key": key, "data-words": words };
  if (options) return html("select", attributes, ...options.map((value) => html("option", { value }, value || "–")));
  return html("input", { ...attributes, placeholder: empty, autocomplete: "off", spellcheck: "false" });
}

/** Shows a value, unless the user is typing over it. @param {Control} element @param {string} value @param {string} [flaw] */
export function fill(element, value, flaw) {
  if (!element.matches(":focus") || element.value === element.dataset.shown) {
    if (element.value !== value) element.value = value;
  }
  set(element, { "data-shown": value, "aria-invalid": Boolean(flaw) && "true", title: flaw || value || null });
}

/** What was typed, which the control then gives up for the next value that it is shown. @param {Control} element */
export function taken(element) {
  element.dataset.shown = element.value;
  return element.value.trim();
}
