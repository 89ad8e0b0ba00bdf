/** The side panel: pseudocode or the plot above, tables below. */
import { Choice } from "./buttons.js";
import { clamp, html, set } from "./dom.js";
import { Plot } from "./plot.js";
import { Tables } from "./tables.js";

/**
 * @import {Terms} from "./terms.js"
 * @import {Timeline} from "./timeline.js"
 */

export class Side {
  /** @param {Timeline} timeline @param {Terms} terms */
  constructor(timeline, terms) {
    const { code, plot, tables } = timeline.scene;
    this.timeline = timeline;
    this.lines = code.map((line) => {
      const item = html("li", {}, line.trimStart());
      item.style.setProperty("--indent", String(line.length - line.trimStart().length));
      return item;
    });
    this.code = html("ol", { class: "code", tabindex: 0, "aria-label": "Pseudocode" }, ...this.lines);
    this.plot = plot && new Plot(timeline, plot);
    this.tables = tables.length ? new Tables(timeline, terms) : null;

    const upper = html("div", { class: "upper" });
    const sheets = [...(this.plot ? [this.plot.element] : []), ...(code.length ? [this.code] : [])];
    if (plot && code.length) {
      /** @param {number} chosen */
      const choose = (chosen) => {
        tabs.show(chosen);
        sheets.forEach((sheet, index) => (sheet.hidden = index !== chosen));
        if (timeline.frame) this.update();
      };
      const tabs = new Choice("Panel", [plot.title, "Pseudocode"], choose);
      upper.append(html("div", { class: "panel-bar" }, tabs.element));
      choose(0);
    }
    upper.append(...sheets);
    const parts = [...(sheets.length ? [upper] : []), ...(this.tables ? [this.tables.element] : [])];
    this.empty = !parts.length;
    this.element = html("div", { class: "side", hidden: this.empty }, ...parts);
  }

  update() {
    const lit = this.timeline.frame.lines ?? [];
    this.lines.forEach((line, index) => set(line, { "aria-current": lit.includes(index) && "step" }));
    this.tables?.update();
    this.plot?.update();
    const line = this.lines[lit[0] ?? (this.timeline.step ? -1 : 0)];
    if (!line) return;
    const lowest = line.offsetTop + line.offsetHeight - this.code.clientHeight;
    this.code.scrollTop = clamp(this.code.scrollTop, lowest, line.offsetTop);
  }
}
