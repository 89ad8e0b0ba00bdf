/** The legend, whose samples are drawn by the same code as the network. */
import { html, svg } from "./dom.js";
import { ArcGlyph, badge, chevrons, gauge, halo, sign } from "./glyphs.js";
import { outline } from "./shapes.js";

/**
 * @import {Terms} from "./terms.js"
 * @import {LegendEntry} from "./timeline.js"
 */

const STROKE = [-19, 19].map((x) => ({ x, y: 0 }));

/** @param {LegendEntry} entry */
function sample({ shape, style, mark, series, flow, badge: name, fullness }) {
  if (name) return [badge(name, 0)];
  if (fullness) return [gauge(0.6, 16, 0)];
  if (shape) return [svg("g", { class: "node", "data-shape": shape }, svg("path", { d: outline(shape, 8) }))];
  if (mark) {
    const inner = STROKE.map(({ x }) => ({ x: x * 0.65, y: 0 }));
    const arrows = mark === "path" ? [chevrons(inner, 0.9)] : [];
    return [halo(inner, mark, 13), ...arrows, ...sign(mark, () => ({ x: 0, y: 0 }), 1)];
  }
  if (!style && !flow && series === undefined) return [];
  const glyph = new ArcGlyph();
  const look = { flow: style ? 0 : 1, style: style ?? "plain", series: series ?? -1, reverse: false };
  glyph.show(STROKE, look, flow ? 4 : 20, true);
  if (!flow) glyph.head.remove();
  return [glyph.element];
}

/** @param {LegendEntry[]} entries @param {Set<string>} used @param {number[]} views Those on show. @param {Terms} [terms] */
export function legendItems(entries, used, views, terms) {
  const kinds = /** @type {const} */ (["shape", "style", "mark", "badge", "fullness"]);
  return entries
    .filter((entry) => kinds.every((kind) => !entry[kind] || used.has(`${kind} ${entry[kind]}`)))
    .filter((entry) => views.some((view) => entry.views.includes(view)))
    .map((entry) => {
      const parts = sample(entry);
      const half = entry.shape || entry.badge ? 11 : 20;
      const box = { viewBox: `${-half} -11 ${2 * half} 22`, class: "sample", "aria-hidden": "true" };
      return html(
        "li",
        {},
        ...(parts.length ? [svg("svg", box, ...parts)] : []),
        terms?.write(html("span"), entry.text) ?? html("span", {}, entry.text),
      );
    });
}
