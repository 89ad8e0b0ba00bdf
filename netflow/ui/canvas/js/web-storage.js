/** JSON in localStorage and sessionStorage, either of which may be full or switched off. */

/** @typedef {"localStorage" | "sessionStorage"} Area */

/** @template T @param {() => T} action */
function attempt(action) {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** @param {Area} area @param {string} key @returns {any} */
export const read = (area, key) => attempt(() => JSON.parse(window[area].getItem(key) ?? "null")) ?? undefined;

/** A value that doesn't fit still removes the old one. @param {Area} area @param {string} key @param {unknown} value */
export function write(area, key, value) {
  attempt(() => {
    window[area].removeItem(key);
    if (value !== undefined) window[area].setItem(key, JSON.stringify(value));
  });
}

/** @param {Area} area @param {string} prefix */
export const keys = (area, prefix) =>
  attempt(() => Object.keys(window[area]).filter((key) => key.startsWith(prefix))) ?? [];
