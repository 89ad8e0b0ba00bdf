/** Keeps this tab's open network, which the server holds, in step with its project in the browser. */
import { importOldCopies } from "./project-import.js";
import { describe } from "./project-text.js";
import { newHold, newId } from "./projects.js";
import * as storage from "./web-storage.js";

/**
 * @import {Hold, Projects} from "./projects.js"
 * @typedef {{origin: string, revision: number, text: string}} Edit From the editor.
 * @typedef {object} Workspace As the server sends it.
 * @property {string} opening The same through every edit.
 * @property {string} origin
 * @property {number} revision
 * @property {boolean} isProject
 * @property {string | null} sample
 * @property {string | null} text Null for a sample, and for a network that is too large to store.
 * @property {string} choices
 * @typedef {{id?: string, sample?: string, text?: string, choices?: string}} Place What a refresh returns to.
 * @typedef {object} Wish What the server is asked to open. With none of the first three, it is a blank network.
 * @property {string} [text]
 * @property {string} [sample]
 * @property {string} [large] The opening of a network that only the server holds.
 * @property {string} [name] For an error.
 * @property {string} [choices] Without them, the present ones stay.
 * @property {boolean} [isProject]
 * @property {[string, number]} [over] The origin and revision that it may replace, so that it overtakes no edit.
 * @typedef {object} Opening
 * @property {Hold} hold
 * @property {Workspace} [heard] What the server last said of it.
 * @property {Edit} [edit] The editor's last.
 * @property {string | null} [noticed] The last version from another tab that was acted on.
 */

const PLACE = "netflow.open";
const MOST_OPENINGS = 4;
const isReload = performance.getEntriesByType("navigation").some((entry) => "type" in entry && entry.type === "reload");

export class Tab {
  /** @type {Wish & {key: string} | undefined} Until the server has answered it. */
  request;
  /** @type {Opening | undefined} */
  current;
  /** @type {Map<string, Opening>} A few are kept, since an edit may come just after another network was opened. */
  #openings = new Map();
  #isStarting = false;
  /** @type {string | undefined} The choices with which a first visit began. It has no place to return to. */
  #firstChoices;

  /** @param {Projects} projects @param {() => void} send @param {(words: string) => void} say */
  constructor(projects, send, say) {
    this.projects = projects;
    this.send = send;
    this.say = say;
    projects.addEventListener("change", () => this.catchUp());
    projects.addEventListener("copy", (event) => this.#copied(/** @type {CustomEvent<Hold>} */ (event).detail));
    document.addEventListener("visibilitychange", () => this.catchUp());
    window.addEventListener("pageshow", () => this.catchUp());
  }

  /** For a new session on the server: returns to this tab's network, or else opens the project changed last.
   * @param {Workspace} workspace @param {boolean} isUntouched False if a link has opened something. */
  async start(workspace, isUntouched) {
    const { projects } = this;
    const own = storage.read("sessionStorage", PLACE);
    this.#isStarting = true;
    this.#firstChoices = isUntouched ? workspace.opening + workspace.choices : undefined;
    await projects.recover();
    const old = await importOldCopies(projects);
    /** @type {Place} */
    const { id, sample, text, choices } = own ?? old ?? {};
    /** @type {Wish} */
    const wish = { over: [workspace.origin, workspace.revision] };
    const [latest] = await projects.list();
    if (!isUntouched) {
      // A lesson's address holds a copy of the network, which may be older than the project.
      if (isReload && id && id !== this.current?.hold.id) await this.open(id, { ...wish, choices });
    } else if (sample || text) this.ask({ ...wish, sample, text, choices, name: "This tab's network" });
    else if (!(id && (await this.open(id, { ...wish, choices }))) && latest) await this.open(latest.id, wish);
    this.#isStarting = false;
    this.catchUp();
  }

  /** Returns whether there is such a project. @param {string} id @param {Wish} [wish] */
  async open(id, wish = {}) {
    const project = await this.projects.get(id);
    if (!project) return false;
    const { hold, text } = project;
    hold.name = undefined;
    const name = `The project "${describe(text).name}"`;
    this.ask({ choices: hold.choices, ...wish, text, name, isProject: true }, hold);
    return true;
  }

  /** Opens the stored version of the open project, or its copy, with the present choices. @param {string} [id] */
  reopen(id) {
    const { hold, heard, edit } = this.current ?? {};
    if (!hold || !heard) return;
    const revision = edit?.origin === heard.origin ? edit.revision : heard.revision;
    return this.open(id ?? hold.id, { over: [heard.origin, revision], choices: undefined });
  }

  /** @param {Wish} wish @param {Hold} [hold] */
  ask(wish, hold) {
    this.request = { ...wish, key: newId() };
    if (hold) this.#note(this.request.key, { hold });
    this.send();
  }

  /** Stores what has changed in a workspace. @param {Workspace} heard */
  hear(heard) {
    const { projects } = this;
    const { opening: key, origin, revision, text, choices } = heard;
    const known = this.#openings.get(key);
    const opening = this.#note(key, known ?? { hold: newHold(choices) });
    const { hold, edit } = opening;
    const before = opening.heard ?? { origin: key, revision: 0, text: origin === key && text, choices };
    [opening.heard, hold.choices] = [heard, choices];
    if (!text) return opening;
    if (!known) {
      projects.recognise(hold, text);
      if (heard.isProject) projects.save(hold, text);
    } else if (edit?.origin === origin && edit.revision > before.revision) {
      if (edit.revision === revision) projects.touch(hold, text);
    } else if (text !== before.text && (heard.isProject || projects.has(hold))) projects.save(hold, text);
    else if (choices !== before.choices) projects.touch(hold);
    return opening;
  }

  /** Stores the editor's change before the server has seen it. @param {Edit} edit */
  edited(edit) {
    const opening = [...this.#openings.values()].find(({ heard }) => heard?.origin === edit.origin);
    if (!opening) return;
    opening.edit = edit;
    this.projects.save(opening.hold, edit.text);
    this.#keepPlace();
  }

  /** Follows what other tabs have done to the open project. A hidden tab waits, so that it solves nothing unseen. */
  async catchUp() {
    const opening = this.current;
    const isBusy = () => this.#isStarting || this.request || opening !== this.current;
    if (!opening || isBusy()) return;
    this.#keepPlace();
    if (document.hidden || !opening.heard?.text) return;
    const version = await this.projects.latestVersion(opening.hold);
    if (isBusy() || version === opening.hold.version || version === opening.noticed) return;
    opening.noticed = version;
    if (version === null) this.say("This project was deleted in another tab. If you change it here, it is kept again.");
    else if (await this.reopen()) this.say("This project was changed in another tab. This tab now shows that change.");
  }

  /** @param {Hold} hold */
  #copied(hold) {
    this.say(`Two tabs changed this project at once. Both versions are kept: the later one is now "${hold.name}".`);
    if (this.#isStarting || (this.request && !this.request.over)) return;
    // The other tab's version may be on show already, if the edit crossed with following it.
    if (hold === this.current?.hold || hold.original === this.current?.hold.id) this.reopen(hold.id);
  }

  #keepPlace() {
    const { hold, heard } = this.current ?? {};
    if (!hold || !heard) return;
    const { sample, text, choices } = heard;
    const isProject = this.projects.has(hold);
    if (!isProject && heard.opening + choices === this.#firstChoices) return;
    const place = isProject ? { id: hold.id } : sample ? { sample } : text && { text };
    storage.write("sessionStorage", PLACE, place ? { ...place, choices } : undefined);
  }

  /** @param {string} key @param {Opening} opening */
  #note(key, opening) {
    this.#openings.delete(key);
    this.#openings.set(key, opening);
    const [oldest] = [...this.#openings].find(([, other]) => other !== this.current) ?? [];
    if (oldest && this.#openings.size > MOST_OPENINGS) this.#openings.delete(oldest);
    return opening;
  }
}
