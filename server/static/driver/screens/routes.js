/** The first screen: today's routes, last night's if unfinished, and the driver's others. */

import { dayName } from "../calendar.js";
import { needsInstalling } from "../device.js";
import { h } from "../dom.js";
import { _, ngettext } from "../language.js";
import { heading, languageSwitch, screen, section } from "./parts.js";

export function routesScreen({ phone, sync }) {
  const [yesterday, today] = phone.openDates;
  const runsOn = (date) => phone.routes.map(({ id }) => phone.run(id, date)).filter(Boolean);
  const runs = runsOn(today);
  const due = runs.filter((run) => run.day || run.begun);
  const others = runs.filter((run) => !due.includes(run) && run.route.own);
  const unfinished = runsOn(yesterday).filter((run) => run.begun && !run.finished);
  const coming = runs.filter((run) => !due.includes(run) && !run.route.own && nextDay(run));
  const missing = phone.routes.filter(({ id }) => !phone.run(id, today));
  const cards = (title, items, make) => section(title, "ul.cards", items.map(make));

  return screen([
    heading(dayName(today), phone.account.driver?.name ?? _("All routes")),
    sync.state === "signed-out" &&
      h("a.notice.bad", { href: "#/set-up" }, _("This phone is signed out. Set it up again.")),
    due.length === 0 && h("p.lead", nothingDue(phone, sync)),
    cards(_("Today"), due, (run) => card(run, progress(run))),
    storageNotice(),
    cards(_("Not finished yesterday"), unfinished, (run) => card(run, progress(run), ".quiet")),
    cards(_("Not due today"), others, (run) => card(run, nextDay(run) ?? progress(run), ".quiet")),
    cards(_("Standing in"), coming, (run) => plainCard(run.route, nextDay(run))),
    cards(_("Not ready"), missing, (route) => plainCard(route, _("Tell your dispatcher."))),
    languageSwitch(),
  ]);
}

function storageNotice() {
  const words = _("Safari erases this app after seven days unused. Put it on your Home Screen.");
  const insecure = _("This address is not HTTPS, so keep the page open: it needs signal to load.");
  return [
    needsInstalling && h("a.notice", { href: "#/install" }, words),
    !isSecureContext && h("p.notice", insecure),
  ];
}

function nothingDue(phone, { state }) {
  if (phone.routes.length > 0 || state === "reached") return _("No route is due today.");
  return state === "unknown" ? _("Getting your routes…") : _("Your routes have not arrived yet.");
}

function progress({ begun, finished, agencies, remaining }) {
  if (finished) return _("Finished");
  const count = agencies.length;
  if (!begun) return ngettext("%(num)s stop", "%(num)s stops", count);
  const values = { done: count - remaining.length };
  return ngettext("%(done)s of %(num)s stop done", "%(done)s of %(num)s stops done", count, values);
}

function nextDay({ route, date }) {
  const next = route.days.find((day) => day.date > date);
  return next && _("Next on %(day)s", { day: dayName(next.date) });
}

function card(run, detail, tone = run.finished ? ".quiet" : "") {
  const href = run.finished ? run.link("summary") : run.link();
  return h("li", h(`a.card${tone}`, { href }, h("strong", run.route.name), h("span", detail)));
}

function plainCard(route, detail) {
  return h("li", h("p.card.quiet", h("strong", route.name), h("span", detail)));
}
