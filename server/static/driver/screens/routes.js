/** The first screen: today's routes, last night's if unfinished, and the driver's others. */

import { count } from "../amounts.js";
import { dayName } from "../calendar.js";
import { h } from "../dom.js";
import { heading, screen } from "./parts.js";

export function routesScreen({ phone, sync }) {
  const [yesterday, today] = phone.openDates;
  const runsOn = (date) => phone.routes.map(({ id }) => phone.run(id, date)).filter(Boolean);
  const runs = runsOn(today);
  const due = runs.filter((run) => run.day || run.begun);
  const others = runs.filter((run) => !due.includes(run) && run.route.own);
  const unfinished = runsOn(yesterday).filter((run) => run.begun && !run.finished);
  const coming = runs.filter((run) => !due.includes(run) && !run.route.own && nextDay(run));
  const missing = phone.routes.filter(({ id }) => !phone.run(id, today));

  return screen([
    heading(dayName(today), phone.account.driver?.name ?? "All routes"),
    sync.state === "signed-out" &&
      h("a.notice.bad", { href: "#/set-up" }, "This phone is signed out. Set it up again."),
    !isSecureContext &&
      h("p.notice", "This address is not HTTPS, so keep the page open: it needs signal to load."),
    due.length === 0 && h("p.lead", nothingDue(phone, sync)),
    section(
      "Today",
      due.map((run) => card(run, progress(run))),
    ),
    section(
      "Not finished yesterday",
      unfinished.map((run) => card(run, progress(run), ".quiet")),
    ),
    section(
      "Not due today",
      others.map((run) => card(run, nextDay(run) ?? progress(run), ".quiet")),
    ),
    section(
      "Standing in",
      coming.map((run) => plainCard(run.route, nextDay(run))),
    ),
    section(
      "No table yet",
      missing.map((route) => plainCard(route, "Tell your dispatcher.")),
    ),
  ]);
}

function nothingDue(phone, { state }) {
  if (phone.routes.length > 0 || state === "reached") return "No route is due today.";
  return state === "unknown" ? "Getting your routes…" : "Your routes have not arrived yet.";
}

function progress({ begun, finished, stops, remaining }) {
  if (finished) return "Finished";
  const all = count(stops.length, "stop");
  return begun ? `${stops.length - remaining.length} of ${all} done` : all;
}

function nextDay({ route, date }) {
  const next = route.days.find((day) => day.date > date);
  return next && `Next on ${dayName(next.date)}`;
}

function section(title, cards) {
  return cards.length > 0 && h("section", h("h2", title), h("ul.cards", cards));
}

function card(run, detail, tone = run.finished ? ".quiet" : "") {
  const href = run.finished ? run.link("summary") : run.link();
  return h("li", h(`a.card${tone}`, { href }, h("strong", run.route.name), h("span", detail)));
}

function plainCard(route, detail) {
  return h("li", h("p.card.quiet", h("strong", route.name), h("span", detail)));
}
