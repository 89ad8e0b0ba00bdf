/** Streamlit's entry point. It is called again at each rerun and change of theme, with no clean-up between. */
import { Player } from "./player.js";
import { followTheme } from "./theme.js";

/**
 * @typedef {{id: string, scene: string, height: number, start: number, reportClicks: boolean, reportStep: boolean,
 *   link: string | null}} Data
 * @typedef {{data: Data, key: string, parentElement: ShadowRoot, setStateValue: (name: string, value: unknown) => void,
 *   setTriggerValue: (name: string, value: unknown) => void}} Call
 * @typedef {{call: Call, player: Player, timer: number}} Mounted
 */

const REST_MS = 250;

/** @type {WeakMap<ShadowRoot, Mounted>} */
const mounted = new WeakMap();

/** @param {Call} call @returns {Mounted} */
function create(call) {
  const { id, scene, start } = call.data;
  /** @type {Mounted} */
  const self = {
    call,
    timer: 0,
    player: new Player(call.parentElement, JSON.parse(scene), {
      start,
      link:
        call.data.link === null
          ? undefined
          : (step) => `${location.origin}${location.pathname}?${self.call.data.link}${step ? `&step=${step + 1}` : ""}`,
      onRest(step) {
        clearTimeout(self.timer);
        if (self.call.data.reportStep)
          self.timer = setTimeout(() => self.call.setStateValue("step", { id, step }), REST_MS);
      },
      onClick(target, step) {
        if (self.call.data.reportClicks) self.call.setTriggerValue("click", { id, step, ...target });
      },
    }),
  };
  return self;
}

/** @param {ShadowRoot} host */
function unmount(host) {
  clearTimeout(mounted.get(host)?.timer);
  mounted.get(host)?.player.destroy();
  mounted.delete(host);
}

/** @param {Call} call */
export default function mount(call) {
  const { data, parentElement: host } = call;
  const earlier = mounted.get(host);
  const shown = earlier?.call.data;
  if (shown?.id !== data.id || (shown.link === null) !== (data.link === null)) unmount(host);
  /** @type {HTMLElement} */ (host.host).style.setProperty("--height", `${data.height}px`);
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
