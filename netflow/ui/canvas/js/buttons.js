/** Icon buttons and rows of choices. */
import { html, set, svg } from "./dom.js";

const ICONS = {
  first: "M6 5v14M18 6v12l-8-6z",
  back: "M15 5l-7 7 7 7",
  play: "M8 5v14l11-7z",
  pause: "M7 5h3v14H7zM14 5h3v14h-3z",
  forward: "M9 5l7 7-7 7",
  last: "M18 5v14M6 6v12l8-6z",
  phaseBack: "M12 6l-6 6 6 6M19 6l-6 6 6 6",
  phaseForward: "M12 6l6 6-6 6M5 6l6 6-6 6",
  zoomIn: "M12 6v12M6 12h12",
  zoomOut: "M6 12h12",
  fit: "M4 9V5h4M20 9V5h-4M4 15v4h4M20 15v4h-4M9 10h6v4H9z",
  download: "M12 4v11M7 11l5 5 5-5M5 20h14",
  link: "M10 14l4-4M9 11l-3 3a3 3 0 0 0 4 4l3-3M15 13l3-3a3 3 0 0 0-4-4l-3 3",
  undo: "M9 5L4 10l5 5M4 10h10a5 5 0 0 1 0 10h-3",
  redo: "M15 5l5 5-5 5M20 10H10a5 5 0 0 0 0 10h3",
  remove: "M5 7h14M10 4h4M7 7l1 13h8l1-13",
  panel: "M4 5h16v14H4zM14 5v14",
  fullScreen: "M14 4h6v6M20 4l-6 6M10 20H4v-6M4 20l6-6",
};

/** @typedef {keyof typeof ICONS} Icon */

/**
 * Gives a button its icon and accessible name.
 * @param {HTMLButtonElement} element
 * @param {Icon} icon
 * @param {string} name
 * @param {string} [hint] Added to the tooltip: a key, say.
 */
export function dress(element, icon, name, hint) {
  set(element, { "aria-label": name, title: hint ? `${name} (${hint})` : name, "data-icon": icon });
  element.replaceChildren(svg("svg", { viewBox: "0 0 24 24", "aria-hidden": "true" }, svg("path", { d: ICONS[icon] })));
}

/** @param {Icon} icon @param {string} name @param {() => void} action @param {string} [hint] */
export function button(icon, name, action, hint) {
  const element = html("button", { type: "button", class: "button" });
  dress(element, icon, name, hint);
  element.addEventListener("click", action);
  return element;
}

/** A row of buttons of which one is pressed: the views, or the tabs of the side panel. */
export class Choice {
  /** @param {string} name @param {string[]} titles @param {(index: number) => void} choose */
  constructor(name, titles, choose) {
    this.buttons = titles.map((title, index) => {
      const element = html("button", { type: "button" }, title);
      element.addEventListener("click", () => choose(index));
      return element;
    });
    this.element = html("div", { class: "choice", role: "group", "aria-label": name }, ...this.buttons);
  }

  /** @param {number} chosen */
  show(chosen) {
    this.buttons.forEach((element, index) => set(element, { "aria-pressed": String(index === chosen) }));
  }
}
