/** The dialog that lists the projects, with what can be done to each. */
import { download, html, set, setText } from "./dom.js";
import { describe, retitled } from "./project-text.js";
import { Projects, newHold } from "./projects.js";

/**
 * @import {Data} from "./browser-store.js"
 * @import {Tab} from "./project-tab.js"
 * @import {Listed, Project} from "./projects.js"
 */

const MOST_BYTES = 20 * 2 ** 20;
const WHEN = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });

/** @param {string} words @param {() => unknown} action @param {string} [subject] For assistive technology. */
export function wordButton(words, action, subject) {
  const element = html("button", { type: "button", "aria-label": subject && `${words} ${subject}` }, words);
  element.addEventListener("click", action);
  return element;
}

/** @param {string} text */
export const downloadProject = (text) =>
  download(new Blob([text], { type: "application/json" }), describe(text).name, "json");

export class ProjectList {
  #rows = html("ul");
  #remark = html("p", { role: "status" });
  element = html("dialog", { "aria-label": "Projects" });
  /** @type {Data | undefined} */
  data;
  /** @type {Map<string, Listed & {project: Project, wasOpen: boolean}>} They can be put back until the page is left. */
  #deleted = new Map();
  /** @type {string | undefined} The id of the project whose name is being typed. */
  #renaming;
  #shown = "";

  /** @param {Projects} projects @param {Tab} tab */
  constructor(projects, tab) {
    this.projects = projects;
    this.tab = tab;
    const { element } = this;
    const head = html(
      "header",
      {},
      html("h2", {}, "Projects"),
      wordButton("New project", () => this.#startDrawing()),
      wordButton("Open a project file", () => this.#chooseFile()),
      wordButton("Close", () => element.close()),
    );
    const foot = html(
      "footer",
      {},
      "Projects are kept in this browser only. Download one to back it up or hand it on.",
    );
    element.append(html("div", {}, head, this.#remark, this.#rows, foot));
    element.addEventListener("keydown", (event) => event.stopPropagation()); // The page around has keys of its own.
    element.addEventListener("click", ({ target }) => target === element && element.close());
    projects.addEventListener("change", () => this.show());
  }

  async open() {
    this.#renaming = undefined;
    await this.#fill();
    this.element.showModal();
  }

  async show() {
    if (this.element.open && !this.#renaming) await this.#fill();
  }

  /** @param {string} [focused] The key of the control to focus; by default the one that has the focus. */
  async #fill(focused) {
    const listed = await this.projects.list();
    const [{ current }, large] = [this.tab, this.data?.large ?? []];
    const deleted = [...this.#deleted.values()].filter(({ id }) => !listed.some((other) => other.id === id));
    const openId = current?.heard?.text ? current.hold.id : current?.heard?.opening;
    const isListed = [...listed, ...large].some(({ id }) => id === openId);
    const remark = "The network on show is not a project. It becomes one when you change it.";
    setText(this.#remark, isListed ? "" : listed.length ? remark : `No projects yet. ${remark}`);
    const state = JSON.stringify([listed, large, deleted.map(({ id }) => id), openId, this.#renaming]);
    if (state === this.#shown) return;
    this.#shown = state;
    focused ??= this.#rows.querySelector(":focus")?.getAttribute("data-key") ?? undefined;
    const gone = new Set(deleted);
    this.#rows.replaceChildren(
      ...large.map((entry) => this.#largeRow(entry, entry.id === openId)),
      ...[...listed, ...deleted]
        .sort((a, b) => b.changed - a.changed)
        .map((entry) => (gone.has(/** @type {any} */ (entry)) ? this.#deletedRow(entry) : this.#row(entry, openId))),
    );
    const control = [...this.#rows.querySelectorAll("[data-key]")].find((x) => x.getAttribute("data-key") === focused);
    if (control instanceof HTMLElement) control.focus();
    if (control instanceof HTMLInputElement) control.select();
  }

  /** @param {Listed} entry @param {string | undefined} openId */
  #row(entry, openId) {
    const { id, name, size, changed, isUnsaved } = entry;
    /** @param {string} words @param {() => unknown} action */
    const act = (words, action) => set(wordButton(words, action, name), { "data-key": `${words} ${id}` });
    const title =
      id === this.#renaming
        ? this.#nameBox(entry)
        : this.#title(name, id === openId, () => id === openId || this.tab.open(id));
    const facts = html("small", {}, `${size} · ${WHEN.format(changed)}`, id === openId ? " · open" : "");
    if (isUnsaved) facts.append(" · ", html("strong", {}, "not saved"));
    const actions = [
      act("Rename", () => {
        this.#renaming = id;
        this.#fill(`Rename ${id}`);
      }),
      act("Duplicate", () => this.#duplicate(entry)),
      act("Download", () => this.projects.get(id).then((project) => project && downloadProject(project.text))),
      act("Delete", () => this.#delete(entry, id === openId)),
    ];
    return html("li", {}, html("div", {}, title, facts), html("span", {}, ...actions));
  }

  /** @param {string} name @param {boolean} isOpen @param {() => unknown} open */
  #title(name, isOpen, open) {
    const title = wordButton(name, () => {
      open();
      this.element.close();
    });
    return set(title, { class: "name", "aria-label": `Open ${name}`, "aria-current": isOpen && "true" });
  }

  /** @param {Data["large"][number]} entry @param {boolean} isOpen */
  #largeRow({ id, name, size }, isOpen) {
    const title = this.#title(name, isOpen, () => isOpen || this.tab.ask({ large: id }));
    const warning = html("strong", {}, "too large for the browser, so a refresh loses it");
    return html("li", {}, html("div", {}, title, html("small", {}, `${size} · `, warning)));
  }

  /** @param {Listed} entry */
  #deletedRow({ id, name }) {
    const undo = wordButton("Undo", () => this.#putBack(id), `deleting ${name}`);
    return html("li", {}, html("div", {}, `Deleted "${name}".`), set(undo, { "data-key": `Delete ${id}` }));
  }

  /** Enter or leaving the box takes the name, and Escape drops it. @param {Listed} entry */
  #nameBox({ id, name }) {
    const box = html("input", {
      value: name,
      "aria-label": "Project name",
      maxlength: 200,
      "data-key": `Rename ${id}`,
    });
    /** @param {string} wanted @param {string} [focused] */
    const finish = async (wanted, focused) => {
      if (this.#renaming !== id) return;
      this.#renaming = undefined;
      if (wanted && wanted !== name) await this.#rename(id, wanted);
      this.#fill(focused);
    };
    box.addEventListener("blur", () => finish(box.value.trim()));
    box.addEventListener("keydown", (event) => {
      if (event.isComposing || !["Enter", "Escape"].includes(event.key)) return;
      event.preventDefault();
      finish(event.key === "Enter" ? box.value.trim() : "", `Rename ${id}`);
    });
    return box;
  }

  /** @param {string} id @param {string} name */
  async #rename(id, name) {
    const project = await this.projects.get(id);
    if (!project) return;
    // Through the open project's own hold, the new name is not taken for another tab's edit.
    const own = this.tab.current?.hold;
    const hold = own?.id === id && own.version === project.hold.version ? own : project.hold;
    await this.projects.save(hold, retitled(project.text, name));
    if (hold === own) await this.tab.reopen();
  }

  /** @param {Listed} entry */
  async #duplicate({ id, name }) {
    const [project, others] = [await this.projects.get(id), await this.projects.list()];
    if (!project) return;
    const text = retitled(project.text, Projects.nameOfCopy(name, "copy", others));
    await this.projects.save(newHold(project.hold.choices), text);
  }

  /** @param {Listed} entry @param {boolean} wasOpen */
  async #delete(entry, wasOpen) {
    const { projects, tab } = this;
    if (wasOpen && tab.current) tab.current.noticed = null;
    const project = await projects.get(entry.id);
    if (!project) return;
    const deleted = { ...entry, project, wasOpen };
    this.#deleted.set(entry.id, deleted);
    deleted.project = (await projects.remove(entry.id)) ?? project;
    if (!wasOpen) return;
    const [next] = await projects.list();
    if (next) await tab.open(next.id);
    else tab.ask({ sample: this.data?.firstSample, choices: "" });
  }

  /** @param {string} id */
  async #putBack(id) {
    const deleted = this.#deleted.get(id);
    if (!deleted) return;
    this.#deleted.delete(id);
    await this.projects.save(deleted.project.hold, deleted.project.text);
    if (deleted.wasOpen) await this.tab.open(id);
  }

  #startDrawing() {
    this.tab.ask({ choices: "" });
    this.element.close();
  }

  #chooseFile() {
    const input = html("input", { type: "file", accept: ".json" });
    input.addEventListener("change", async () => {
      const [file] = input.files ?? [];
      if (!file) return;
      if (file.size > MOST_BYTES) return setText(this.#remark, `${file.name} is too large for a project. Upload it.`);
      this.tab.ask({ text: await file.text(), name: file.name, choices: "", isProject: true });
      this.element.close();
    });
    input.click();
  }
}
