/** The entry point of a page that plays with no server. Its address ends in #frame=3, so a refresh keeps the step. */
import { Address, withFrame } from "./address.js";
import { Player } from "./player.js";

/** @param {Element} host @param {import("./timeline.js").Scene} scene */
export function play(host, scene) {
  let shown = Number(/^#frame=(\d+)$/.exec(location.hash)?.[1] ?? 1) - 1;
  const address = new Address("hash", () => withFrame("", shown));
  return new Player(host, scene, {
    start: shown,
    onStep(step) {
      shown = step;
      address.update();
    },
  });
}
