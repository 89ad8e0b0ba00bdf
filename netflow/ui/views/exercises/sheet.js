/** Fills each place on a sheet with one frame of a scene. */

/** @param {typeof import("../../canvas/js/player.js").Player} Player */
export function drawAll(Player) {
  const scenes = JSON.parse(document.getElementById("scenes")?.textContent ?? "[]");
  for (const place of document.querySelectorAll("[data-scene]")) {
    const [scene, start] = ["data-scene", "data-frame"].map((name) => Number(place.getAttribute(name)));
    const player = new Player(place, scenes[scene], { start });
    player.controls.press = () => false; // The keys scroll the sheet; they must not move a drawing off its step.
    player.root.removeAttribute("tabindex");
  }
  document.body.dataset.drawn = "true";
}
