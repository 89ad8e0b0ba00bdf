/** The editor, and Streamlit's entry point to it. It edits at once; the server's answer follows when it can. */
import { button } from "./buttons.js";
import { html, set, setText } from "./dom.js";
import { Board } from "./editor-board.js";
import { fill, taken } from "./editor-fields.js";
import { Form } from "./editor-form.js";
import { pasteLines } from "./editor-paste.js";
import { Session } from "./editor-session.js";
import { Tables } from "./editor-tables.js";
import { LinesBox, QuickEntry } from "./editor-typing.js";
import { legendItems } from "./legend.js";
import { Ruler } from "./text.js";
import { followTheme } from "./theme.js";
import { toolbar } from "./toolbar.js";

/**
 * @import {Data} from "./editor-session.js"
 * @typedef {{data: Data, parentElement: ShadowRoot}} Call
 */

const NARROW = 720;
const MOST_SESSIONS = 12;
const HINT = "Double-click adds a node. Drag a node onto another for an arc, or elsewhere to move it. Click to edit.";
/** @type {Record<string, string>} What is said first, by the kind of row that is selected on the drawing. */
const PROMPTS = {
  nodes: "Type to name this node.",
  arcs: "Type this arc's capacity, or its capacity and cost: 16 4.",
};

class Editor {
  root = html("div", { class: "netflow editor", role: "region", "aria-label": "Network editor", tabindex: 0 });
  #summary = html("strong");
  #detail = html("span");
  #verdict = html("p", { class: "verdict nf-answer", role: "status", tabindex: 0 }, this.#summary, " ", this.#detail);
  #help = html("p", { class: "help", "aria-live": "polite" });
  #legend = html("ul", { class: "legend", "aria-label": "Legend" });
  #title = html("input", { class: "title", "aria-label": "Title", placeholder: "Untitled network" });
  #listening = new AbortController();
  #resizing = new ResizeObserver(() => this.show());
  #showing = false;

  /** @param {ShadowRoot} host @param {Session} session */
  constructor(host, session) {
    const { root } = this;
    host.append(root);
    this.session = session;
    const font = getComputedStyle(root).fontFamily;
    this.form = new Form(session, () => this.#closeForm());
    this.quick = new QuickEntry(session, () => this.#closeForm());
    this.lines = new LinesBox(session, () => this.#closeForm());
    this.tables = new Tables(session, (text) => this.#takeLines(text));
    this.board = new Board(session, font, (pick, at) => {
      session.select(pick);
      this.form.open(pick && at);
    });
    this.board.element.append(this.form.element, this.quick.element, this.lines.element);
    this.undo = button("undo", "Undo", () => session.undo(), "Ctrl + Z");
    this.redo = button("redo", "Redo", () => session.redo(), "Ctrl + Y");
    this.drop = button("remove", "Delete what is selected", () => session.remove(), "Delete");
    const tidy = html(
      "button",
      { type: "button", class: "worded", title: "Lay the network out afresh" },
      "Tidy layout",
    );
    tidy.addEventListener("click", () => this.#tidy());
    const paste = html("button", { type: "button", class: "worded", title: "Lines such as s a 16" }, "Paste arcs");
    paste.addEventListener("click", () => this.lines.open());
    this.#title.addEventListener("change", () => session.edit(({ about }) => (about.title = taken(this.#title))));

    const region = html("div", { class: "region" }, this.board.element, this.#legend);
    const parts = { root, region, side: this.tables.element, viewport: this.board.viewport };
    const tools = toolbar({ ...parts, title: session.doc.about.title || "network" });
    const bar = html("div", { class: "bar" }, this.#title, this.undo, this.redo, this.drop, paste, tidy, tools);
    root.append(this.#verdict, html("div", { class: "main" }, bar, region), this.tables.element, this.#help);

    session.changed = () => this.show();
    for (const element of [root, this.board.pane]) this.#resizing.observe(element);
    root.addEventListener("transitionend", () => followTheme(root));
    root.addEventListener("keydown", (event) => this.#key(event));
    this.tables.element.addEventListener("focusin", () => this.form.open(undefined));
    const remeasure = () => {
      this.board.ruler = new Ruler(font);
      this.show();
    };
    const options = { signal: this.#listening.signal };
    document.fonts.addEventListener("loadingdone", remeasure, options);
    document.addEventListener("paste", (event) => this.#paste(event), options);
    // A cell that is still being typed in counts when the page is left.
    window.addEventListener("beforeunload", () => root.focus({ preventScroll: true }), options);
  }

  show() {
    // Taking away a control that has the focus fires its events, which may ask to be shown in turn.
    if (this.#showing) return queueMicrotask(() => this.show());
    this.#showing = true;
    try {
      this.#showParts();
    } finally {
      this.#showing = false;
    }
  }

  destroy() {
    this.session.changed = () => {};
    this.board.destroy();
    this.#listening.abort();
    this.#resizing.disconnect();
    this.root.remove();
  }

  #showParts() {
    const { root, session } = this;
    const { answer, refusal, remark, selected } = session;
    const prompt = (root.matches(":focus") && selected && PROMPTS[selected.kind]) || "";
    set(root, { "data-narrow": root.clientWidth < NARROW, "data-waiting": session.answered !== session.revision });
    for (const part of [this.board, this.tables, this.form]) part.show();
    fill(this.#title, session.doc.about.title ?? "");
    set(this.undo, { "aria-disabled": String(!session.past.length) });
    set(this.redo, { "aria-disabled": String(!session.future.length) });
    set(this.drop, { "aria-disabled": String(!session.selected) });
    setText(set(this.#help, { "data-refused": Boolean(refusal) }), refusal || remark || `${prompt} ${HINT}`.trim());
    if (!answer) return;
    set(this.#verdict, { "data-tone": answer.tone });
    setText(this.#summary, answer.summary);
    setText(this.#detail, answer.detail);
    this.#legend.replaceChildren(...legendItems(answer.legend, this.board.used, [0]));
  }

  #closeForm() {
    this.root.focus({ preventScroll: true });
    this.form.open(undefined);
  }

  /** Lines that are pasted with no field in focus are arcs. @param {ClipboardEvent} event */
  #paste(event) {
    const [target] = event.composedPath();
    const text = event.clipboardData?.getData("text/plain");
    if (!text || (target instanceof Element && target.closest("input, textarea, dialog, [role=dialog]"))) return;
    event.preventDefault();
    this.#takeLines(text);
  }

  /** @param {string} text */
  #takeLines(text) {
    if (!pasteLines(this.session, text)) this.lines.open(text, this.session.refusal);
  }

  /** A key on the drawing begins the name or the numbers of what is selected. */
  #beginTyping() {
    const { selected } = this.session;
    if (!selected || !(selected.kind in PROMPTS)) return;
    if (this.form.element.hidden) this.quick.begin(selected, this.board.pointOf(selected));
    else this.form.focus();
  }

  #tidy() {
    this.#closeForm();
    this.board.viewport.zoomBy(0);
    this.session.edit((doc, moment) => {
      for (const node of doc.nodes) node.x = node.y = undefined;
      doc.about.geographic = moment.view = undefined;
    });
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    event.stopPropagation(); // The page around has keys of its own.
    const { session } = this;
    const { target } = event;
    const typing =
      target instanceof HTMLInputElement && target.type === "text" && target.value !== target.dataset.shown;
    const key = `${event.ctrlKey || event.metaKey ? "ctrl " : ""}${event.key.toLowerCase()}`;
    const inControl = target instanceof Element && target.matches("input, select");
    if (target === this.root && /^(\S|dead|process)$/u.test(key)) return this.#beginTyping();
    if (key === "escape" && typing) target.value = target.dataset.shown ?? "";
    else if (key === "escape") {
      this.board.cancel();
      if (!this.form.element.hidden) this.#closeForm();
    } else if (key === "ctrl z" && !typing) session[event.shiftKey ? "redo" : "undo"]();
    else if (key === "ctrl y" && !typing) session.redo();
    else if ((key === "delete" || key === "backspace") && !inControl) session.remove();
    else if (key === "enter" && target === this.root) {
      if (this.form.element.hidden) this.form.open({ x: 0, y: 0 });
      this.form.focus();
    } else return;
    event.preventDefault();
  }
}

/** @type {Map<string, Session>} By origin. They outlast a page switch, and so does what Undo can take back. */
const sessions = new Map();
/** @type {WeakMap<ShadowRoot, {editor: Editor, call: Call}>} */
const mounted = new WeakMap();

/** Called again at each rerun and change of theme, with no clean-up between. @param {Call} call */
export default function mount(call) {
  const { data, parentElement: host } = call;
  const known = sessions.get(data.origin);
  const session = known && known.revision >= data.revision ? known : new Session(data);
  sessions.delete(data.origin);
  sessions.set(data.origin, session);
  if (sessions.size > MOST_SESSIONS) sessions.delete([...sessions.keys()][0]);
  const shown = mounted.get(host)?.editor;
  if (shown?.session !== session) shown?.destroy();
  const editor = shown?.session === session ? shown : new Editor(host, session);
  mounted.set(host, { editor, call });
  session.changed = () => editor.show();
  session.hear(data.revision, data.answer);
  followTheme(editor.root);
  editor.show();
  return () => {
    if (mounted.get(host)?.call !== call) return;
    editor.destroy();
    mounted.delete(host);
  };
}
