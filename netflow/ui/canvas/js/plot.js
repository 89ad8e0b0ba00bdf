/** The small x/y plot of the side panel. */
import { distanceToCurve, pathData } from "./curves.js";
import { clamp, html, set, svg } from "./dom.js";

/** @import {Timeline} from "./timeline.js" */

const figure = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 6 });

/** A padded range with round ticks. @param {number[]} values */
function axis(values) {
  const least = values.reduce((a, b) => Math.min(a, b), values[0] ?? 0);
  const most = values.reduce((a, b) => Math.max(a, b), least);
  const pad = (most - least) * 0.1 || Math.abs(most) * 0.1 || 1;
  const [from, span] = [least - pad, most - least + 2 * pad];
  const power = 10 ** Math.floor(Math.log10(span / 5));
  const gap = power * ([1, 2, 5].find((step) => span / (step * power) <= 5) ?? 10);
  const first = Math.ceil(from / gap);
  const ticks = [0, 1, 2, 3, 4, 5].map((at) => (first + at) * gap).filter((tick) => tick <= from + span);
  return { ticks, share: (/** @type {number} */ value) => (value - from) / span };
}

export class Plot {
  /** @param {Timeline} timeline @param {{x: string, y: string}} titles */
  constructor(timeline, titles) {
    this.timeline = timeline;
    this.titles = titles;
    /** @type {[number, number][]} */
    const all = [];
    timeline.scan((name) => (name.startsWith("plot.") ? (_, point) => all.push(point) : undefined));
    this.xAxis = axis(all.map(([x]) => x));
    this.yAxis = axis(all.map(([, y]) => y));
    this.picture = svg("svg", { role: "img", "aria-label": `${titles.y} against ${titles.x}` });
    this.element = html("div", { class: "plot" }, this.picture);
  }

  update() {
    if (!this.element.clientWidth) return;
    const zoom = parseFloat(getComputedStyle(this.element).fontSize) / 14;
    const [width, height] = [this.element.clientWidth / zoom, this.element.clientHeight / zoom];
    const widest = Math.max(...this.yAxis.ticks.map((tick) => figure.format(tick).length));
    const [left, right, top, bottom] = [28 + 7 * widest, width - 12, 8, height - 38];
    /** @param {number[]} values */
    const place = ([x, y]) => ({
      x: left + this.xAxis.share(x) * (right - left),
      y: bottom - this.yAxis.share(y) * (bottom - top),
    });
    const points = this.timeline.channel("plot.points").filter(Boolean);
    const corners = points.map(place);
    const current = this.timeline.channel("plot.current")[0];

    /** @type {SVGElement[]} */
    const parts = [
      svg("text", { x: (left + right) / 2, y: height - 10, class: "title" }, this.titles.x),
      svg("text", { transform: `translate(11 ${(top + bottom) / 2}) rotate(-90)`, class: "title" }, this.titles.y),
    ];
    for (const tick of this.xAxis.ticks) {
      const { x } = place([tick, 0]);
      parts.push(svg("path", { class: "grid", d: `M${x} ${top}V${bottom}` }));
      parts.push(svg("text", { x, y: bottom + 11 }, figure.format(tick)));
    }
    for (const tick of this.yAxis.ticks) {
      const { y } = place([0, tick]);
      parts.push(svg("path", { class: "grid", d: `M${left} ${y}H${right}` }));
      parts.push(svg("text", { x: left - 5, y, class: "end" }, figure.format(tick)));
    }
    if (corners.length) parts.push(svg("path", { class: "trace", d: pathData(corners) }));
    for (const point of points) {
      const { x, y } = place(point);
      const look = { class: "point", cx: x, cy: y, r: points.length > 40 ? 2 : 4 };
      parts.push(svg("circle", look, svg("title", {}, point[2] || `${point[0]}, ${point[1]}`)));
    }
    if (current) {
      const { x, y } = place(current);
      // The label takes the corner that is inside the plot and furthest from the line.
      const half = 3.3 * current[2].length;
      const spots = [-15, 15].flatMap((down) =>
        [1, -1].map((way) => ({
          x: clamp(x + way * (half + 8), left + half, width - half),
          y: clamp(y + down, top, bottom - 6),
        })),
      );
      const line = [{ x, y }, ...corners.toReversed()];
      const look = {
        ...spots.reduce((a, b) => (distanceToCurve(b, line) > distanceToCurve(a, line) ? b : a)),
        class: "here",
      };
      parts.push(svg("circle", { class: "current", cx: x, cy: y, r: 8 }), svg("text", look, current[2]));
    }
    set(this.picture, { viewBox: `0 0 ${width} ${height}` }).replaceChildren(...parts);
  }
}
