/** The buttons over the drawing: zoom, pictures, the side panel and full screen. */
import { button } from "./buttons.js";
import { html, set } from "./dom.js";
import { compose, savePicture } from "./picture.js";

/** @import {Viewport} from "./viewport.js" */

const ZOOM_STEP = 1.5;

/** @param {HTMLElement} root */
export function toggleFullScreen(root) {
  // A browser may refuse, in a frame for one; the player then stays as it is.
  (root.matches(":fullscreen") ? document.exitFullscreen() : root.requestFullscreen()).catch(() => {});
}

/**
 * @param {object} parts
 * @param {HTMLElement} parts.root
 * @param {HTMLElement} parts.region What a saved picture holds.
 * @param {HTMLElement | null} parts.side
 * @param {Viewport} parts.viewport
 * @param {string} parts.title
 * @param {AbortSignal} [parts.signal] Stops the listening on the root.
 */
export function toolbar({ root, region, side, viewport, title, signal }) {
  const formats = /** @type {const} */ (["svg", "png"]).map((format) => {
    const name = format.toUpperCase();
    const element = html("button", { type: "button", "aria-label": `Download as ${name}` }, name);
    element.addEventListener("click", () => {
      open(false);
      savePicture(compose(region, getComputedStyle(root).backgroundColor), format, title);
    });
    return element;
  });
  const menu = html("div", { class: "menu" }, ...formats);
  const save = button("download", "Download picture", () => open(Boolean(menu.hidden)));
  /** @param {boolean} shown */
  const open = (shown) => {
    menu.hidden = !shown;
    set(save, { "aria-expanded": String(shown) });
  };
  open(false);
  const saving = html("div", { class: "saving" }, save, menu);
  root.addEventListener("pointerdown", (event) => event.composedPath().includes(saving) || open(false), { signal });
  root.addEventListener("keydown", ({ key }) => key === "Escape" && open(false), { signal });

  const element = html(
    "div",
    { class: "tools", role: "group", "aria-label": "Drawing tools" },
    button("zoomOut", "Zoom out", () => viewport.zoomBy(1 / ZOOM_STEP)),
    button("zoomIn", "Zoom in", () => viewport.zoomBy(ZOOM_STEP), "Ctrl + wheel; drag to pan"),
    button("fit", "Fit to view", () => viewport.zoomBy(0)),
    saving,
  );
  if (side) {
    const fold = button("panel", "Side panel", () => {
      side.hidden = !side.hidden;
      set(fold, { "aria-pressed": String(!side.hidden) });
    });
    element.append(set(fold, { "aria-pressed": "true" }));
  }
  if (document.fullscreenEnabled)
    element.append(button("fullScreen", "Full screen", () => toggleFullScreen(root), "F"));
  return element;
}
