/** Gives each key to one player of the page, with no click on it first, unless a field or another control needs it. */

/** @typedef {{root: HTMLElement, hasSteps: boolean, press: (event: KeyboardEvent) => void}} Listener */

const PRESENTER = /^Page(Up|Down)$/;
const MOVES = /^(Arrow(Left|Right)|Page(Up|Down)|Home|End)$/;
const TAKES_ONLY_SPACE = "a, summary, button:not([role]), [type=checkbox]";
const CLOSED_LIST = "[role=combobox][aria-expanded=false]";

/** @type {Set<Listener>} */
const listeners = new Set();

/** @param {Listener} listener @param {AbortSignal} signal */
export function listenForKeys(listener, signal) {
  listeners.add(listener);
  signal.addEventListener("abort", () => listeners.delete(listener));
  // Streamlit's lists keep their keys from rising, so keys are caught on their way down. Adding this twice does nothing.
  document.addEventListener("keydown", fromOutside, true);
  /** @param {KeyboardEvent} event */
  const fromInside = (event) => {
    event.stopPropagation(); // The page around may have keys of its own.
    if (!isUsedBy(/** @type {Element} */ (event.target), event.key)) listener.press(event);
  };
  listener.root.addEventListener("keydown", fromInside, { signal });
}

/** Whether one of the player's own controls has a use for the key. @param {Element} target @param {string} key */
function isUsedBy(target, key) {
  if (PRESENTER.test(key)) return false;
  if (target.matches(".scroller, .code")) return /^(Home|End| )$/.test(key);
  return target.matches("select, [type=text]") || (key === " " && target.matches(TAKES_ONLY_SPACE));
}

/** @param {KeyboardEvent} event */
function fromOutside(event) {
  const path = event.composedPath();
  const [target] = path;
  const chosen = mostInSight();
  if (!chosen || !(target instanceof Element) || [...listeners].some(({ root }) => path.includes(root))) return;
  if (!isFree(target, event.key, chosen.root)) return;
  chosen.press(event);
  if (event.defaultPrevented) event.stopPropagation();
}

/** Whether the focused element can do without the key. @param {Element} target @param {string} key @param {Element} root */
function isFree(target, key, root) {
  const tree = root.getRootNode();
  if (target.contains(tree instanceof ShadowRoot ? tree.host : root)) return true;
  if (target.getRootNode() !== document || target.closest("[role=dialog]")) return false;
  if (target.matches(CLOSED_LIST)) return MOVES.test(key); // A letter would search the list.
  return target.matches(TAKES_ONLY_SPACE) && key !== " ";
}

/** Of the players that are on the screen: one with steps before a still picture, then the one that shows most. */
function mostInSight() {
  const all = [...listeners].map((listener) => {
    const { top, bottom, height } = listener.root.getBoundingClientRect();
    const shown = Math.min(bottom, innerHeight) - Math.max(top, 0);
    return { listener, shown, inSight: shown > Math.min(height, innerHeight) / 3 };
  });
  const ranked = all
    .filter(({ inSight }) => inSight)
    .sort((a, b) => Number(b.listener.hasSteps) - Number(a.listener.hasSteps) || b.shown - a.shown);
  return [...listeners].find(({ root }) => root.matches(":fullscreen")) ?? ranked[0]?.listener;
}
