/** Predict mode: stops the player before each step that carries a question, asks it, and keeps the score. */
import { html, set } from "./dom.js";
import { PredictPanel } from "./predict-panel.js";
import { candidates, judge, readNumber } from "./replies.js";
import { read, write } from "./web-storage.js";

/**
 * @import {Player} from "./player.js"
 * @import {Question} from "./replies.js"
 * @typedef {{step: number, question: Question}} Stop A question, and the step that it hides.
 */

const KEPT_IN = "sessionStorage"; // The mode and the scores last as long as the tab.
const IS_ON = "netflow.predict";

export class Predict {
  button = html("button", { type: "button", class: "predict-switch", title: "Predict each decision (P)" }, "Predict");
  #isOn = false;
  /** @type {Stop[]} */
  #stops;
  /** @type {Map<number, boolean>} By stop, whether the reply was right. */
  #replies;
  /** @type {{stop: number, options: Map<string, string>, view: number} | undefined} `view` is the viewer's own. */
  #asking;
  #key;

  /** @param {Player} player */
  constructor(player) {
    const { frames, title } = player.timeline.scene;
    this.player = player;
    this.#stops = frames.flatMap(({ ask = [] }, step) => ask.map((question) => ({ step, question })));
    this.#key = `${IS_ON}.${digest(title + JSON.stringify(this.#stops))}`;
    this.#replies = new Map(read(KEPT_IN, this.#key) ?? []);
    this.panel = new PredictPanel(player.root, player.terms, {
      reply: (reply) => this.#reply(reply),
      next: () => player.controls.next(),
      restart: () => this.#restart(),
    });
    this.button.addEventListener("click", () => this.toggle());
    this.#turn(read(KEPT_IN, IS_ON) === true);
  }

  toggle() {
    this.#turn(!this.#isOn);
    write(KEPT_IN, IS_ON, this.#isOn);
    this.rest();
  }

  /** If a question stands between the player and a step, goes to it and asks it. @param {number} wanted */
  holdsBack(wanted) {
    const { timeline, controls } = this.player;
    if (!this.#isOn || timeline.step < 0) return false;
    const stop = this.#stops.findIndex(
      ({ step }, at) => timeline.step < step && step <= wanted && !this.#replies.has(at) && !controls.isFolded(step),
    );
    if (stop < 0) return false;
    controls.pause();
    if (this.#asking?.stop === stop) {
      controls.update();
      this.panel.focus();
    } else {
      this.player.show(this.#stops[stop].step - 1);
      this.#ask(stop);
    }
    return true;
  }

  /** Puts the question or the verdict away. */
  rest() {
    this.#endQuestion();
    if (!this.#isOn) return;
    const { timeline, controls } = this.player;
    const [right, asked] = this.#showScore();
    const isOver = timeline.step === controls.last;
    if (isOver && asked) this.panel.say("quiet", "Finished.", `You predicted ${right} of ${asked}.`);
    else if (isOver) this.panel.say("quiet", "", "Start again to predict this run.");
    else this.panel.say("quiet", "", "Step forward. At each decision the player stops, and asks what comes next.");
    this.panel.offerToGoOn(isOver);
  }

  /** A click on the drawing. What was not asked for is not counted. @param {string} key */
  pick(key) {
    if (!this.#asking) return;
    const { question } = this.#stops[this.#asking.stop];
    if (this.#asking.options.has(key)) this.#reply(key);
    else if (key.startsWith(question.kind) && question.view !== undefined) this.player.showView(question.view);
  }

  /** Another view has other arcs to choose from. */
  followView() {
    const { stop = -1 } = this.#asking ?? {};
    const question = this.#stops[stop]?.question;
    if (question?.view === undefined && (question?.kind === "arc" || question?.kind === "node")) this.#ask(stop);
  }

  /** @param {boolean} isOn */
  #turn(isOn) {
    this.#isOn = isOn;
    set(this.button, { "aria-pressed": String(isOn) });
    this.panel.element.hidden = !isOn;
  }

  /** @param {number} stop */
  #ask(stop) {
    const [{ player }, { question }] = [this, this.#stops[stop]];
    const view = question.view ?? player.view;
    const options = question.kind === "number" ? new Map() : candidates(question, player.timeline, view);
    this.#asking = { stop, options, view: player.view };
    if (question.view !== undefined) player.showView(question.view);
    if (question.front !== undefined) player.side.tables?.show(question.front);
    set(player.root, { "data-asking": question.kind });
    this.panel.say("asking", "", question.prompt);
    this.panel.offerReplies(question, options);
  }

  #endQuestion() {
    const asking = this.#asking;
    this.#asking = undefined;
    set(this.player.root, { "data-asking": false });
    if (asking && this.#stops[asking.stop].question.view !== undefined) this.player.showView(asking.view);
  }

  /** @param {string | undefined} reply */
  #reply(reply) {
    if (!this.#asking) return;
    const { stop, options } = this.#asking;
    const { step, question } = this.#stops[stop];
    if (question.kind === "number" && reply !== undefined && !readNumber(reply)) {
      this.panel.say("asking", "Type a number, such as 12, -0.5, 1/3 or inf.", question.prompt);
      return;
    }
    const { isRight, heading, text } = judge(question, reply, options);
    this.#replies.set(stop, isRight);
    write(KEPT_IN, this.#key, [...this.#replies]);
    const hasMore = this.#stops[stop + 1]?.step === step && !this.#replies.has(stop + 1);
    this.player.show(hasMore ? step - 1 : step);
    this.panel.say(isRight ? "right" : reply === undefined ? "shown" : "wrong", heading, text);
    this.panel.focus();
  }

  #showScore() {
    const [right, asked] = [[...this.#replies.values()].filter(Boolean).length, this.#replies.size];
    this.panel.showScore(right, asked);
    return [right, asked];
  }

  #restart() {
    this.#replies.clear();
    write(KEPT_IN, this.#key, []);
    this.player.controls.pause();
    this.player.show(0);
  }
}

/** A short name for a text. @param {string} text */
function digest(text) {
  let hash = 0;
  for (let at = 0; at < text.length; at++) hash = (Math.imul(hash, 31) + text.charCodeAt(at)) | 0;
  return hash;
}
