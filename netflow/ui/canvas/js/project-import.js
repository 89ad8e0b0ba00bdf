/** Before there were projects, the browser kept one network for each tab, and the one that was open before it. */
import { newHold } from "./projects.js";
import * as storage from "./web-storage.js";

/**
 * @import {Projects} from "./projects.js"
 * @import {Place} from "./project-tab.js"
 */

const KEY = "netflow.network";

/** @param {Projects} projects @param {string} text @param {string} choices */
async function keep(projects, text, choices) {
  const [waiting] = [...projects.drafts].find(([, draft]) => draft.text === text) ?? [];
  const hold = waiting ?? newHold(choices);
  if (!waiting) await Promise.all([projects.recognise(hold, text), projects.save(hold, text)]);
  return hold;
}

/** Makes projects of them, and returns what was open. The old copy goes only once all of it is stored.
 * @param {Projects} projects @returns {Promise<Place | undefined>} */
export async function importOldCopies(projects) {
  /** @type {Place | undefined} */
  let place;
  for (const area of /** @type {const} */ (["localStorage", "sessionStorage"])) {
    const { sample, text, earlier, choices = "" } = storage.read(area, KEY) ?? {};
    if (typeof earlier === "string") await keep(projects, earlier, "");
    if (typeof text === "string") place = { id: (await keep(projects, text, choices)).id, choices };
    else if (typeof sample === "string") place = { sample, choices };
    if (!projects.hasFailures) storage.write(area, KEY, undefined);
  }
  return place;
}
