/** Tells the page when a lesson's answer may show: at the last step, or once asked for. See shell/lesson.py. */

const SHOWN = "data-answer-shown";

export class AnswerBanner {
  #asked = false;

  /** @param {AbortSignal} signal Ends the lesson. */
  constructor(signal) {
    /** @param {MouseEvent} event */
    const ask = ({ target }) => {
      if (!(target instanceof Element && target.closest(".nf-held button"))) return;
      this.#asked = true;
      this.update(true);
    };
    document.addEventListener("click", ask, { signal });
    signal.addEventListener("abort", () => document.body.removeAttribute(SHOWN));
  }

  /** @param {boolean} atTheEnd */
  update(atTheEnd) {
    document.body.toggleAttribute(SHOWN, atTheEnd || this.#asked);
  }
}
