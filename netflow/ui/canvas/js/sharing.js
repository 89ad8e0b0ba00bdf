/** The button that gives a link to the frame on show. */
import { button } from "./buttons.js";
import { html, setText } from "./dom.js";

/** @param {HTMLElement} root @param {() => string} address @param {AbortSignal} signal */
export function sharing(root, address, signal) {
  const field = html("input", { type: "text", readonly: true, "aria-label": "Link" });
  const status = html("span", { role: "status" });
  const menu = html("div", { class: "menu sharing", hidden: true }, field, status);
  const share = button("link", "Copy a link to this step", async () => {
    menu.hidden = false;
    field.value = address();
    field.select();
    try {
      await navigator.clipboard.writeText(field.value);
      setText(status, "Copied.");
    } catch {
      // A page served without HTTPS has no clipboard, unless it is on this machine.
      setText(status, "Copy it from here.");
    }
  });
  const element = html("div", { class: "saving" }, share, menu);
  root.addEventListener("pointerdown", (event) => event.composedPath().includes(element) || (menu.hidden = true), {
    signal,
  });
  root.addEventListener("keydown", ({ key }) => key === "Escape" && (menu.hidden = true), { signal });
  return element;
}
