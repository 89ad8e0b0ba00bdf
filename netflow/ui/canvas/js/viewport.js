/** Zoom and pan, shared by any number of panes. A plain wheel is left to scroll the page. */
import { between, distance } from "./curves.js";
import { clamp } from "./dom.js";

/** @import {Point} from "./curves.js" */

const MOST_ZOOM = 24;
const DRAG = 4; // pixels, below which a press is a click

export class Viewport {
  zoom = 1;
  /** The corner of the drawing, as a share of the pane, so that it survives a change of size. */
  corner = { x: 0, y: 0 };
  size = { width: 1, height: 1 };

  /** @param {() => void} changed */
  constructor(changed) {
    this.changed = changed;
  }

  get transform() {
    return `translate(${this.corner.x * this.size.width} ${this.corner.y * this.size.height}) scale(${this.zoom})`;
  }

  /** From a point of the pane to the same point of the unzoomed drawing. @param {Point} point */
  unzoom({ x, y }) {
    const { corner, size, zoom } = this;
    return { x: (x - corner.x * size.width) / zoom, y: (y - corner.y * size.height) / zoom };
  }

  /** Zooms about a point of the pane, and carries that point to another. @param {number} factor @param {Point} from @param {Point} to */
  zoomBy(factor, from = { x: this.size.width / 2, y: this.size.height / 2 }, to = from) {
    const held = this.unzoom(from);
    this.zoom = clamp(this.zoom * factor, 1, MOST_ZOOM);
    this.corner = {
      x: clamp((to.x - held.x * this.zoom) / this.size.width, 1 - this.zoom, 0),
      y: clamp((to.y - held.y * this.zoom) / this.size.height, 1 - this.zoom, 0),
    };
    this.changed();
  }

  /**
   * @param {HTMLElement} pane
   * @param {{click?: (point: Point) => void, tap?: (point: Point) => void, hover: (point: Point | undefined) => void}}
   *   listeners A double click is one click, and two taps.
   */
  attach(pane, { click, tap, hover }) {
    /** @type {Map<number, Point>} */
    const pointers = new Map();
    let travelled = 0;
    /** @param {MouseEvent} event */
    const locate = ({ clientX, clientY }) => {
      const { left, top } = pane.getBoundingClientRect();
      return { x: clientX - left, y: clientY - top };
    };

    /** @param {WheelEvent} event */
    const wheel = (event) => {
      if (!event.ctrlKey && !event.metaKey && !document.fullscreenElement) return;
      event.preventDefault();
      this.zoomBy(Math.exp(clamp(-event.deltaY, -40, 40) / 130), locate(event));
    };
    pane.addEventListener("wheel", wheel, { passive: false });
    pane.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      if (!pointers.size) travelled = 0;
      pointers.set(event.pointerId, locate(event));
      pane.setPointerCapture(event.pointerId);
    });
    pane.addEventListener("pointermove", (event) => {
      const [from, to] = [pointers.get(event.pointerId), locate(event)];
      hover(from ? undefined : to);
      if (!from) return;
      const other = [...pointers.values()].find((point) => point !== from);
      pointers.set(event.pointerId, to);
      travelled += distance(from, to);
      if (!other) this.zoomBy(1, from, to);
      else {
        const factor = distance(to, other) / (distance(from, other) || 1);
        this.zoomBy(factor, between(from, other, 0.5), between(to, other, 0.5));
      }
    });
    pane.addEventListener("pointerup", (event) => {
      if (!pointers.delete(event.pointerId) || travelled >= DRAG) return;
      hover(locate(event));
      tap?.(locate(event));
    });
    // The second half of a double click would land on a game's next position.
    pane.addEventListener("click", (event) => travelled < DRAG && event.detail <= 1 && click?.(locate(event)));
    pane.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
    pane.addEventListener("pointerleave", (event) => event.pointerType === "touch" || hover(undefined));
  }
}
