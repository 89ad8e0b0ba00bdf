/** Asks for the rest of a lesson's page when the visitor scrolls to it. See `fold` in shell/lesson.py. */

const LEAST_IN_VIEW = 100;
const RETRY_MS = 200;

/** @type {Element | undefined} */
let pressed;

export function unfoldWhenReached() {
  addEventListener("scroll", look, { capture: true, passive: true }); // Adding this twice does nothing.
  if (location.hash) look(); // A link to a heading.
}

function look() {
  const place = document.querySelector(".st-key-unfold");
  if (!place || (!location.hash && place.getBoundingClientRect().top > innerHeight - LEAST_IN_VIEW)) return;
  const button = place.querySelector("button");
  if (!button) setTimeout(look, RETRY_MS);
  else if (button !== pressed) (pressed = button).click();
}
