/** Light or dark. */
import { set } from "./dom.js";

/** Picks the palette that suits the background that an element has been given. @param {HTMLElement} root */
export function followTheme(root) {
  const [red, green, blue] = (getComputedStyle(root).backgroundColor.match(/[\d.]+/g) ?? []).map(Number);
  set(root, { "data-theme": 0.3 * red + 0.6 * green + 0.1 * blue < 128 ? "dark" : "light" });
}
