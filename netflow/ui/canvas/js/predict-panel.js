/** The band under the drawing in Predict mode: the question or the verdict, the means to reply, and the score. */
import { fitWords, html, set, setText } from "./dom.js";

/**
 * @import {Question} from "./replies.js"
 * @import {Terms} from "./terms.js"
 * @typedef {{reply: (reply: string | undefined) => void, next: () => void, restart: () => void}} Actions
 */

const BUTTON_CHARACTERS = 30;

/** @param {string} label @param {() => void} action @param {boolean} isMain */
function textButton(label, action, isMain = false) {
  const element = html("button", { type: "button", "data-main": isMain }, label);
  // The second half of a double click would land on whatever has taken the button's place.
  element.addEventListener("click", ({ detail }) => detail < 2 && action());
  return element;
}

export class PredictPanel {
  #heading = html("strong");
  #text = html("span");
  #words = html("p", {}, this.#heading, " ", this.#text);
  #message = html("div", { class: "message", role: "status" }, this.#words);
  #means = html("div", { class: "means" });
  #score = html("span", { class: "score" });
  #next = html("button", { type: "button", "data-main": true }, "Continue");
  element = html("div", { class: "predict", role: "group", "aria-label": "Prediction", hidden: true });

  /** @param {HTMLElement} root @param {Terms} terms @param {Actions} actions */
  constructor(root, terms, actions) {
    this.root = root;
    this.terms = terms;
    this.actions = actions;
    this.element.append(this.#message, html("div", { class: "replying" }, this.#means, this.#score, this.#next));
    this.#next.addEventListener("click", actions.next);
  }

  /** @param {string} tone @param {string} heading @param {string} text */
  say(tone, heading, text) {
    set(this.element, { "data-tone": tone });
    setText(this.#heading, heading);
    this.terms.write(this.#text, text);
    this.fit();
  }

  /** @param {number} right @param {number} asked */
  showScore(right, asked) {
    setText(this.#score, `Score: ${right} of ${asked}`);
  }

  /** @param {Question} question @param {Map<string, string>} options */
  offerReplies(question, options) {
    const { reply } = this.actions;
    const giveUp = textButton("Show me", () => reply(undefined));
    const names = [...options.values()];
    if (question.kind === "option") {
      const buttons = [...options].map(([key, name]) => textButton(name, () => reply(key), true));
      if (names.join("").length <= BUTTON_CHARACTERS) return this.#offer([...buttons, giveUp], true);
      // Options that are too long for a list hold the question's numbers, so they are all shown at once.
      if (names.some((name) => name.length > BUTTON_CHARACTERS))
        return this.#offer([html("div", { class: "options" }, ...buttons), giveUp], true);
    }
    const blank = question.kind === "option" ? "Choose…" : "Click it, or choose…";
    const listed = [["", blank], ...options].map(([value, name]) => html("option", { value }, name));
    const field =
      question.kind === "number"
        ? html("input", {
            type: "text",
            placeholder: "Number",
            autocomplete: "off",
            maxlength: 100,
            enterkeyhint: "go",
          })
        : html("select", {}, ...listed);
    set(field, { "aria-label": "Your prediction" });
    // The arrow keys change a list's choice, so choosing alone is no reply.
    const send = () => (field.value.trim() ? reply(field.value) : field.focus());
    field.addEventListener("keydown", (event) => {
      if (/** @type {KeyboardEvent} */ (event).key !== "Enter") return;
      event.preventDefault();
      send();
    });
    return this.#offer([field, textButton("Check", send, true), giveUp], true);
  }

  /** @param {boolean} isOver */
  offerToGoOn(isOver) {
    this.#offer(isOver ? [textButton("Start again", this.actions.restart)] : [], false);
    set(this.#next, { "data-spent": isOver });
  }

  /** On whatever is wanted next. A phone's keyboard would cover the drawing, so there a field waits for a tap. */
  focus() {
    const first = /** @type {HTMLElement} */ (this.#means.querySelector("button, input, select") ?? this.#next);
    const wouldCover = first.matches("input") && matchMedia("(pointer: coarse)").matches;
    (wouldCover ? this.root : first).focus({ preventScroll: true });
    this.element.scrollIntoView({ block: "nearest" });
  }

  fit() {
    fitWords(this.#message, this.#words, [1.2, 1.08, 1, 0.92]);
  }

  /** @param {HTMLElement[]} controls @param {boolean} isAsking */
  #offer(controls, isAsking) {
    const hadFocus = this.#means.matches(":focus-within");
    this.#means.replaceChildren(...controls);
    set(this.#next, { "data-spent": isAsking });
    this.fit();
    if (isAsking || hadFocus) this.focus();
  }
}
