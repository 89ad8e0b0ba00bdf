/** The editor's drawing, and what mouse and finger do on it. */
import { distance, pathData } from "./curves.js";
import { clamp, html, set, svg } from "./dom.js";
import { Drawing, isDense } from "./drawing.js";
import { connect, find, nodeCalled } from "./editor-model.js";
import { admit, arrange, looksOf, pin, placementOf, plannerFor } from "./editor-view.js";
import { moveTo } from "./glyphs.js";
import { LEGIBLE, loosen } from "./placement.js";
import { Ruler } from "./text.js";
import { Viewport } from "./viewport.js";

/**
 * @import {Point} from "./curves.js"
 * @import {Pick, Session} from "./editor-session.js"
 * @import {Marking} from "./timeline.js"
 */

const DOUBLE_MS = 450;
const SLIP = 6; // pixels that a click may move; a finger has twice that
const MARGIN = 16;
const SETTLE_MS = 120;

export class Board {
  #camera = svg("g");
  #ghost = svg("g", { class: "ghost" });
  #picture = svg("svg", { class: "drawing", role: "img", "aria-label": "The network" }, this.#camera, this.#ghost);
  #hint = html("p", { class: "blank" }, "Double-click anywhere to add a node, or paste lines such as “s a 16”.");
  pane = html("div", { class: "pane" }, this.#picture, this.#hint);
  element = html("div", { class: "stage" }, this.pane);
  viewport = new Viewport(() => this.#moved());
  /** @type {Set<string>} What the legend has to explain. */
  used = new Set();
  /** @type {Drawing | undefined} */
  #drawing;
  /** @type {unknown[]} What the drawing was made from. */
  #drawn = [];
  /** @type {{point: Point, time: number} | undefined} */
  #tap;
  #pressed = 0;
  #timer = 0;

  /** @param {Session} session @param {string} font @param {(pick: Pick | undefined, at: Point) => void} clicked */
  constructor(session, font, clicked) {
    this.session = session;
    this.ruler = new Ruler(font);
    this.clicked = clicked;
    this.viewport.attach(this.pane, {
      hover: (point) => set(this.pane, { "data-pointing": point && this.#pick(point)?.kind }),
      tap: (point) => this.#click(point),
    });
    // A press on a node is caught on its way down, before the viewport takes it for panning.
    this.element.addEventListener("pointerdown", (event) => this.#press(event), true);
    this.pane.addEventListener("pointermove", (event) => this.#move(event));
    this.pane.addEventListener("pointerup", (event) => this.#release(event));
    this.pane.addEventListener("pointercancel", () => this.cancel());
  }

  show() {
    const { session, ruler, viewport } = this;
    const size = { width: this.pane.clientWidth, height: this.pane.clientHeight };
    if (!size.width || !size.height) return;
    const { doc, now } = session;
    const from = [doc, session.flows, ruler, size.width, size.height, viewport.zoom];
    if (!now.view || from.some((part, at) => part !== this.#drawn[at])) {
      this.#drawn = from;
      viewport.size = size;
      const looks = looksOf(doc, session);
      now.view = (now.view && admit(doc, now.view)) ?? arrange(doc, looks, ruler, size);
      const planner = plannerFor(doc, looks, ruler, () => ({ x: 0, y: 0 }));
      const whole = placementOf(doc, now.view, planner, size);
      const magnified = whole.scale * viewport.zoom;
      const placement = loosen(whole, Math.max(1, magnified / Math.max(1, whole.scale)) ** 0.85);
      const geometry = planner.geometry(placement, 0, magnified >= LEGIBLE);
      const mostFlow = Math.max(0, ...looks.arcs.map(({ flow }) => Math.abs(flow)));
      const readers = {
        node: (/** @type {number} */ n) => looks.nodes[n],
        arc: (/** @type {number} */ a) => looks.arcs[a],
      };
      this.#drawing = new Drawing(planner.graph, geometry, readers, { ruler, mostFlow });
      this.#camera.replaceChildren(this.#drawing.element);
      set(this.#camera, { transform: viewport.transform });
      set(this.#picture, { "data-dense": isDense(planner.graph) && viewport.zoom < 3, "data-tiny": magnified < 0.35 });
      const shapes = looks.nodes.map(({ shape }) => `shape ${shape}`);
      this.used = new Set([...shapes, ...looks.arcs.map(({ style }) => `style ${style}`)]);
    }
    this.#hint.hidden = doc.nodes.length > 0;
    this.#mark();
  }

  /** The point of the pane at a node, or midway between an arc's ends. @param {Pick} pick @returns {Point} */
  pointOf({ kind, id }) {
    const [{ doc }, { corner, size, zoom }] = [this.session, this.viewport];
    const { name, from, to } = find(doc, kind, id) ?? {};
    const { points = [], scale = 1 } = this.#drawing?.geometry.placement ?? {};
    const ends = points.filter((_, node) => (kind === "nodes" ? [name] : [from, to]).includes(doc.nodes[node]?.name));
    /** @param {"x" | "y"} axis */
    const mean = (axis) => (ends.reduce((sum, end) => sum + end[axis], 0) / (ends.length || 1)) * scale * zoom;
    return {
      x: clamp(mean("x") + corner.x * size.width, 0, size.width),
      y: clamp(mean("y") + corner.y * size.height, MARGIN, size.height - MARGIN),
    };
  }

  cancel() {
    this.session.drag = undefined;
    this.#ghost.replaceChildren();
  }

  destroy() {
    clearTimeout(this.#timer);
  }

  #mark() {
    const { doc, proof, flaws, selected } = this.session;
    /** @param {string} mark @param {(id: number) => boolean} has @returns {Marking} */
    const marking = (mark, has) => {
      const [arcs, nodes] = [doc.arcs, doc.nodes].map((rows) => rows.flatMap(({ id }, at) => (has(id) ? [at] : [])));
      this.used[arcs.length + nodes.length ? "add" : "delete"](`mark ${mark}`);
      return [mark, arcs, [], nodes];
    };
    const marks = [marking("proof", (id) => proof.has(id)), marking("changed", (id) => id === selected?.id)];
    this.#drawing?.mark([...marks, marking("failed", (id) => flaws.has(id))], 1);
  }

  #moved() {
    set(this.#camera, { transform: this.viewport.transform });
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.show(), SETTLE_MS);
  }

  /** @param {MouseEvent} event */
  #locate({ clientX, clientY }) {
    const { left, top } = this.pane.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }

  /** A node is found from a little way off, as a finger needs. @param {Point} point @returns {Pick | undefined} */
  #pick(point) {
    const { viewport, session } = this;
    if (!this.#drawing) return undefined;
    const at = viewport.unzoom(point);
    const { points, scale, radius } = this.#drawing.geometry.placement;
    const gaps = points.map(({ x, y }) => distance({ x: x * scale, y: y * scale }, at));
    const nearest = gaps.indexOf(Math.min(...gaps));
    const near = gaps[nearest] <= radius * scale + SLIP / viewport.zoom;
    const target = near ? { kind: "node", index: nearest } : this.#drawing.find(at, 9 / viewport.zoom);
    const kind = target?.kind === "node" ? "nodes" : "arcs";
    return target && { kind, id: session.doc[kind][target.index].id };
  }

  /** Puts a node, or a new one, at a point of the pane. @param {Point} point @param {number} [id] */
  #put(point, id) {
    const { session, viewport } = this;
    const { width, height } = viewport.size;
    const at = viewport.unzoom({
      x: clamp(point.x, MARGIN, width - MARGIN),
      y: clamp(point.y, MARGIN, height - MARGIN),
    });
    session.edit((doc, { view }) => {
      const node = id === undefined ? nodeCalled(doc) : find(doc, "nodes", id);
      if (!node || !view) return;
      pin(doc, view, node, { x: (at.x * view.size.width) / width, y: (at.y * view.size.height) / height });
      session.selected = { kind: "nodes", id: node.id };
    });
  }

  /** The browser's own double click does not come from every touch screen. @param {Point} point */
  #click(point) {
    const [last, time] = [this.#tap, this.#pressed];
    const isDouble = last && time - last.time < DOUBLE_MS && distance(last.point, point) < 4 * SLIP;
    const pick = isDouble ? undefined : this.#pick(point);
    this.#tap = isDouble || pick ? undefined : { point, time };
    this.clicked(pick, point);
    if (isDouble) this.#put(point);
  }

  /** @param {PointerEvent} event */
  #press(event) {
    if (!event.composedPath().includes(this.pane)) return;
    // Taking the focus now ends any typing, before the press changes what is selected.
    /** @type {HTMLElement | null} */ (this.pane.closest(".netflow"))?.focus({ preventScroll: true });
    this.#pressed = event.timeStamp;
    const start = this.#locate(event);
    const pick = this.#pick(start);
    this.cancel();
    if (event.button !== 0 || !event.isPrimary || pick?.kind !== "nodes") return;
    event.stopPropagation();
    this.pane.setPointerCapture(event.pointerId);
    this.session.drag = { pick, start, pointer: event.pointerId, far: false };
  }

  /** The other node that a drag is over. @param {Point} point */
  #target(point) {
    const over = this.#pick(point);
    return over?.kind === "nodes" && over.id !== this.session.drag?.pick.id ? over : undefined;
  }

  /** @param {PointerEvent} event */
  #move(event) {
    const [drag, point] = [this.session.drag, this.#locate(event)];
    if (drag?.pointer !== event.pointerId) return;
    if (!event.buttons) return this.cancel(); // It was released while no editor was on the page.
    if (!drag.far && distance(drag.start, point) < (event.pointerType === "touch" ? 2 * SLIP : SLIP)) return;
    if (!drag.far) this.clicked(undefined, point);
    drag.far = true;
    const joins = Boolean(this.#target(point));
    set(this.#ghost, { "data-joins": joins }).replaceChildren(
      svg("path", { d: pathData([drag.start, point]) }),
      svg("circle", { r: joins ? 26 : 17, transform: moveTo(point) }),
      svg("text", { transform: moveTo(point), y: -32 }, joins ? "add arc" : "move here"),
    );
  }

  /** @param {PointerEvent} event */
  #release(event) {
    const [drag, point, { session }] = [this.session.drag, this.#locate(event), this];
    if (drag?.pointer !== event.pointerId) return;
    const target = this.#target(point);
    this.cancel();
    this.#tap = undefined;
    if (!drag.far) this.clicked(drag.pick, point);
    else if (!target) this.#put(point, drag.pick.id);
    else
      session.edit((doc) => {
        const [from, to] = [drag.pick, target].map(({ id }) => find(doc, "nodes", id));
        if (from && to) session.selected = { kind: "arcs", id: connect(doc, from.name, to.name).id };
      });
  }
}
