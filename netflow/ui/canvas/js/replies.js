/** Judges a reply to a step's question. The questions come from questions.py. */

/**
 * @typedef {{prompt: string, why: string, view?: number, front?: number}} Asked
 * @typedef {Asked & {kind: "number", value: [string, string], shown: string}} NumberQuestion
 * @typedef {Asked & {kind: "arc" | "node" | "option", right: string[], wrong: Record<string, string>,
 *   otherwise: string, options?: [key: string, name: string][], nodes?: number[]}} PickQuestion
 * @typedef {NumberQuestion | PickQuestion} Question
 * @typedef {{above: bigint, below: bigint, step?: bigint}} Ratio `below` is 0 for infinity. A decimal of at least
 *   three digits has `step`: its last digit is worth 1 / step.
 * @typedef {{isRight: boolean, heading: string, text: string}} Verdict
 */

const DECIMAL = /^([+-]?)(\d*)(?:\.(\d*))?$/;
const THOUSANDS = /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/;
const ROUNDED_DIGITS = 3;

/** A comma stands between thousands where it can, and is a decimal mark otherwise. @param {string} text @returns {Ratio | undefined} */
function readDecimal(text) {
  const plain = THOUSANDS.test(text) ? text.replaceAll(",", "") : text.replace(",", ".");
  const [, sign, whole = "", decimals = ""] = DECIMAL.exec(plain) ?? [];
  if (!whole && !decimals) return undefined;
  const [size, below] = [BigInt(whole + decimals), 10n ** BigInt(decimals.length)];
  const isRounded = decimals && String(size).length >= ROUNDED_DIGITS;
  return { above: sign === "-" ? -size : size, below, step: isRounded ? below : undefined };
}

/** Reads 1/3, 0.5, 0,5, 1,200, −4 or inf. @param {string} typed @returns {Ratio | undefined} */
export function readNumber(typed) {
  const text = typed.trim().replace(/[−–]/g, "-").replace(/^≈/, "");
  if (/^[+-]?(inf|infinity|∞)$/i.test(text)) return { above: text.startsWith("-") ? -1n : 1n, below: 0n };
  const parts = text.split("/").map((part) => readDecimal(part.trim()));
  const [top, bottom] = parts;
  if (parts.length === 1) return top;
  if (parts.length > 2 || !top || !bottom?.above) return undefined;
  return { above: top.above * bottom.below, below: top.below * bottom.above };
}

/** @param {Ratio} reply @param {NumberQuestion} question */
function isEqual({ above, below, step }, { value }) {
  const [top, bottom] = value.map(BigInt);
  if (!below || !bottom) return below === bottom && above === top;
  const gap = above * bottom - top * below;
  return gap === 0n || (step !== undefined && 2n * (gap < 0n ? -gap : gap) <= bottom);
}

/**
 * @param {Question} question
 * @param {string | undefined} reply A key, or a number that can be read. Undefined gives up.
 * @param {Map<string, string>} options A question may list an arc once for each view, so only these count.
 * @returns {Verdict}
 */
export function judge(question, reply, options) {
  const right = question.kind === "number" ? [] : question.right.filter((key) => options.has(key));
  const name = (/** @type {string} */ key) => options.get(key) ?? "in the next step";
  const answer = question.kind === "number" ? question.shown : name(right[0]);
  /** @type {(isRight: boolean, heading: string, ...parts: string[]) => Verdict} */
  const verdict = (isRight, heading, ...parts) => ({
    isRight,
    heading,
    text: [...parts, question.why].filter(Boolean).join(" "),
  });
  if (reply === undefined) return verdict(false, `The answer is ${answer}.`);
  if (question.kind === "number") {
    const typed = readNumber(reply);
    if (typed && isEqual(typed, question)) return verdict(true, `Right: ${answer}.`);
    return verdict(false, `Not ${reply.trim()}.`, `The answer is ${answer}.`);
  }
  if (reply === right[0]) return verdict(true, `Right: ${answer}.`);
  if (right.includes(reply))
    return verdict(true, `Right: ${name(reply)}.`, `It ties with ${answer}, which the method takes.`);
  const fault = question.wrong[reply] ?? question.otherwise;
  return verdict(false, "Not that one.", fault, `${right.length > 1 ? "One" : "The"} answer is ${answer}.`);
}

/**
 * All that can be picked, by key, in an order that tells nothing.
 * @param {PickQuestion} question
 * @param {import("./timeline.js").Timeline} timeline
 * @param {number} view
 * @returns {Map<string, string>}
 */
export function candidates(question, timeline, view) {
  if (question.options) return new Map(question.options);
  const [{ nodes, arcs }, looks] = [timeline.scene, timeline.looks(view)];
  /** @type {{key: string, name: string, detail: string}[]} */
  const found = [];
  for (const [index, { tail, head, undirected }] of question.kind === "arc" ? arcs.entries() : []) {
    const { hidden, reverse, label } = looks.arc(index);
    const ends = (reverse ? [head, tail] : [tail, head]).map(looks.node);
    const name = ends.map((end) => end.name).join(undirected ? " – " : " → ");
    if (!hidden && !ends.some((end) => end.hidden))
      found.push({ key: `arc ${index}`, name, detail: label.replaceAll("\n", ", ") });
  }
  for (const index of question.kind === "node" ? nodes.keys() : (question.nodes ?? [])) {
    const { hidden, name, note } = looks.node(index);
    if (!hidden)
      found.push({ key: `node ${index}`, name: question.kind === "arc" ? `inside ${name}` : name, detail: note });
  }
  const counts = new Map();
  for (const { name } of found) counts.set(name, (counts.get(name) ?? 0) + 1);
  return new Map(
    found.map(({ key, name, detail }) => [key, counts.get(name) > 1 && detail ? `${name} (${detail})` : name]),
  );
}
