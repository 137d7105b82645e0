/** Starts the app, and keeps the screen in step with the address and the phone's storage. */

import { askToLast } from "./device.js";
import { button, fit, go, h, markOverflow, show, update } from "./dom.js";
import { _, loadLanguages } from "./language.js";
import { Phone } from "./phone.js";
import { agencyScreen, donorScreen } from "./screens/arrival.js";
import { correctionScreen, entriesScreen } from "./screens/entries.js";
import { installScreen } from "./screens/install.js";
import { loadScreen, lossScreen, pickupScreen } from "./screens/load.js";
import { routesScreen } from "./screens/routes.js";
import { sendingScreen } from "./screens/sending.js";
import { setUpScreen } from "./screens/setup.js";
import { stopScreen } from "./screens/request.js";
import { itineraryScreen } from "./screens/itinerary.js";
import { summaryScreen } from "./screens/summary.js";
import { topUpScreen } from "./screens/top-up.js";
import { statusBar } from "./status.js";
import { StorageFault } from "./storage.js";
import { Sync } from "./sync.js";

const HOME = "#/";
const OF_PHONE = new Map([
  ["", routesScreen],
  ["sending", sendingScreen],
  ["set-up", setUpScreen],
  ["install", installScreen],
]);
const OF_RUN = new Map([
  ["", itineraryScreen],
  ["agency", agencyScreen],
  ["donor", donorScreen],
  ["stop", stopScreen],
  ["load", loadScreen],
  ["pickup", pickupScreen],
  ["loss", lossScreen],
  ["top-up", topUpScreen],
  ["entries", entriesScreen],
  ["correct", correctionScreen],
  ["summary", summaryScreen],
]);
// These follow the news. The others hold what the driver is typing, and are drawn once.
const LIVE = [routesScreen, sendingScreen, itineraryScreen, entriesScreen, summaryScreen];

const phone = new Phone();
const sync = new Sync(phone);
const [header, trouble, main] = document.querySelectorAll("header, #trouble, main");
let showing;

/** What the address names: `#/<screen>` or `#/run/<route>/<date>/<screen>/<subject>/<category>`. */
function locate() {
  const [, first = "", route, date, name = "", subject = "", category] = location.hash.split("/");
  const routes = { href: HOME, label: _("Routes") };
  if (!phone.account) return { screen: setUpScreen, context: { phone, sync } };
  if (first !== "run") {
    return { screen: OF_PHONE.get(first), context: { phone, sync }, back: first && routes };
  }
  const run = phone.openDates.includes(date) ? phone.run(route, date) : undefined;
  return {
    screen: run && OF_RUN.get(name),
    context: { phone, sync, run, subject: decodeURIComponent(subject), category },
    back: run && name ? { href: run.link(), label: _("Stops") } : routes,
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
  markOverflow();
}

/** Safari can lose its connection to the storage, and only a reload brings that back. */
function complain(error) {
  const reload = button("", _("Reload"), () => location.reload());
  let notice = [_("Something went wrong. Reload, then check your last entry."), reload];
  if (error instanceof StorageFault) {
    notice = error.isFull
      ? _("That was not saved. Free some space on the phone, and try again.")
      : [_("The app cannot reach its storage. Reload, then check your last entry."), reload];
  }
  update(trouble, h("div.notice.bad", notice));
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
  await loadLanguages();
  await phone.load();
  addEventListener("hashchange", navigate);
  navigate();
  phone.addEventListener("change", redraw);
  sync.addEventListener("change", redraw);
  sync.start();

  const resizing = new ResizeObserver(fit);
  [header, main].forEach((part) => resizing.observe(part));
  main.addEventListener("scroll", markOverflow, { capture: true });
  if (phone.account) askToLast();
  phone.addEventListener("record", askToLast, { once: true });
  addEventListener("appinstalled", askToLast);
}

addEventListener("unhandledrejection", ({ reason }) => complain(reason));
addEventListener("error", ({ error }) => error instanceof StorageFault && complain(error));
if (navigator.serviceWorker) keepShell(navigator.serviceWorker);
start();
