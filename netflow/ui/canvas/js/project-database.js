/** The projects in IndexedDB, whose transactions hold across tabs. Each call fails if storage is full or blocked. */

/**
 * @typedef {object} Entry What the list needs of a project. Its document is stored apart, since it may be large.
 * @property {string} id
 * @property {string} name
 * @property {string} size Such as "6 nodes, 9 arcs".
 * @property {number} changed The time of the last edit.
 * @property {string} version New with each edit.
 * @property {string} writer The hold that made this version.
 * @property {string} choices The pages' settings, as a link has them.
 * @typedef {{entry: Entry, text?: string}} Change
 */

const STORES = ["entries", "texts"];

/** @type {Promise<IDBDatabase> | undefined} */
let connection;

/** @template T @param {IDBRequest<T>} request @returns {Promise<T>} */
const answer = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

async function connect() {
  const request = indexedDB.open("netflow", 1);
  request.onupgradeneeded = () => STORES.forEach((name) => request.result.createObjectStore(name));
  const database = await answer(request);
  database.onversionchange = database.onclose = () => {
    database.close();
    connection = undefined;
  };
  return database;
}

/**
 * @template T
 * @param {IDBTransactionMode} mode
 * @param {(entries: IDBObjectStore, texts: IDBObjectStore) => Promise<T>} work
 * @returns {Promise<T>}
 */
async function transact(mode, work) {
  const database = await (connection ??= connect()).catch((error) => {
    connection = undefined;
    throw error;
  });
  const transaction = database.transaction(STORES, mode);
  const committed = new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
  });
  const [entries, texts] = STORES.map((name) => transaction.objectStore(name));
  const [result] = await Promise.all([work(entries, texts), committed]);
  return result;
}

/** @returns {Promise<Entry[]>} */
export const entries = () => transact("readonly", (entries) => answer(entries.getAll()));

/** @param {string} id @param {IDBObjectStore} entries @param {IDBObjectStore} texts
 * @returns {Promise<Required<Change> | undefined>} */
async function whole(id, entries, texts) {
  const [entry, text] = await Promise.all([answer(entries.get(id)), answer(texts.get(id))]);
  return entry && { entry, text };
}

/** @param {string} id */
export const read = (id) => transact("readonly", (entries, texts) => whole(id, entries, texts));

/** Looks at a project and stores what `decide` makes of it, with no other tab in between.
 * @template {Change | undefined} C @param {string} id @param {(stored: Entry | undefined) => C} decide */
export const change = (id, decide) =>
  transact("readwrite", async (entries, texts) => {
    const made = decide(await answer(entries.get(id)));
    if (made?.text) texts.put(made.text, made.entry.id);
    if (made) entries.put(made.entry, made.entry.id);
    return made;
  });

/** Returns what was removed. @param {string} id */
export const remove = (id) =>
  transact("readwrite", async (entries, texts) => {
    const found = await whole(id, entries, texts);
    for (const store of [entries, texts]) store.delete(id);
    return found;
  });
