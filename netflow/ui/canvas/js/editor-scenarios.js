/** Keeps the scenarios' changes on their nodes and lanes, whatever is renamed, sorted, edited or undone. */

/**
 * @import {Doc, Row} from "./editor-model.js"
 * @typedef {{scenario: number, change: number, arc: number, where: Record<string, string>, nth: number | null}} Aim
 *   A change that singles one lane out from those with its ends, and the cells that tell that lane from the others.
 */

/** @param {Doc} doc @returns {Row[]} */
export const changesOf = ({ about }) => (about.scenarios ?? []).flatMap((/** @type {Row} */ { changes }) => changes);

/** Ties those changes to their arcs' ids. @param {Doc} doc @param {Aim[]} aims */
export function tie({ about, arcs }, aims) {
  for (const { scenario, change, arc, where, nth } of aims)
    Object.assign(about.scenarios[scenario].changes[change], { arc: arcs[arc].id, where, nth });
}

/** A tied change names its lane by its labels while they single it out, and otherwise by its place.
 * If the lane is deleted, the change still describes it, and so matches nothing. @param {Row} tied @param {Row[]} arcs */
function untied({ arc: id, ...change }, arcs) {
  const arc = arcs.find((other) => other.id === id);
  if (!arc) return change;
  const [{ from, to }, { commodity, ...cells }] = [arc, change.where];
  const parallel = arcs.filter(
    (other) => (other.from === from && other.to === to) || (other.undirected && other.from === to && other.to === from),
  );
  const matching = parallel.filter(({ labels }) =>
    Object.keys(cells).every((key) => String(labels?.[key]).toLowerCase() === cells[key].toLowerCase()),
  );
  if (matching.length === 1 && matching[0] === arc) return { ...change, from, to, nth: undefined };
  return { ...change, from, to, where: { commodity }, nth: parallel.indexOf(arc) + 1 };
}

/** As the document holds them. @param {Doc} doc */
export const savedScenarios = ({ about, arcs }) =>
  about.scenarios?.map((/** @type {Row} */ scenario) => ({
    ...scenario,
    changes: scenario.changes.map((/** @type {Row} */ change) => untied(change, arcs)),
  }));
