/** Starts the app, and keeps the screen in step with the address and the phone's storage. */

import { go, h, show, update } from "./dom.js";
import { loadLanguages } from "./language.js";
import { Phone } from "./phone.js";
import { correctionScreen, entriesScreen } from "./screens/entries.js";
import { lossScreen, pickupScreen } from "./screens/load.js";
import { routesScreen } from "./screens/routes.js";
import { sendingScreen } from "./screens/sending.js";
import { setUpScreen } from "./screens/setup.js";
import { stopScreen } from "./screens/stop.js";
import { stopsScreen } from "./screens/stops.js";
import { summaryScreen } from "./screens/summary.js";
import { statusBar } from "./status.js";
import { Sync } from "./sync.js";

const HOME = "#/";
const OF_PHONE = new Map([
  ["", routesScreen],
  ["sending", sendingScreen],
  ["set-up", setUpScreen],
]);
const OF_RUN = new Map([
  ["", stopsScreen],
  ["stop", stopScreen],
  ["pickup", pickupScreen],
  ["loss", lossScreen],
  ["entries", entriesScreen],
  ["correct", correctionScreen],
  ["summary", summaryScreen],
]);
// These follow the news. The others hold what the driver is typing, and are drawn once.
const LIVE = [routesScreen, sendingScreen, stopsScreen, entriesScreen, summaryScreen];

const phone = new Phone();
const sync = new Sync(phone);
const [header, trouble, main] = document.querySelectorAll("header, #trouble, main");
let showing;

/** What the address names: `#/<screen>` or `#/run/<route>/<date>/<screen>/<subject>`. */
function locate() {
  const [, first = "", route, date, name = "", subject = ""] = location.hash.split("/");
  const routes = { href: HOME, label: "Routes" };
  if (!phone.account) return { screen: setUpScreen, context: { phone, sync } };
  if (first !== "run") {
    return { screen: OF_PHONE.get(first), context: { phone, sync }, back: first && routes };
  }
  const run = phone.openDates.includes(date) ? phone.run(route, date) : undefined;
  return {
    screen: run && OF_RUN.get(name),
    context: { phone, sync, run, subject: decodeURIComponent(subject) },
    back: run && name ? { href: run.link(), label: "Stops" } : routes,
  };
}

function navigate() {
  // The secret must not stay in the address bar, nor behind the Back button.
  const token = new URLSearchParams(location.hash.slice(1)).get("token");
  if (token !== null) history.replaceState(null, "", "/driver#/set-up");

  const { screen, context, back } = locate();
  const content = screen?.({ ...context, token });
  if (!content) return go(context.run && screen ? context.run.link() : HOME);
  showing = screen;
  trouble.replaceChildren();
  update(header, statusBar(context, back));
  show(content);
}

function redraw() {
  const { screen, context, back } = locate();
  update(header, statusBar(context, back));
  if (!LIVE.includes(showing)) return;
  if (screen !== showing) return navigate();
  const scrolled = main.querySelector(".sheet").scrollTop;
  update(main, screen(context));
  main.querySelector(".sheet").scrollTop = scrolled;
}

/** An update takes over at once, but the page reloads for it only where nothing is half done. */
function keepShell(workers) {
  let isUpdate = Boolean(workers.controller);
  workers.addEventListener("controllerchange", () => {
    if (isUpdate && showing === routesScreen) location.reload();
    isUpdate = true;
  });
  const check = async () => {
    const registration = await workers.register("/driver/sw.js", { scope: "/driver" });
    await registration?.update();
  };
  // Without signal there is no update to be had, and the installed shell serves.
  const tryCheck = () => document.hidden || check().catch(() => {});
  document.addEventListener("visibilitychange", tryCheck);
  addEventListener("online", tryCheck);
  tryCheck();
}

async function start() {
  await Promise.all([phone.load(), loadLanguages()]);
  addEventListener("hashchange", navigate);
  navigate();
  phone.addEventListener("change", redraw);
  sync.addEventListener("change", redraw);
  sync.start();
}

// In practice this is the phone's storage: full, or barred by private browsing.
addEventListener("unhandledrejection", ({ reason }) => {
  const words = "That was not saved. Check that the phone has free space, and try again.";
  trouble.replaceChildren(h("p.notice.bad", words, h("small", String(reason))));
});
if (navigator.serviceWorker) keepShell(navigator.serviceWorker);
start();
