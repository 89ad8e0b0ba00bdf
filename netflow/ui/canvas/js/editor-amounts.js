/** What holds for all amounts, below their table: the periods' names, and whether penalties are selling prices. */
import { html } from "./dom.js";
import { fill, taken } from "./editor-fields.js";
import { Refusal } from "./editor-model.js";

/** @import {Session} from "./editor-session.js" */

/** Semicolons part the names, or commas if there is none. @param {string} text */
function periodNames(text) {
  const names = text
    .split(text.includes(";") ? ";" : ",")
    .map((name) => name.trim())
    .filter(Boolean);
  const twice = names.find((name, place) => names.indexOf(name) < place);
  if (twice) throw new Refusal(`Two periods are called ${twice}. Give each its own name.`);
  return names.length ? names : undefined;
}

export class AmountSettings {
  #names = html("input", { placeholder: "Jan; Feb; Mar", autocomplete: "off", spellcheck: "false" });
  #sells = html("input", { type: "checkbox" });
  element = html(
    "div",
    { class: "amount-settings" },
    html("label", {}, "Period names", this.#names),
    html("label", {}, this.#sells, "Penalties are selling prices"),
  );

  /** @param {Session} session */
  constructor(session) {
    this.session = session;
    this.#names.addEventListener("change", () =>
      session.edit(({ about }) => (about.period_names = periodNames(taken(this.#names)))),
    );
    this.#sells.addEventListener("change", () =>
      session.edit(({ about }) => (about.sells = this.#sells.checked || undefined)),
    );
  }

  /** @param {boolean} isWanted */
  show(isWanted) {
    const { period_names: names = [], sells } = this.session.doc.about;
    this.element.hidden = !isWanted;
    fill(this.#names, names.join("; "));
    this.#sells.checked = Boolean(sells);
  }
}
