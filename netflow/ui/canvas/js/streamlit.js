/** Streamlit's entry point. It is called again at each rerun and change of theme, with no clean-up between. */
import { Address, withFrame } from "./address.js";
import { AnswerBanner } from "./answer-banner.js";
import { html } from "./dom.js";
import { unfoldWhenReached } from "./fold.js";
import { GamePanel } from "./game-panel.js";
import { Player } from "./player.js";
import { followTheme } from "./theme.js";
import * as waitingPage from "./waiting-page.js";

/**
 * @import {Action, Turn} from "./game-panel.js"
 * @import {Target} from "./drawing.js"
 * @typedef {{key: string, id: string, scene: string, height: number, start: number, reportClicks: boolean,
 *   link: string | null, address: string | null, isLesson: boolean, turn: Turn | null}} Data
 * @typedef {{data: Data, parentElement: ShadowRoot, setTriggerValue: (name: string, value: unknown) => void}} Call
 */

/** @type {WeakMap<ShadowRoot, Canvas>} */
const mounted = new WeakMap();
/** @type {Map<string, number>} By scene, the step on which it was left. It outlasts a page switch. */
const steps = new Map();
/** @type {Canvas | undefined} The one on the waiting page. */
let early;

/** One canvas of the page. Its frame outlasts each scene, so a game's next move keeps full screen and the focus. */
class Canvas {
  #root = html("div");
  #life = new AbortController();
  /** @type {Player | undefined} */
  #player;
  /** @type {GamePanel | undefined} */
  #panel;
  /** @type {Address | undefined} */
  #address;

  /** @param {Call} call */
  constructor(call) {
    this.call = call;
    call.parentElement.append(this.#root);
  }

  /** Plays on in another place. @param {ShadowRoot} host */
  moveTo(host) {
    const focused = this.call.parentElement.activeElement;
    host.append(this.#root);
    // A move scrolls the pseudocode and the table back to their tops.
    requestAnimationFrame(() => this.#player?.side.update());
    if (focused instanceof HTMLElement) focused.focus({ preventScroll: true });
  }

  /** @param {Call} call */
  show(call) {
    const [shown, { data }] = [this.call.data, call];
    // A lesson fills a taller window, which also keeps the tables of its answer below the fold.
    const growth = data.isLesson || data.turn ? "max(0px, 100vh - 768px)" : "0px";
    const host = /** @type {HTMLElement} */ (call.parentElement.host);
    host.style.setProperty("--height", `calc(${data.height}px + ${growth})`);
    if (data.turn) this.#panel ??= new GamePanel(this.#root, (action) => this.#report(action));
    else this.#panel = void this.#panel?.destroy();

    const earlier = this.#player;
    const isSame = shown.id === data.id && (shown.link === null) === (data.link === null);
    if (!isSame) this.#endScene();
    this.call = call;
    const player = (this.#player ??= this.#play());
    if (earlier && earlier !== player && data.reportClicks) player.inherit(earlier);
    if (earlier === player && shown.start !== data.start) player.go(data.start);
    if (data.turn) this.#panel?.show(data.turn, player.terms);

    if (data.address === null) this.#address = void this.#address?.clear();
    else this.#address ??= new Address("search", () => withFrame(this.call.data.address ?? "", this.#step));
    this.#address?.movePage();
    this.#root.toggleAttribute("data-clickable", data.reportClicks);
    followTheme(this.#root);
  }

  destroy() {
    this.#endScene();
    this.#address?.clear();
    this.#panel?.destroy();
    this.#root.remove();
  }

  get #step() {
    return this.#player?.timeline.step ?? 0;
  }

  #play() {
    const { id, start, isLesson, reportClicks, link } = this.call.data;
    const scene = JSON.parse(this.call.data.scene);
    const { signal } = (this.#life = new AbortController());
    const banner = isLesson ? new AnswerBanner(signal) : undefined;
    // Going back in the history opens no other network, so the address must not name one.
    addEventListener("popstate", () => this.#address?.update(), { signal });
    const linkTo = (/** @type {number} */ step) =>
      `${location.origin}${location.pathname}?${withFrame(this.call.data.link ?? "", step)}`;
    return new Player(this.call.parentElement, scene, {
      root: this.#root,
      start: start || steps.get(id),
      toBeContinued: reportClicks,
      link: link === null ? undefined : linkTo,
      onClick: (target) => this.#report(target),
      onStep: (step) => {
        banner?.update(step === scene.frames.length - 1);
        if (this.#player) this.#address?.update();
      },
    });
  }

  #endScene() {
    steps.set(this.call.data.id, this.#step);
    this.#life.abort();
    this.#player = void this.#player?.destroy();
  }

  /** @param {Target | Action} what */
  #report(what) {
    const { id, reportClicks } = this.call.data;
    if (reportClicks) this.call.setTriggerValue("click", { id, step: this.#step, ...what });
  }
}

/** Plays the lesson on the waiting page, until Streamlit has a place for it. @param {string} css */
export async function playEarly(css) {
  /** @type {Data | undefined} */
  const data = await waitingPage.lessonData();
  const place = data && waitingPage.placeForPlayer(css, data.key, () => (early = void early?.destroy()));
  if (!place) return;
  // Streamlit has yet to read the address.
  const call = { data: { ...data, address: null }, parentElement: place, setTriggerValue() {} };
  (early = new Canvas(call)).show(call);
}

/** @param {Call} call */
export default function mount(call) {
  const host = call.parentElement;
  if (early?.call.data.key === call.data.key) {
    early.moveTo(host);
    mounted.set(host, early);
    early = undefined;
  }
  if (!early) waitingPage.close();
  const canvas = mounted.get(host) ?? new Canvas(call);
  mounted.set(host, canvas);
  canvas.show(call);
  if (call.data.isLesson) unfoldWhenReached();
  return () => {
    // The clean-up of a call that was overtaken while the module loaded comes late, and must spare the newer player.
    if (canvas.call !== call || !mounted.delete(host)) return;
    canvas.destroy();
  };
}
