/** The player: puts a scene in any element, and keeps its parts on the same frame. It knows nothing of Streamlit. */
import { Choice } from "./buttons.js";
import { Controls } from "./controls.js";
import { clamp, fitWords, html, set, setText } from "./dom.js";
import { listenForKeys } from "./keys.js";
import { legendItems } from "./legend.js";
import { Predict } from "./predict.js";
import { sharing } from "./sharing.js";
import { Side } from "./side.js";
import { Stage } from "./stage.js";
import { Tableau } from "./tableau.js";
import { Terms } from "./terms.js";
import { followTheme } from "./theme.js";
import { Timeline } from "./timeline.js";
import { toggleFullScreen, toolbar } from "./toolbar.js";

/**
 * @import {Target} from "./drawing.js"
 * @import {Scene} from "./timeline.js"
 * @typedef {object} Options
 * @property {HTMLElement} [root] An element of the host to use as the frame. It stays when the player is destroyed.
 * @property {number} [start] The first frame to show.
 * @property {(step: number) => string} [link] The address that opens on a frame.
 * @property {(target: Target, step: number) => void} [onClick]
 * @property {(step: number) => void} [onStep] Hears of each frame that is shown, the first too.
 * @property {boolean} [toBeContinued] Other scenes will take its place, so keep room for any sentence and legend.
 */

const NARROW = 720;
const MOST_VIEW_BUTTONS = 4;

export class Player {
  #phase = html("span", { class: "phase" });
  #figures = html("dl", { class: "figures" });
  #legends = html("div", { class: "legends" });
  #words = html("span");
  #sentence = html("p", { class: "sentence", "aria-live": "polite" }, this.#words);
  #listening = new AbortController();
  #resizing = new ResizeObserver(() => this.#resize());
  /** @type {(view: number) => void} */
  #chooseView = () => {};
  #view = "";
  #onStep;
  /** @type {Element[]} */
  #parts;
  /** @type {Predict | undefined} */
  #predict;

  /** @param {Element | ShadowRoot} host @param {Scene} scene @param {Options} options */
  constructor(host, scene, options = {}) {
    const { start = 0, onClick, link, toBeContinued } = options;
    this.#onStep = options.onStep;
    const still = scene.frames.length === 1;
    const { signal } = this.#listening;
    const root = options.root ?? host.appendChild(html("div"));
    set(root, { class: "netflow", role: "region", "aria-label": scene.title, tabindex: 0 });
    this.root = set(root, { "data-frames": scene.frames.length, "data-still": still && !toBeContinued });
    followTheme(root);

    const timeline = (this.timeline = new Timeline(scene));
    const font = getComputedStyle(root).fontFamily;
    const clicked = (/** @type {Target} */ target) => {
      this.#predict?.pick(`${target.kind} ${target.index}`);
      onClick?.(target, timeline.step);
    };
    this.stage = new Stage(timeline, font, clicked);
    for (const { mark, style } of toBeContinued ? scene.legend : [])
      this.stage.extents.used.add(`mark ${mark}`).add(`style ${style}`);
    this.terms = new Terms(timeline);
    this.side = new Side(timeline, this.terms);
    this.controls = new Controls(timeline, (step) => this.go(step));

    this.tableau = scene.tableau && new Tableau(timeline, scene.tableau, this.stage.ruler, clicked);
    const pictures = this.tableau && html("div", { class: "with-tableau" }, this.tableau.element, this.stage.element);
    const region = html("div", { class: "region" }, pictures ?? this.stage.element, this.#legends);
    const side = this.side.empty ? null : this.side.element;
    const tools = toolbar({ root, region, side, viewport: this.stage.viewport, title: scene.title, signal });
    if (link) tools.prepend(sharing(root, () => link(timeline.step), signal));
    const bar = html("div", { class: "bar" }, this.#phase, this.#figures, ...this.#viewSwitch(), tools);
    this.#sentence.hidden = scene.frames.every(({ say }) => !say);
    const main = html("div", { class: "main" }, bar, region, this.#sentence);
    this.#parts = [main, this.side.element, this.terms.element, ...(still ? [] : [this.controls.element])];
    if (scene.frames.some(({ ask }) => ask)) this.#offerPredict();
    root.prepend(...this.#parts);

    this.go(start);
    this.#resize();
    for (const element of [root, this.stage.element]) this.#resizing.observe(element);
    this.#listen(font);
  }

  /** Looks as the player that this one replaces did: a game gets a new scene at each move. @param {Player} earlier */
  inherit(earlier) {
    this.#chooseView(Math.max(0, this.timeline.scene.views.indexOf(earlier.#view)));
    this.stage.inherit(earlier.stage);
  }

  destroy() {
    this.controls.pause();
    this.stage.destroy();
    this.#listening.abort();
    this.#resizing.disconnect();
    for (const part of this.#parts) part.remove();
  }

  get view() {
    return this.timeline.scene.views.indexOf(this.#view);
  }

  /** @param {number} view */
  showView(view) {
    if (!this.timeline.scene.sideBySide) this.#chooseView(view);
  }

  /** Moves to a frame, or to a question on the way. @param {number} wanted */
  go(wanted) {
    if (!this.#predict?.holdsBack(wanted)) this.show(wanted);
  }

  /** @param {number} wanted */
  show(wanted) {
    const { timeline } = this;
    const step = clamp(wanted, 0, timeline.scene.frames.length - 1);
    const changes = timeline.seek(step);
    setText(this.#phase, timeline.phaseAt(step));
    if (changes.has("figures")) {
      /** @type {[string, string][]} */
      const figures = timeline.channel("figures")[0] ?? [];
      this.#figures.replaceChildren(
        ...figures.map(([name, value]) => html("div", {}, this.terms.write(html("dt"), name), html("dd", {}, value))),
      );
    }
    this.terms.hide();
    this.terms.write(this.#words, timeline.frame.say);
    set(this.#sentence, { "aria-live": this.controls.playing ? "off" : "polite" });
    this.controls.update();
    this.#fitWords();
    this.side.update();
    this.stage.update(changes);
    this.tableau?.update();
    set(this.root, { "data-step": step });
    this.#predict?.rest();
    this.#onStep?.(step);
  }

  #offerPredict() {
    const predict = (this.#predict = new Predict(this));
    this.controls.element.append(predict.button);
    this.#parts.splice(1, 0, predict.panel.element);
  }

  /** The sentence has a fixed height, so that the drawing never moves; a long one is set smaller. */
  #fitWords() {
    if (this.#figures.scrollWidth > this.#figures.clientWidth) set(this.#figures, { "data-crowded": true });
    fitWords(this.#sentence, this.#words, [1.28, 1.14, 1.02, 0.92]);
  }

  #viewSwitch() {
    const { views, sideBySide, legend } = this.timeline.scene;
    // The legends of all views lie on top of each other, so that a change of view moves no node.
    const legends = (sideBySide ? [[...views.keys()]] : views.map((_, view) => [view])).map((shown) =>
      html(
        "ul",
        { class: "legend", "aria-label": "Legend" },
        ...legendItems(legend, this.stage.extents.used, shown, this.terms),
      ),
    );
    this.#legends.append(...legends);
    /** @param {number} view */
    const choose = (view) => {
      choice.show(view);
      legends.forEach((list, index) => (list.inert = index !== view));
      this.#view = views[view];
      set(this.root, { "data-view": this.#view });
      list.selectedIndex = view;
      this.stage.showView(view);
      this.#predict?.followView();
    };
    const choice = new Choice("Drawing", views, choose);
    const list = html("select", { "aria-label": "Drawing" }, ...views.map((name) => html("option", {}, name)));
    this.#chooseView = choose;
    choose(0);
    if (sideBySide || views.length === 1) return [];
    if (views.length <= MOST_VIEW_BUTTONS && views.join("").length <= 26) return [choice.element];
    list.addEventListener("change", () => choose(list.selectedIndex));
    return [list];
  }

  #resize() {
    const { root } = this;
    set(root, { "data-narrow": root.clientWidth < NARROW && root.clientWidth > 0 });
    root.style.fontSize = `${14 * clamp(Math.min(root.clientWidth / 1060, root.clientHeight / 560), 1, 2.4)}px`;
    set(this.#figures, { "data-crowded": false });
    this.stage.fit();
    this.side.update();
    this.#fitWords();
    this.#predict?.panel.fit();
  }

  /** @param {string} font */
  #listen(font) {
    const { root } = this;
    const options = { signal: this.#listening.signal };
    root.addEventListener("transitionend", () => followTheme(root), options);
    document.fonts.addEventListener("loadingdone", () => this.stage.remeasure(font), options);
    listenForKeys({ root, hasSteps: this.controls.last > 0, press: (event) => this.#press(event) }, options.signal);
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const zoom = { "+": 1.5, "=": 1.5, "-": 1 / 1.5, 0: 0 }[event.key];
    if (zoom !== undefined) this.stage.viewport.zoomBy(zoom);
    else if (event.key.toLowerCase() === "f") toggleFullScreen(this.root);
    else if (event.key.toLowerCase() === "p" && this.#predict) this.#predict.toggle();
    else if (this.controls.last === 0 || !this.controls.press(event)) return;
    event.preventDefault();
  }
}
