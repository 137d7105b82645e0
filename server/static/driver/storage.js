/**
 * What the phone keeps, in IndexedDB. docs/driver-clients.md gives the layout.
 *
 * `outbox` is the only copy of unsent events, so every later version must go on reading it.
 * `cache` holds the token, what can be downloaded again, and the events that the server has taken.
 */

const DATABASE = "fairstop";
const VERSION = 1;

/** The browser's storage failed. */
export class StorageFault extends Error {
  constructor(cause) {
    super(String(cause));
    this.isFull = cause?.name === "QuotaExceededError";
  }
}

/** @returns {Promise<{outbox: object[], cache: Map<string, any>}>} The outbox is oldest first. */
export async function readAll() {
  const [outbox, keys, values] = await transact("readonly", ({ outbox, cache }) => [
    outbox.getAll(),
    cache.getAllKeys(),
    cache.getAll(),
  ]);
  return {
    outbox: outbox.result,
    cache: new Map(keys.result.map((key, index) => [key, values.result[index]])),
  };
}

/** Queue events, all or none. When this resolves, they are on disk. */
export function enqueue(route, date, events) {
  return write(({ outbox }) => events.forEach((event) => outbox.add({ route, date, event })));
}

/**
 * Move the entries that the server now has to their run, and mark those that it rejected. An entry
 * without a `sequence` was sent again from its run, and joins the outbox only if rejected.
 */
export function settle(route, date, { stored, rejected }) {
  const events = (entries) => entries.map((entry) => entry.event);
  return write(({ outbox, cache }) => {
    stored.forEach(({ sequence }) => sequence && outbox.delete(sequence));
    rejected.forEach((entry) => outbox.put(entry));
    updateRun(cache, route, date, (kept) => without(union(kept, events(stored)), events(rejected)));
  });
}

export function dismiss(entry) {
  return write(({ outbox }) => outbox.delete(entry.sequence));
}

/** Take the server's events, in its order. Any that it lacks are kept, to be sent again. */
export function saveRun(route, date, events) {
  return write(({ cache }) => updateRun(cache, route, date, (kept) => union(events, kept)));
}

export function save(key, value) {
  return write(({ cache }) => cache.put(value, key));
}

export function forget(keys) {
  return write(({ cache }) => keys.forEach((key) => cache.delete(key)));
}

export const routeKey = (route) => `route/${route}`;
export const runKey = (route, date) => `run/${route}/${date}`;
export const seenKey = (route, date) => `seen/${route}/${date}`;

/** The first list, then those of the second whose `id` is not in it. */
export function union(first, second) {
  return [...first, ...without(second, first)];
}

export function without(items, others) {
  const ids = new Set(others.map((other) => other.id));
  return items.filter((item) => !ids.has(item.id));
}

function updateRun(cache, route, date, change) {
  const key = runKey(route, date);
  cache.get(key).onsuccess = ({ target }) => cache.put(change(target.result ?? []), key);
}

function write(work) {
  return transact("readwrite", work);
}

function transact(mode, work) {
  return connectAndRun(mode, work).catch((cause) => Promise.reject(new StorageFault(cause)));
}

/** A connection each time: Safari drops idle ones, and an open one would block an upgrade. */
async function connectAndRun(mode, work) {
  const database = await open();
  try {
    const transaction = database.transaction(["outbox", "cache"], mode, { durability: "strict" });
    const result = work({
      outbox: transaction.objectStore("outbox"),
      cache: transaction.objectStore("cache"),
    });
    return await new Promise((resolve, reject) => {
      transaction.oncomplete = () => resolve(result);
      transaction.onabort = () => reject(transaction.error);
    });
  } finally {
    database.close();
  }
}

function open() {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open(DATABASE, VERSION);
    request.onupgradeneeded = () => {
      request.result.createObjectStore("outbox", { keyPath: "sequence", autoIncrement: true });
      request.result.createObjectStore("cache");
    };
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}
