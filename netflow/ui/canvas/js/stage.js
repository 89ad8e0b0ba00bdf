/** The panes: keeps each one's drawing fitted to its size and zoom, and in step with the timeline. */
import { clamp, html, set, svg } from "./dom.js";
import { Drawing, isDense } from "./drawing.js";
import { LEGIBLE, Planner, loosen } from "./placement.js";
import { measureFrames } from "./measure-frames.js";
import { ownPlaces } from "./moving-nodes.js";
import { Ruler } from "./text.js";
import { Viewport } from "./viewport.js";

/**
 * @import {Point} from "./curves.js"
 * @import {Target} from "./drawing.js"
 * @import {Placement} from "./placement.js"
 * @import {Changes, Timeline} from "./timeline.js"
 * @typedef {{view: number, element: HTMLElement, picture: SVGSVGElement, camera: SVGGElement, drawing?: Drawing}} Pane
 */

const LARGEST_SCALE = 1.4; // at a font size of 14 pixels

const SETTLE_MS = 120;

export class Stage {
  element = html("div", { class: "stage" });
  viewport = new Viewport(() => this.#moved());
  #tooltip = html("div", { class: "tooltip", role: "tooltip", hidden: true });
  /** @type {Placement | undefined} */
  #placement;
  #largest = LARGEST_SCALE;
  #drawn = "";
  #timer = 0;

  /** @param {Timeline} timeline @param {string} font @param {(target: Target) => void} clicked */
  constructor(timeline, font, clicked) {
    const { scene } = timeline;
    this.timeline = timeline;
    this.ruler = new Ruler(font);
    this.extents = measureFrames(timeline, this.ruler);
    this.planner = new Planner(scene, this.extents, this.ruler);
    this.panes = (scene.sideBySide ? scene.views : [""]).map((title, view) => {
      const camera = svg("g");
      const name = `${title || scene.title}: a drawing of the network`;
      const picture = svg("svg", { class: "drawing", role: "img", "aria-label": name }, camera);
      /** @type {Pane} */
      const pane = { view, picture, camera, element: html("div", { class: "pane", "data-pane": view }, picture) };
      const heading = title ? [html("div", { class: "pane-title" }, title)] : [];
      this.element.append(html("div", { class: "pane-frame" }, ...heading, pane.element));
      this.viewport.attach(pane.element, {
        hover: (point) => this.#hover(pane, point),
        click: (point) => {
          const target = this.#find(pane, point);
          if (target) clicked(target);
        },
      });
      return pane;
    });
    this.element.append(this.#tooltip);
  }

  /** Measures all text again, once a font has arrived. @param {string} font */
  remeasure(font) {
    const ruler = new Ruler(font);
    if (ruler.signature === this.ruler.signature) return;
    this.ruler = ruler;
    this.extents = measureFrames(this.timeline, ruler);
    this.planner = new Planner(this.timeline.scene, this.extents, ruler);
    this.#placement = undefined;
    this.fit();
  }

  /** Fits the drawing to the room that the stage now has. */
  fit() {
    const { clientWidth: width, clientHeight: height } = this.element;
    if (!width || !height) return;
    const em = parseFloat(getComputedStyle(this.element).fontSize);
    this.#largest = (LARGEST_SCALE * em) / 14;
    const count = this.panes.length;
    if (count > 1) {
      const beside = this.planner.roomyScale({ width: width / count, height: height - 2 * em }, 1);
      const stacked = this.planner.roomyScale({ width, height: height / count - 2 * em }, 1);
      set(this.element, { "data-stacked": stacked > beside * 1.15 });
    }
    const size = { width: this.panes[0].element.clientWidth, height: this.panes[0].element.clientHeight };
    const same = size.width === this.viewport.size.width && size.height === this.viewport.size.height;
    if ((same && this.#placement) || !size.width || !size.height) return;
    this.viewport.size = size;
    this.#placement = this.planner.fit(size, this.#largest);
    this.#drawn = "";
    this.#moved();
    this.#draw();
  }

  /** Takes the zoom of the stage that this one replaces and, on the same network, its places. @param {Stage} earlier */
  inherit(earlier) {
    const [mine, theirs] = [this, earlier].map(({ timeline: { scene }, viewport }) =>
      JSON.stringify([scene.nodes, scene.arcs, viewport.size]),
    );
    if (mine === theirs && this.#placement && earlier.#placement) {
      const { inside, captions } = this.#placement;
      this.#placement = { ...earlier.#placement, inside, captions };
    }
    [this.viewport.zoom, this.viewport.corner] = [earlier.viewport.zoom, earlier.viewport.corner];
    this.#drawn = "";
    this.#moved();
    this.#draw();
  }

  /** @param {number} view */
  showView(view) {
    this.panes[0].view = view;
    this.#draw();
  }

  /** Brings the panes up to the timeline's frame. @param {Changes} changes */
  update(changes) {
    this.#tooltip.hidden = true;
    if (this.#ownPlaces) this.#draw();
    for (const pane of this.panes) {
      /** @param {string} kind */
      const changed = (kind) =>
        new Set(
          [...changes].flatMap(([name, indices]) => (name.startsWith(`${kind}.${pane.view}.`) ? [...indices] : [])),
        );
      pane.drawing?.update(changed("node"), changed("arc"));
      this.#mark(pane);
    }
  }

  destroy() {
    clearTimeout(this.#timer);
  }

  /** The pixels to a unit of the drawing, were it simply magnified. */
  get #magnification() {
    return (this.#placement?.scale ?? 1) * this.viewport.zoom;
  }

  get #ownPlaces() {
    const [{ timeline }, { view }] = [this, this.panes[0]];
    return ownPlaces(timeline.scene, timeline.looks(view), this.extents, view, this.ruler);
  }

  #moved() {
    for (const { camera } of this.panes) set(camera, { transform: this.viewport.transform });
    set(this.element, { "data-zoom": this.viewport.zoom.toFixed(2), "data-zoomed": this.viewport.zoom > 1 });
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#draw(), SETTLE_MS);
  }

  /** Zoom first makes text legible; after that it mostly makes room, so that dropped labels come back. */
  #draw() {
    if (!this.#placement) return;
    const enough = clamp(this.#placement.scale, 1, this.#largest);
    const factor = Math.max(1, this.#magnification / enough) ** 0.85;
    const legible = this.#magnification >= LEGIBLE;
    const own = this.#ownPlaces;
    const wanted = `${factor} ${legible} ${this.panes[0].view} ${own?.key}`;
    const { scene } = this.timeline;
    if (wanted !== this.#drawn) {
      const planner = own?.plan() ?? this.planner;
      const placement = loosen(own ? planner.fit(this.viewport.size, this.#largest) : this.#placement, factor);
      const measures = { ruler: this.ruler, mostFlow: this.extents.mostFlow };
      for (const pane of this.panes) {
        const geometry = planner.geometry(placement, own ? 0 : pane.view, legible);
        pane.drawing = new Drawing(scene, geometry, this.timeline.looks(pane.view), measures);
        pane.camera.replaceChildren(pane.drawing.element);
      }
    }
    this.#drawn = wanted;

    for (const pane of this.panes) {
      set(pane.picture, {
        "data-dense": isDense(scene) && this.viewport.zoom < 3,
        "data-tiny": this.#magnification < 0.35,
      });
      this.#mark(pane);
    }
  }

  /** @param {Pane} pane */
  #mark({ drawing, view }) {
    const marks = (this.timeline.frame?.marks ?? []).filter(([, , , , views]) => !views || views.includes(view));
    drawing?.mark(marks, Math.max(1, 0.75 / this.#magnification));
  }

  /** @param {Pane} pane @param {Point} point */
  #find({ drawing }, point) {
    return drawing?.find(this.viewport.unzoom(point), 9 / this.viewport.zoom);
  }

  /** @param {Pane} pane @param {Point | undefined} point */
  #hover(pane, point) {
    const target = point && this.#find(pane, point);
    const lines = (target && pane.drawing?.describe(target)) ?? [];
    const tooltip = this.#tooltip;
    set(pane.element, { "data-pointing": Boolean(target) });
    tooltip.hidden = !lines.length;
    if (!point || !lines.length) return;
    tooltip.replaceChildren(...lines.map((line) => html("div", {}, line)));
    const [x, y] = [pane.element.offsetLeft + point.x, pane.element.offsetTop + point.y];
    const above = y - tooltip.offsetHeight - 14;
    tooltip.style.left = `${clamp(x - tooltip.offsetWidth / 2, 0, this.element.clientWidth - tooltip.offsetWidth)}px`;
    tooltip.style.top = `${above < 0 ? y + 22 : above}px`;
  }
}
