/** The visitor's projects: those in storage, and the edits that have not reached it. No write replaces another tab's. */
import * as database from "./project-database.js";
import { describe, retitled } from "./project-text.js";
import * as storage from "./web-storage.js";

/**
 * @import {Entry} from "./project-database.js"
 * @typedef {object} Hold One opening of a project in this tab.
 * @property {string} id The project's.
 * @property {string} writer The hold's own id.
 * @property {string} choices
 * @property {string} [version] The stored version that its edits build on. None until the project is stored.
 * @property {string} [name] That of its copy, once another tab's edit has crossed with its own.
 * @property {string} [original] The id of the project that it was copied from then.
 * @property {number} edits
 * @typedef {{text: string, changed: number, failure?: "full" | "blocked"}} Draft An edit that is not stored yet.
 * @typedef {{hold: Hold, text: string}} Project
 * @typedef {Pick<Entry, "id" | "name" | "size" | "changed"> & {isUnsaved?: boolean}} Listed
 */

const LEFT_BEHIND = "netflow.unsaved.";

/** `crypto.randomUUID` needs HTTPS, which a classroom's server may lack. */
export const newId = () => crypto.getRandomValues(new Uint32Array(3)).join("-");

/** @param {string} choices @returns {Hold} */
export const newHold = (choices) => ({ id: newId(), writer: newId(), choices, edits: 0 });

/** @param {Required<database.Change> | undefined} stored @returns {Project | undefined} */
function held(stored) {
  if (!stored) return undefined;
  const { id, version, choices } = stored.entry;
  return { hold: { ...newHold(choices), id, version }, text: stored.text };
}

/** Sends the event "change"; "failure", with a hold; and "copy", with a hold whose edit became a new project. */
export class Projects extends EventTarget {
  /** @type {Map<Hold, Draft>} */
  drafts = new Map();
  #tabs = new BroadcastChannel("netflow.projects");
  /** @type {Promise<unknown>} */
  #queue = Promise.resolve();

  constructor() {
    super();
    this.#tabs.addEventListener("message", () => this.#tell("change"));
    // A closing page can't wait for IndexedDB, but localStorage writes at once.
    window.addEventListener("pagehide", () => {
      for (const [hold, { text }] of this.drafts)
        storage.write("localStorage", LEFT_BEHIND + hold.writer, { hold, text });
    });
    window.addEventListener("pageshow", () => {
      for (const { writer } of this.drafts.keys()) storage.write("localStorage", LEFT_BEHIND + writer, undefined);
    });
  }

  /** Stores the edits that closed or refreshed pages left behind. */
  async recover() {
    for (const key of storage.keys("localStorage", LEFT_BEHIND)) {
      const { hold, text } = storage.read("localStorage", key) ?? {};
      storage.write("localStorage", key, undefined);
      if (hold?.id && typeof text === "string") await this.save(hold, text);
    }
  }

  get hasFailures() {
    return [...this.drafts.values()].some(({ failure }) => failure);
  }

  /** Whether the hold is on a project, and not on a sample or a link that is only being looked at. @param {Hold} hold */
  has(hold) {
    return hold.version !== undefined || this.drafts.has(hold);
  }

  /** The latest first. @returns {Promise<Listed[]>} */
  async list() {
    /** @type {Map<string, Listed>} */
    const found = new Map((await this.#inTurn(database.entries))?.map((entry) => [entry.id, entry]));
    for (const [{ id }, { text, changed, failure }] of this.drafts)
      found.set(id, { id, ...describe(text), changed, isUnsaved: Boolean(failure) });
    return [...found.values()].sort((a, b) => b.changed - a.changed);
  }

  /** @param {string} id @returns {Promise<Project | undefined>} */
  async get(id) {
    const stored = await this.#inTurn(() => database.read(id));
    const [hold, draft] = [...this.drafts].findLast(([hold]) => hold.id === id) ?? [];
    return hold && draft ? { hold, text: draft.text } : held(stored);
  }

  /** The stored version: null if the project was deleted, and the hold's own while it has an edit to store.
   * @param {Hold} hold */
  async latestVersion(hold) {
    const stored = await this.#inTurn(database.entries);
    if (!stored || !hold.version || this.drafts.has(hold)) return hold.version;
    return stored.find(({ id }) => id === hold.id)?.version ?? null;
  }

  /** @param {Hold} hold @param {string} text */
  save(hold, text) {
    hold.edits++;
    const draft = { ...this.drafts.get(hold), text: hold.name ? retitled(text, hold.name) : text, changed: Date.now() };
    this.drafts.set(hold, draft);
    return this.#inTurn(() => this.#write(hold));
  }

  /** Points a new hold at the project that has this very document, so that opening a file twice lists it once.
   * @param {Hold} hold @param {string} text */
  recognise(hold, text) {
    const { name, size } = describe(text);
    return this.#inTurn(async () => {
      for (const { id } of (await database.entries()).filter((entry) => entry.name === name && entry.size === size)) {
        const stored = await database.read(id);
        if (stored?.text !== text) continue;
        Object.assign(hold, { id, version: stored.entry.version });
        if (this.drafts.get(hold)?.text === text) this.drafts.delete(hold);
        return this.#tell("change");
      }
    });
  }

  /** Stores the hold's choices, and perhaps the server's wording of its last edit. Other tabs see no new version.
   * @param {Hold} hold @param {string} [text] */
  touch(hold, text) {
    const [{ edits }, draft] = [hold, this.drafts.get(hold)];
    if (draft?.failure && text && !hold.name) draft.text = text;
    if (!this.has(hold)) return;
    this.#inTurn(() =>
      database.change(hold.id, (entry) => {
        if (!entry || entry.version !== hold.version || this.drafts.has(hold)) return undefined;
        return { entry: { ...entry, choices: hold.choices }, text: edits === hold.edits && !hold.name ? text : "" };
      }),
    );
  }

  /** Returns what was deleted, which `save` can put back. @param {string} id */
  async remove(id) {
    const latest = await this.get(id);
    const wasDraft = latest && this.drafts.delete(latest.hold);
    const stored = held(await this.#inTurn(() => database.remove(id)));
    // There may be room now.
    for (const hold of this.drafts.keys()) await this.#inTurn(() => this.#write(hold));
    this.#announce();
    return wasDraft ? latest : stored;
  }

  /** Such as "Depots (copy 2)". @param {string} name @param {string} word @param {{name: string}[]} others */
  static nameOfCopy(name, word, others) {
    const stem = name.replace(new RegExp(` \\(${word}( \\d+)?\\)$`), "");
    for (let count = 1; ; count++) {
      const free = `${stem} (${word}${count > 1 ? ` ${count}` : ""})`;
      if (!others.some((other) => other.name === free)) return free;
    }
  }

  /** @param {Hold} hold */
  async #write(hold) {
    const draft = this.drafts.get(hold);
    if (!draft) return;
    const { id, writer, choices } = hold;
    const entry = { id, writer, choices, ...describe(draft.text), changed: draft.changed, version: newId() };
    try {
      const isWritten = await database.change(id, (stored) =>
        stored && stored.version !== hold.version && stored.writer !== writer ? undefined : { entry, text: draft.text },
      );
      if (!isWritten) return await this.#writeCopy(hold, entry.name);
      hold.version = entry.version;
      if (this.drafts.get(hold) === draft) this.drafts.delete(hold);
    } catch (error) {
      const latest = this.drafts.get(hold) ?? draft;
      const isNews = !latest.failure;
      latest.failure = error instanceof DOMException && error.name === "QuotaExceededError" ? "full" : "blocked";
      if (isNews) this.#tell("failure", hold);
    }
    this.#announce();
  }

  /** @param {Hold} hold @param {string} name @returns {Promise<void>} */
  async #writeCopy(hold, name) {
    const copy = Projects.nameOfCopy(name, "second version", await database.entries());
    Object.assign(hold, { original: hold.id, id: newId(), version: undefined, name: copy });
    const draft = this.drafts.get(hold);
    if (draft) draft.text = retitled(draft.text, copy);
    await this.#write(hold);
    this.#tell("copy", hold);
  }

  /** One thing at a time, in order. Undefined if storage refuses. @template T @param {() => Promise<T>} work */
  #inTurn(work) {
    const done = this.#queue.then(work).catch(() => undefined);
    this.#queue = done;
    return done;
  }

  #announce() {
    this.#tabs.postMessage("change");
    this.#tell("change");
  }

  /** @param {string} name @param {Hold} [detail] */
  #tell(name, detail) {
    this.dispatchEvent(new CustomEvent(name, { detail }));
  }
}
