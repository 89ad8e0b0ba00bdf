/** Saves what is on screen as a picture that stands alone. */
import { download, set, svg } from "./dom.js";

const KEPT =
  `fill fill-opacity stroke stroke-width stroke-opacity stroke-dasharray stroke-linecap stroke-linejoin opacity
  paint-order`.split(/\s+/);
const KEPT_FOR_TEXT = [...KEPT, "font-size", "font-weight", "text-anchor", "dominant-baseline"];
const PNG_WIDTH = 2400;

/** Any CSS colour as rgb(), which every drawing program reads. @param {string} value */
function plain(value) {
  return value.replace(/color\(srgb (\S+) (\S+) ([^\s)]+)[^)]*\)/, (_, ...parts) => {
    const channels = parts.slice(0, 3).map((part) => Math.round(part * 255));
    return `rgb(${channels.join(", ")})`;
  });
}

/** A copy of an SVG element with its styles written out. @param {Element} source @returns {Element[]} */
function freeze(source) {
  const style = getComputedStyle(source);
  if (style.display === "none") return [];
  const copy = /** @type {Element} */ (source.cloneNode(false));
  for (const name of copy.getAttributeNames()) if (/^(data-|aria-|class|role)/.test(name)) copy.removeAttribute(name);
  const isText = source instanceof SVGTextElement;
  for (const name of isText ? KEPT_FOR_TEXT : source.children.length ? ["opacity"] : KEPT) {
    copy.setAttribute(name, plain(style.getPropertyValue(name)));
  }
  if (isText) fitText(copy, source.textContent ?? "", source.getComputedTextLength());
  copy.append(...[...source.children].flatMap(freeze));
  return [copy];
}

/** Holds a text to its width, as the reader may lack the font. @param {Element} text @param {string} words @param {number} width */
function fitText(text, words, width) {
  text.textContent = words.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, " "); // XML cannot hold these.
  return set(text, { textLength: width.toFixed(1), lengthAdjust: "spacingAndGlyphs" });
}

/**
 * One SVG of all the drawings and words in an element, each where it is on screen.
 * @param {HTMLElement} region
 * @param {string} background
 */
export function compose(region, background) {
  const frame = region.getBoundingClientRect();
  const [width, height] = [Math.ceil(frame.width), Math.ceil(frame.height) + 6];
  const font = getComputedStyle(region).fontFamily;
  const picture = svg("svg", { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": font });
  picture.append(svg("rect", { width, height, fill: plain(background) }));
  for (const part of region.querySelectorAll("svg, li span, .pane-title")) {
    if (part.closest("[inert]")) continue;
    const box = part.getBoundingClientRect();
    const [x, y] = [box.left - frame.left, box.top - frame.top];
    if (part instanceof SVGElement) {
      picture.append(...freeze(part).map((copy) => set(copy, { x, y, width: box.width, height: box.height })));
      continue;
    }
    const { color, fontSize, fontWeight } = getComputedStyle(part);
    const look = { fill: plain(color), "font-size": fontSize, "font-weight": fontWeight };
    const text = svg("text", { x, y: y + box.height / 2, "dominant-baseline": "central", ...look });
    picture.append(fitText(text, part.textContent ?? "", box.width));
  }
  return { text: new XMLSerializer().serializeToString(picture), width, height };
}

/** @param {ReturnType<typeof compose>} picture @param {"svg" | "png"} format @param {string} title */
export async function savePicture({ text, width, height }, format, title) {
  if (format === "svg") return download(new Blob([text], { type: "image/svg+xml" }), title, format);
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(text)}`;
  await image.decode();
  const canvas = new OffscreenCanvas(PNG_WIDTH, Math.round((PNG_WIDTH * height) / width));
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return download(await canvas.convertToBlob(), title, format);
}
