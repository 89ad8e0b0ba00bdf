/** A game's feedback and buttons. They are inside the player's frame, so that they go with it into full screen. */
import { fitWords, html, set, setText } from "./dom.js";

/**
 * @import {Terms} from "./terms.js"
 * @typedef {{label: string, enabled: boolean, kind: "claim" | "help" | "more"}} Button
 * @typedef {{heading: string, text: string, tone: string, places: string[], buttons: Button[]}} Turn
 * @typedef {{kind: "button" | "place", index: number}} Action
 */

export class GamePanel {
  #heading = html("strong");
  #text = html("span");
  #words = html("p", {}, this.#heading, " ", this.#text);
  #feedback = html("div", { class: "feedback", role: "status" }, this.#words);
  #list = html("select", { "aria-label": "Your move" });
  #menu = html("div", { class: "menu" });
  #more = html("details", { class: "saving" }, html("summary", {}, "More"), this.#menu);
  #rows = { claim: html("div"), help: html("div"), more: this.#menu };
  #resizing = new ResizeObserver(() => this.#fit());

  /** @param {HTMLElement} root @param {(action: Action) => void} act */
  constructor(root, act) {
    this.root = root;
    this.act = act;
    const play = () => {
      if (this.#list.selectedIndex > 0) act({ kind: "place", index: this.#list.selectedIndex - 1 });
      this.#list.selectedIndex = 0;
    };
    // The arrow keys change a list's choice, so choosing alone makes no move.
    const confirm = html("button", { type: "button", "aria-label": "Make this move" }, "Go");
    confirm.addEventListener("click", play);
    this.#list.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || this.#list.selectedIndex <= 0) return;
      event.preventDefault();
      play();
    });
    this.#more.addEventListener("keydown", ({ key }) => key === "Escape" && (this.#more.open = false));
    const picker = html("span", { class: "picker" }, this.#list, confirm);
    this.moves = html("div", { class: "controls moves", role: "group", "aria-label": "Your turn" });
    this.moves.append(this.#rows.claim, picker, this.#rows.help, this.#more);
    root.append(this.#feedback, this.moves);
    this.#resizing.observe(root);
  }

  /** @param {Turn} turn @param {Terms} terms */
  show({ heading, text, tone, places, buttons }, terms) {
    const isNews = this.#text.textContent !== "" && this.#text.textContent !== text;
    set(this.#feedback, { "data-tone": tone });
    setText(this.#heading, heading);
    this.#text.replaceChildren();
    terms.write(this.#text, text);
    this.#list.replaceChildren(...["Or choose here…", ...places].map((name) => html("option", {}, name)));
    for (const [kind, row] of Object.entries(this.#rows)) {
      // Buttons are used again, and never disabled outright, so that the keyboard's focus stays.
      const wanted = [...buttons.entries()].filter(([, button]) => button.kind === kind);
      while (row.children.length > wanted.length) row.lastChild?.remove();
      wanted.forEach(([index, { label, enabled }], at) => {
        const element = row.children[at] ?? row.appendChild(this.#button());
        setText(set(element, { "data-index": index, "data-kind": kind, "aria-disabled": !enabled && "true" }), label);
      });
    }
    this.#fit();
    if (isNews) this.#feedback.scrollIntoView({ block: "nearest" });
  }

  destroy() {
    this.#resizing.disconnect();
    this.#feedback.remove();
    this.moves.remove();
  }

  #button() {
    const element = html("button", { type: "button" });
    element.addEventListener("click", ({ detail }) => {
      // The second half of a double click would make a claim about the next position.
      if (element.ariaDisabled || (detail > 1 && element.dataset.kind === "claim")) return;
      this.#more.open = false;
      this.act({ kind: "button", index: Number(element.dataset.index) });
    });
    return element;
  }

  #fit() {
    fitWords(this.#feedback, this.#words, [1.14, 1.02, 0.92]);
  }
}
