/** Streamlit's entry point. It is called again at each rerun and change of theme, with no clean-up between. */
import { AnswerBanner } from "./answer-banner.js";
import { Player } from "./player.js";
import { followTheme } from "./theme.js";

/**
 * @typedef {{id: string, scene: string, height: number, start: number, reportClicks: boolean,
 *   link: string | null, isLesson: boolean}} Data
 * @typedef {{data: Data, key: string, parentElement: ShadowRoot,
 *   setTriggerValue: (name: string, value: unknown) => void}} Call
 * @typedef {{call: Call, player: Player, life: AbortController}} Mounted
 */

/** @type {WeakMap<ShadowRoot, Mounted>} */
const mounted = new WeakMap();
/** @type {Map<string, number>} By scene, the step on which it was left. It outlasts a page switch. */
const steps = new Map();

/** @param {Call} call @returns {Mounted} */
function create(call) {
  const { id, start, isLesson } = call.data;
  const scene = JSON.parse(call.data.scene);
  const life = new AbortController();
  const banner = isLesson ? new AnswerBanner(life.signal) : undefined;
  /** @type {Mounted} */
  const self = {
    call,
    life,
    player: new Player(call.parentElement, scene, {
      start: start || steps.get(id),
      toBeContinued: call.data.reportClicks,
      link:
        call.data.link === null
          ? undefined
          : (step) => `${location.origin}${location.pathname}?${self.call.data.link}${step ? `&step=${step + 1}` : ""}`,
      onStep: (step) => banner?.update(step === scene.frames.length - 1),
      onClick(target, step) {
        if (self.call.data.reportClicks) self.call.setTriggerValue("click", { id, step, ...target });
      },
    }),
  };
  return self;
}

/** @param {ShadowRoot} host */
function unmount(host) {
  const self = mounted.get(host);
  if (!self) return;
  steps.set(self.call.data.id, self.player.timeline.step);
  self.life.abort();
  self.player.destroy();
  mounted.delete(host);
}

/** @param {Call} call */
export default function mount(call) {
  const { data, parentElement: host } = call;
  const earlier = mounted.get(host);
  const shown = earlier?.call.data;
  if (shown?.id !== data.id || (shown.link === null) !== (data.link === null)) unmount(host);
  // A lesson fills a taller window, which also keeps the tables of its answer below the fold.
  const height = `calc(${data.height}px + ${data.isLesson ? "max(0px, 100vh - 768px)" : "0px"})`;
  /** @type {HTMLElement} */ (host.host).style.setProperty("--height", height);
  const self = mounted.get(host) ?? create(call);
  mounted.set(host, self);
  if (earlier && earlier !== self && data.reportClicks) self.player.inherit(earlier.player);
  if (self.call.data.start !== data.start) self.player.go(data.start);
  self.call = call;
  self.player.root.toggleAttribute("data-clickable", data.reportClicks);
  followTheme(self.player.root);
  // The clean-up of a call that was overtaken while the module loaded comes late, and must spare the newer player.
  return () => mounted.get(host)?.call === call && unmount(host);
}
