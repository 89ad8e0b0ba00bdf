/** Tables as CSV that a spreadsheet opens safely. */

const NUMBER = /^[-+−]?(\d+|[1-9]\d{0,2}(,\d{3})+)(\.\d+)?(e[-+]?\d+)?$/i;

/** Whether a cell belongs in a column of figures. @param {string} cell */
export const looksNumeric = (cell) => /^[-+−]?([\d.,/]*\d%?|∞)?$|^—$/.test(cell) || NUMBER.test(cell);

/** Numbers lose their typography; text that a spreadsheet would run gains an apostrophe. @param {string} cell */
function field(cell) {
  if (NUMBER.test(cell)) return cell.replace("−", "-").replace(/^\+|,/g, "");
  const safe = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** The byte order mark tells Excel that it is UTF-8. @param {string[][]} rows */
export function toCsv(rows) {
  return `\uFEFF${rows.map((row) => `${row.map(field).join(",")}\r\n`).join("")}`;
}
