/** The transport: buttons, scrub bar, speed and keys, and the clock that plays. */
import { button, dress } from "./buttons.js";
import { html, set, setText } from "./dom.js";

/** @import {Timeline} from "./timeline.js" */

const STEP_MS = 1500;
const SPEEDS = [0.5, 1, 2, 4, 10, 50];
const MOST_TICKS = 60;

export class Controls {
  playing = false;
  /** @type {number[]} The frames that are not folded away. */
  #stops = [];
  #timer = 0;
  #scrub = html("input", { type: "range", min: 0, "aria-label": "Step" });
  #ticks = html("div", { class: "ticks" });
  #counter = html("span", { class: "counter" });
  #unfold = html("input", { type: "checkbox" });
  #speed = html(
    "select",
    { "aria-label": "Speed", title: "Speed" },
    ...SPEEDS.map((speed) => html("option", { value: speed, selected: speed === 1 }, `${speed}×`)),
  );

  /** @param {Timeline} timeline @param {(step: number) => void} go */
  constructor(timeline, go) {
    this.timeline = timeline;
    this.go = go;
    const { frames } = timeline.scene;
    this.last = frames.length - 1;
    const phased = timeline.phases.length > 1;
    this.play = button("play", "Play", () => this.toggle(), "Space");
    this.backward = [
      button("first", "First step", () => this.#jump(0), "Home"),
      ...(phased ? [button("phaseBack", "Previous phase", () => this.#movePhase(-1), "Shift ←")] : []),
      button("back", "Previous step", () => this.#move(-1), "←"),
    ];
    this.forward = [
      button("forward", "Next step", () => this.next(), "→"),
      ...(phased ? [button("phaseForward", "Next phase", () => this.#movePhase(1), "Shift →")] : []),
      button("last", "Last step", () => this.#jump(this.last), "End"),
    ];
    const folding = frames.some(({ minor }) => minor) ? [html("label", {}, this.#unfold, "Minor steps")] : [];
    this.element = html(
      "div",
      { class: "controls", role: "group", "aria-label": "Player controls" },
      html("div", { class: "transport" }, ...this.backward, this.play, ...this.forward),
      html("div", { class: "scrub" }, this.#ticks, this.#scrub),
      this.#counter,
      ...folding,
      this.#speed,
    );
    this.#scrub.addEventListener("input", () => this.#jump(this.#stops[this.#scrub.valueAsNumber]));
    this.#speed.addEventListener("change", () => this.playing && this.#wait());
    this.#unfold.addEventListener("change", () => {
      this.#fold();
      this.update();
    });
    this.#fold();
  }

  update() {
    const { step } = this.timeline;
    const [at, count] = [this.#stopAt(step), this.#stops.length];
    const phase = this.timeline.phaseAt(step);
    this.#scrub.value = String(at);
    this.#scrub.style.setProperty("--done", String(at / Math.max(1, count - 1)));
    set(this.#scrub, { "aria-valuetext": `Step ${at + 1} of ${count}${phase && `, ${phase}`}` });
    setText(this.#counter, `${at + 1} / ${count}`);
    // A disabled button would lose the focus, and the keys with it.
    for (const element of this.backward) set(element, { "data-spent": step === 0 });
    for (const element of this.forward) set(element, { "data-spent": step === this.last });
  }

  next() {
    this.#move(1);
  }

  /** @param {number} step */
  isFolded(step) {
    return this.#stops[this.#stopAt(step)] !== step;
  }

  toggle() {
    if (this.playing) return this.pause();
    this.#setPlaying(true);
    this.go(this.timeline.step === this.last ? 0 : this.#neighbour(1));
    return this.#wait();
  }

  pause() {
    clearTimeout(this.#timer);
    if (this.playing) this.#setPlaying(false);
  }

  /** Acts on a key, and tells whether it was one of the player's. @param {KeyboardEvent} event */
  press({ key, shiftKey }) {
    const way = { ArrowLeft: -1, ArrowRight: 1, PageUp: -1, PageDown: 1 }[key];
    if (way && shiftKey) this.#movePhase(way);
    else if (way) this.#move(way);
    else if (key === "Home" || key === "End") this.#jump(key === "Home" ? 0 : this.last);
    else if (key === " ") this.toggle();
    else return false;
    return true;
  }

  /** @param {boolean} playing */
  #setPlaying(playing) {
    this.playing = playing;
    dress(this.play, playing ? "pause" : "play", playing ? "Pause" : "Play", "Space");
  }

  #wait() {
    clearTimeout(this.#timer);
    if (!this.playing || this.timeline.step === this.last) return this.pause();
    this.#timer = setTimeout(
      () => {
        this.go(this.#neighbour(1));
        this.#wait();
      },
      STEP_MS / Number(this.#speed.value),
    );
    return undefined;
  }

  /** @param {number} step */
  #stopAt(step) {
    return this.#stops.findLastIndex((stop) => stop <= step);
  }

  /** @param {number} way @param {number[]} stops */
  #neighbour(way, stops = this.#stops) {
    const { step } = this.timeline;
    return way > 0 ? (stops.find((stop) => stop > step) ?? this.last) : (stops.findLast((stop) => stop < step) ?? 0);
  }

  /** @param {number} step */
  #jump(step) {
    this.pause();
    this.go(step);
  }

  /** @param {number} way */
  #move(way) {
    this.#jump(this.#neighbour(way));
  }

  /** @param {number} way */
  #movePhase(way) {
    const starts = this.timeline.phases.map(({ start }) => start);
    this.#jump(this.#neighbour(way, starts));
  }

  /** The first and last frames, and the first of each phase, are never folded. */
  #fold() {
    const { scene, phases } = this.timeline;
    this.#stops = scene.frames.flatMap(({ minor, phase }, step) =>
      !minor || this.#unfold.checked || phase !== undefined || step === 0 || step === this.last ? [step] : [],
    );
    const most = this.#stops.length - 1;
    this.#scrub.max = String(most);
    this.#counter.style.minWidth = `${2 * String(most + 1).length + 2}ch`;
    const marked = phases.filter((_, index) => index % Math.ceil(phases.length / MOST_TICKS) === 0);
    this.#ticks.replaceChildren(
      ...marked.map(({ name, start }) => {
        const tick = html("span", { "data-phase": name });
        tick.style.left = `${(100 * this.#stopAt(start)) / (most || 1)}%`;
        return tick;
      }),
    );
  }
}
