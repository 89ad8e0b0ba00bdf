/** What the list of projects reads and changes in a JSON document. The server checks the rest. */

const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"`;
const TOKEN = new RegExp(String.raw`(\s*"title"\s*:\s*${STRING}\s*,)|${STRING}|[{}]`, "g");

export const UNTITLED = "Untitled network";

/** @param {string} text @returns {{name: string, size: string}} */
export function describe(text) {
  try {
    const parts = JSON.parse(text);
    const counts = ["node", "arc", "scenario"]
      .map((noun) => ({ noun, count: parts[`${noun}s`]?.length ?? 0 }))
      .filter(({ noun, count }) => count || noun !== "scenario")
      .map(({ noun, count }) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`);
    return { name: String(parts.title || UNTITLED), size: counts.join(", ") };
  } catch {
    return { name: UNTITLED, size: "damaged" };
  }
}

/** Works on the text, because parsing the document would round its numbers. @param {string} text @param {string} title */
export function retitled(text, title) {
  let depth = 0;
  const untitled = text.replace(TOKEN, (token, isTitle) => {
    depth += Number(token === "{") - Number(token === "}");
    return isTitle && depth === 1 ? "" : token;
  });
  return untitled.replace("{", () => `{\n  "title": ${JSON.stringify(title)},`);
}
