/** Small helpers over the DOM. Text only ever goes in as text nodes. */

/** @typedef {Record<string, string | number | boolean | null | undefined>} Attributes */

const SVG = "http://www.w3.org/2000/svg";

/**
 * Sets the attributes that differ. False, null and undefined remove one; true sets it empty.
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes
 */
export function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    const text = value === true ? "" : value === false || value === null || value === undefined ? null : String(value);
    if (element.getAttribute(name) === text) continue;
    if (text === null) element.removeAttribute(name);
    else element.setAttribute(name, text);
  }
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
export function html(tag, attributes = {}, ...children) {
  const element = set(document.createElement(tag), attributes);
  element.append(...children);
  return element;
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  const element = set(document.createElementNS(SVG, tag), attributes);
  element.append(...children);
  return element;
}

/** @param {Element} element @param {string} text */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * Sets words in the first size at which they fit their box. If none does, the box can be scrolled from the keyboard.
 * @param {HTMLElement} box
 * @param {HTMLElement} words
 * @param {number[]} sizes In em.
 */
export function fitWords(box, words, sizes) {
  const fits = sizes.some((size) => {
    words.style.fontSize = `${size}em`;
    return box.scrollHeight <= box.clientHeight + 1;
  });
  set(box, { tabindex: !fits && 0 });
}

/** @param {number} value @param {number} least @param {number} most */
export function clamp(value, least, most) {
  return Math.max(least, Math.min(most, value));
}

/**
 * Offers a file to the viewer.
 * @param {Blob} blob
 * @param {string} title Becomes the file's name.
 * @param {string} extension
 */
export function download(blob, title, extension) {
  const name = (title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["network"]).join("-");
  const href = URL.createObjectURL(blob);
  html("a", { href, download: `${name}.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
