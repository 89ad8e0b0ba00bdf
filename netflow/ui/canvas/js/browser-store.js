/** Keeps the network in the browser, and sends the editor's changes until the server has them. See browser_store.py. */

/**
 * @typedef {{origin: string, revision: number, text: string}} Edit
 * @typedef {{session: string, restored: boolean, origin: string, revision: number, untouched: boolean,
 *   sample: string | null, text: string | null, choices: string, earlier: string | null}} Data
 * @typedef {{data: Data, setStateValue: (name: string, value: unknown) => void}} Call
 */

const KEY = "netflow.network";
const RESEND_MS = 1500;
// Each tab keeps its own network. A new tab starts from the one that was changed last.
const STORAGES = /** @type {const} */ (["sessionStorage", "localStorage"]);

/** @type {Call | undefined} */
let call;
/** @type {Edit | undefined} The last edit, until the server has it. */
let edit;
/** @type {unknown} What an earlier visit left, until the server has it. */
let stored;
/** @type {string | undefined} The path of the page whose link was clicked since the last edit. */
let destination;
let [written, full, posts, timer] = ["", false, 0, 0];

function read() {
  for (const storage of STORAGES) {
    try {
      const found = JSON.parse(window[storage].getItem(KEY) ?? "null");
      if (found) return found;
    } catch {
      // Storage is switched off, or holds something else.
    }
  }
  return undefined;
}

/** @param {{sample?: string | null, text?: string | null}} network */
function write(network) {
  const value = JSON.stringify({ ...network, choices: call?.data.choices, earlier: call?.data.earlier });
  if (value === written) return;
  written = value;
  const kept = STORAGES.map((storage) => {
    try {
      window[storage].setItem(KEY, value);
      return true;
    } catch {
      return false;
    }
  });
  if (full === kept[0]) call?.setStateValue("full", (full = !kept[0]));
}

/** @param {number} patience */
function post(patience = RESEND_MS) {
  clearTimeout(timer);
  if (!edit && !stored) return;
  // Streamlit sends a value as a rerun of the page on show, which would cancel a switch to another.
  const isSwitching = destination !== undefined && destination !== location.pathname;
  if (!isSwitching) call?.setStateValue("post", { edit, stored, number: ++posts });
  timer = setTimeout(() => post(patience * 2), patience);
}

window.addEventListener("netflow-edit", (event) => {
  edit = /** @type {CustomEvent<Edit>} */ (event).detail;
  destination = undefined;
  write({ text: edit.text });
  post();
});

window.addEventListener("click", ({ target, defaultPrevented }) => {
  // Streamlit prevents the default of the links that it follows itself.
  const link = defaultPrevented && target instanceof Element ? target.closest("a") : null;
  if (link) destination = link.pathname;
});

window.addEventListener("popstate", () => (destination = undefined));

/** @param {Call} latest */
export default function mount(latest) {
  const { data } = latest;
  const isNew = call?.data.session !== data.session;
  call = latest;
  if (isNew) stored = read();
  if (data.restored) stored = undefined;
  if (edit && (edit.origin !== data.origin || edit.revision <= data.revision)) edit = undefined;
  if (isNew) post();
  if (!edit && !stored && !data.untouched && (data.sample || data.text))
    write({ sample: data.sample, text: data.text });
}
