/**
 * What the phone keeps, in IndexedDB. docs/driver-clients.md gives the layout.
 *
 * `outbox` is the only copy of unsent events, so every later version must go on reading it.
 * `cache` holds the token, and what can be downloaded again.
 */

const DATABASE = "fairstop";
const VERSION = 1;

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

/** Move the entries that the server now has to their run, and mark those that it rejected. */
export function settle(route, date, { stored, rejected }) {
  return write(({ outbox, cache }) => {
    stored.forEach((entry) => outbox.delete(entry.sequence));
    rejected.forEach((entry) => outbox.put(entry));
    const events = stored.map((entry) => entry.event);
    updateRun(cache, route, date, (kept) => union(kept, events));
  });
}

export function dismiss(entry) {
  return write(({ outbox }) => outbox.delete(entry.sequence));
}

/** Take the server's events. Any that another tab has sent since `before` was read are kept too. */
export function saveRun(route, date, events, before = []) {
  const change = (kept) => union(events, without(kept, before));
  return write(({ cache }) => updateRun(cache, route, date, change));
}

export function save(key, value) {
  return write(({ cache }) => cache.put(value, key));
}

export function forget(keys) {
  return write(({ cache }) => keys.forEach((key) => cache.delete(key)));
}

export const routeKey = (route) => `route/${route}`;
export const runKey = (route, date) => `run/${route}/${date}`;

/** The first list, then those of the second whose `id` is not in it. */
export function union(first, second) {
  return [...first, ...without(second, first)];
}

function without(items, others) {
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

/** A connection each time: Safari drops idle ones, and an open one would block an upgrade. */
async function transact(mode, work) {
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
