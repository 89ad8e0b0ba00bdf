/**
 * The page that covers Streamlit's while that loads. See shell/front_end.py.
 *
 * It goes when the browser store starts, unless it is playing a lesson by then. In that case it goes when the lesson's
 * own place takes the player over, or turns out not to come.
 */
import { html } from "./dom.js";

const CHECK_MS = 500;

const waitingPage = () => document.getElementById("nf-waiting");

export function closeUnlessPlaying() {
  if (!waitingPage()?.hasAttribute("data-playing")) close();
}

export function close() {
  waitingPage()?.remove();
}

/** What the lesson's player will be sent, or nothing if the page has gone before the server knew. */
export async function lessonData() {
  while (waitingPage()) {
    const response = await fetch(`${location.pathname}.json${location.search}`).catch(() => undefined);
    if (response?.status !== 204) return response?.ok ? response.json().catch(() => undefined) : undefined;
  }
}

/**
 * A place for the player, if the page is still there.
 * @param {string} css @param {string} key The lesson's, in Streamlit. @param {() => void} onClose
 */
export function placeForPlayer(css, key, onClose) {
  const page = waitingPage();
  if (!page) return undefined;
  const host = html("div");
  page.lastElementChild?.replaceWith(host);
  page.toggleAttribute("data-playing", true);
  const timer = setInterval(() => {
    const isDrawn = document.querySelector("[data-test-script-state=notRunning] .st-key-browser_store_place");
    if (page.isConnected && (!isDrawn || document.querySelector(`.st-key-${key}`))) return;
    clearInterval(timer);
    close();
    onClose();
  }, CHECK_MS);
  const place = host.attachShadow({ mode: "open" });
  place.append(html("style", {}, css));
  return place;
}
