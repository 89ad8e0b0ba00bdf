/** Streamlit's entry point to the projects. It sends edits and requests until the server has them. See browser_store.py. */
import { html } from "./dom.js";
import { ProjectList, downloadProject, wordButton } from "./project-list.js";
import { Tab } from "./project-tab.js";
import { describe } from "./project-text.js";
import { Projects } from "./projects.js";
import { closeUnlessPlaying } from "./waiting-page.js";

/**
 * @import {Edit, Workspace} from "./project-tab.js"
 * @import {Hold} from "./projects.js"
 * @typedef {object} Data
 * @property {string} session
 * @property {string | null} answered The key of the last request that the server has dealt with.
 * @property {boolean} untouched
 * @property {Workspace} open
 * @property {Workspace[]} closed Those that were replaced before their last change was sent.
 * @property {{id: string, name: string, size: string}[]} large Those that only the server can hold.
 * @property {string} firstSample
 * @typedef {{data: Data, parentElement: ShadowRoot, setStateValue: (name: string, value: unknown) => void}} Call
 */

const RESEND_MS = 1500;
const FAILURES = {
  full: "This browser's storage is full. Download the project, or delete others to make room.",
  blocked: "This browser does not let netflow store anything. Download the project before you leave.",
};

/** @type {Call | undefined} */
let call;
/** @type {Edit | undefined} The last edit, until the server has it. */
let edit;
/** @type {string | undefined} The path of the page whose link was clicked since the last edit or request. */
let destination;
/** @type {Hold | undefined} The project that the notice says is not saved. */
let warnedOf;
let [posts, timer] = [0, 0];

const projects = new Projects();
const tab = new Tab(projects, send, say);
const list = new ProjectList(projects, tab);
const notice = html("div", { class: "notice", role: "alert", hidden: true });

/** A warning about storage is not pushed aside by lesser news. @param {string} words @param {HTMLElement[]} actions */
function say(words, ...actions) {
  if (warnedOf && !actions.length) return;
  notice.replaceChildren(html("span", {}, words), ...actions, wordButton("Close", hideNotice, "this notice"));
  notice.hidden = false;
}

function hideNotice() {
  [notice.hidden, warnedOf] = [true, undefined];
}

function send() {
  destination = undefined;
  post();
}

/** @param {number} patience */
function post(patience = RESEND_MS) {
  clearTimeout(timer);
  if (!edit && !tab.request) return;
  // Streamlit sends a value as a rerun of the page on show, which would cancel a switch to another.
  const isSwitching = destination !== undefined && destination !== location.pathname;
  if (!isSwitching)
    call?.setStateValue("post", { session: call.data.session, number: ++posts, edit, request: tab.request });
  timer = setTimeout(() => post(patience * 2), patience);
}

projects.addEventListener("failure", (event) => {
  const hold = (warnedOf = /** @type {CustomEvent<Hold>} */ (event).detail);
  const { text = "", failure = "blocked" } = projects.drafts.get(hold) ?? {};
  say(
    `"${describe(text).name}" is not saved. ${FAILURES[failure]}`,
    wordButton("Download", () => downloadProject(projects.drafts.get(hold)?.text ?? text), "the unsaved project"),
  );
});

projects.addEventListener("change", () => {
  document.body.toggleAttribute("data-unsaved", projects.hasFailures);
  if (warnedOf && !projects.drafts.has(warnedOf)) hideNotice();
});

window.addEventListener("netflow-edit", (event) => {
  edit = /** @type {CustomEvent<Edit>} */ (event).detail;
  if (!warnedOf) hideNotice();
  tab.edited(edit);
  send();
});

window.addEventListener("click", ({ target, defaultPrevented }) => {
  if (!(target instanceof Element)) return;
  if (target.closest(".nf-projects")) list.open();
  // Streamlit prevents the default of the links that it follows itself.
  const link = defaultPrevented && target.closest("a");
  if (link) destination = link.pathname;
});

window.addEventListener("popstate", () => (destination = undefined));
window.addEventListener("beforeunload", (event) => projects.hasFailures && event.preventDefault());

/** @param {Call} latest */
export default function mount(latest) {
  const { data, parentElement: host } = latest;
  const isNew = call?.data.session !== data.session;
  call = latest;
  closeUnlessPlaying();
  if (notice.parentNode !== host) {
    list.element.close();
    host.append(notice, list.element);
  }
  if (isNew || tab.request?.key === data.answered) tab.request = undefined;
  if (edit && (edit.origin !== data.open.origin || edit.revision <= data.open.revision)) edit = undefined;
  for (const workspace of data.closed) tab.hear(workspace);
  tab.current = tab.hear(data.open);
  if (isNew) tab.start(data.open, data.untouched);
  else tab.catchUp();
  list.data = data;
  list.show();
}
