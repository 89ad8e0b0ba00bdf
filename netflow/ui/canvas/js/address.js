/** Keeps the browser's address on the step that is showing, with no rerun and no new entry in the history. */

// Safari throws an error if the address changes more than 100 times in half a minute.
const PAUSE_MS = 350;

export class Address {
  #timer = 0;
  #path = location.pathname;

  /**
   * @param {"search" | "hash"} part The part of the address to keep.
   * @param {() => string} wanted What that part should now be, without its ? or #.
   */
  constructor(part, wanted) {
    this.part = part;
    this.wanted = wanted;
  }

  update() {
    if (this.#timer || !this.#write(this.wanted())) return;
    this.#timer = setTimeout(() => {
      this.#timer = 0;
      this.update();
    }, PAUSE_MS);
  }

  /** Follows a player that has come to stand on another page. */
  movePage() {
    this.#path = location.pathname;
    this.update();
  }

  /** The lesson is gone, so a refresh must not bring it back. */
  clear() {
    clearTimeout(this.#timer);
    this.#write("");
  }

  /** Tells whether the address changed. @param {string} text */
  #write(text) {
    const url = new URL(location.href);
    url[this.part] = text;
    if (url.href === location.href || url.pathname !== this.#path) return false;
    try {
      history.replaceState(history.state, "", url);
      return true;
    } catch {
      return false; // A page in a frame may have no address of its own.
    }
  }
}

/** A query with the frame added. In an address, frames count from 1. @param {string} query @param {number} frame */
export function withFrame(query, frame) {
  return [query, frame ? `frame=${frame + 1}` : ""].filter(Boolean).join("&");
}
