/** Numbers as people type and paste them, turned into the exact text that the document holds. */
import { Refusal } from "./editor-model.js";

const DECIMAL = /^-?(\d+\.?\d*|\.\d+)(e[+-]?[0-3]?\d)?$/;
const MOST_DIGITS = 40;
const COMMA_IS_DECIMAL = (0.5).toLocaleString().includes(",");

/** 1,200 could be either; the browser's language decides, as it does in the user's spreadsheet. @param {string} text */
function withPoint(text) {
  if (/^-?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(text) && !(COMMA_IS_DECIMAL && /^[^,]*,\d+$/.test(text)))
    return text.replaceAll(",", "");
  return (/^-?\d{1,3}(\.\d{3})+,\d*$/.test(text) ? text.replaceAll(".", "") : text).replace(",", ".");
}

/** A decimal as its digits and its power of ten. @param {string} text @returns {[bigint, number]} */
function digitsOf(text) {
  const [mantissa, power = 0] = text.split("e");
  const [before, after = ""] = mantissa.split(".");
  return [BigInt(before + after), Number(power) - after.length];
}

/** The present value, raised or lowered by a percentage such as +15%, exactly.
 * @param {string} sign @param {string} percent @param {string | undefined} present */
function scaled(sign, percent, present) {
  if (!present || present === "inf")
    throw new Refusal(`${sign}${percent.slice(0, 60)}% raises or lowers a number, and this cell has none. Type one.`);
  if (!DECIMAL.test((percent = withPoint(percent))) || /[-e]/.test(percent) || (sign === "-" && Number(percent) > 100))
    throw new Refusal("Write a percentage such as +15% or -2.5%, and lower by no more than 100%.");
  const [above, below] = present.split("/");
  const [[value, power], [step, stepPower]] = [digitsOf(above), digitsOf(percent)];
  const product = value * (10n ** BigInt(2 - stepPower) + (sign === "-" ? -step : step));
  const places = Math.max(2 - stepPower - power, 0);
  const size = String((product < 0 ? -product : product) * 10n ** BigInt(places + power + stepPower - 2));
  const digits = size.padStart(places + 1, "0");
  const decimal = `${product < 0 ? "-" : ""}${digits.slice(0, digits.length - places)}.${digits.slice(digits.length - places)}`;
  return decimal.replace(/\.?0*$/, "") + (below ? `/${below}` : "");
}

/** Undefined for an empty cell.
 * @param {string} typed
 * @param {boolean} [bound] Whether -1 means no bound.
 * @param {string} [present] The cell's value, which a percentage with a sign raises or lowers.
 * @returns {string | undefined} */
export function amount(typed, bound, present) {
  const [, sign, percent] = /^([-+])(.*)%$/.exec(typed.replace(/\s/g, "").replace("−", "-")) ?? [];
  if (sign) return amount(scaled(sign, percent, present));
  const text = typed
    .toLowerCase()
    .replace(/[\s\p{Sc}'’]|^\+/gu, "")
    .replace("−", "-");
  if (!text) return undefined;
  if (/^(inf|infinity|∞|unlimited)$/.test(text) || (bound && text === "-1")) return "inf";
  const parts = text.replace(/%$/, "").split("/").map(withPoint);
  const sound = parts.every((part) => DECIMAL.test(part) && part.replace(/\D/g, "").length <= MOST_DIGITS);
  if (!sound || parts.length > (text.endsWith("%") ? 1 : 2) || Number(parts[1]) === 0)
    throw new Refusal(`"${typed.slice(0, 60)}" is not a number. Write one such as 12, 0.5, 1/3 or 40%.`);
  // Without its last zeros, 1.500 shows that it was not read as thousands.
  if (!text.endsWith("%")) return parts.map((part) => part.replace(/(\d)\.0*$|(\.\d*[1-9])0+$/, "$1$2")).join("/");
  const hundredths = Number((Number(parts[0]) / 100).toPrecision(15));
  return parts[0].length > 15 || /e/.test(`${parts[0]}${hundredths}`) ? `${parts[0]}/100` : String(hundredths);
}

/** Settles cells such as 1.500 by the decimal mark that the others use. @param {string[]} cells @returns {(cell: string) => string} */
export function byDecimalMark(cells) {
  const used = [".", ","].filter((mark) => cells.some((cell) => /\d([.,])(\d\d?|\d{4,})\D*$/.exec(cell)?.[1] === mark));
  if (used.length !== 1) return (cell) => cell;
  const [mark, group] = used[0] === "." ? ".," : ",.";
  return (cell) =>
    /^\D*[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*\D*$/.test(cell) ? cell.replaceAll(group, "").replace(mark, ".") : cell;
}

/** @param {string} typed */
export function whole(typed) {
  const text = amount(typed);
  if (text && !/^\d{1,9}$/.test(text)) throw new Refusal("Give a whole number of periods, 0 or more.");
  return text;
}

/** The number of a period, from its name if periods have names. @param {string} typed @param {string[]} names */
export function periodNumber(typed, names) {
  const place = [names.indexOf(typed), names.findIndex((name) => name.toLowerCase() === typed.toLowerCase())].find(
    (found) => found >= 0,
  );
  if (place !== undefined) return String(place);
  const [, prefix, digits] = /^(period\s*)?(\d{1,9})$/i.exec(typed) ?? [];
  // Beside names such as 2025, a bare number is more likely a name that is missing.
  if (!typed || (digits && (prefix || !names.some((name) => /^\d+$/.test(name))))) return digits;
  const known = names.length ? `a name from ${names[0]} to ${names.at(-1)}` : "a whole number, 0 or more";
  throw new Refusal(`There is no period "${typed.slice(0, 60)}". Give ${known}, or add it to Period names in Amounts.`);
}

/** Near enough for a sign or a position. @param {string | undefined} text */
export function roughly(text = "0") {
  const [above, below = 1] = text.split("/").map((part) => Number(part.replace("inf", "Infinity")));
  return above / below;
}
