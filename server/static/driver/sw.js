/**
 * Keeps the app's own files, and touches nothing else: the API and the outbox are the page's job.
 * The server heads this script with `SHELL`, the files' paths and their version.
 */

const PREFIX = "fairstop-driver-";
const CACHE = PREFIX + SHELL.version;

addEventListener("install", (event) => event.waitUntil(install()));
addEventListener("activate", (event) => event.waitUntil(activate()));
addEventListener("fetch", (event) => {
  const { origin, pathname } = new URL(event.request.url);
  const path = pathname.replace(/\/$/, "");
  if (event.request.method === "GET" && origin === location.origin && SHELL.paths.includes(path)) {
    event.respondWith(serve(path));
  }
});

/** All the files or none, so that half an update never replaces a whole app. */
async function install() {
  const cache = await caches.open(CACHE);
  await cache.addAll(SHELL.paths.map((path) => new Request(path, { cache: "no-cache" })));
  await skipWaiting();
}

async function activate() {
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(older.map((name) => caches.delete(name)));
  await clients.claim();
}

async function serve(path) {
  return (await caches.match(path, { cacheName: CACHE, ignoreVary: true })) ?? fetch(path);
}
