/** Finding a stop and getting in: its notes, hours and address, with Navigate and Call. */

import { figure } from "../amounts.js";
import { openingHours } from "../calendar.js";
import { isApple } from "../device.js";
import { h } from "../dom.js";
import { _, listed } from "../language.js";
import { isSame } from "../run.js";
import { briefNotices } from "./notices.js";
import { heading, screen, undoStrip } from "./parts.js";
import { reasons } from "./skip.js";

export function agencyScreen(context) {
  const { run, subject: id } = context;
  const stop = { kind: "agency", id };
  const canAsk = run.visits(id).length === 0 && run.agencies.includes(id);
  const step = canAsk
    ? [run.keypadOf(stop), _("Type the request")]
    : [run.link("top-up", id), _("Hand over more")];
  return arrivalScreen(context, stop, step);
}

export function donorScreen(context) {
  const stop = { kind: "donor", id: context.subject };
  return arrivalScreen(context, stop, [context.run.keypadOf(stop), _("Type the pickup")]);
}

function arrivalScreen(context, stop, [href, words]) {
  const { run } = context;
  if (![...run.itinerary, ...run.done].some((it) => isSame(it, stop))) return null;
  const happened = outcome(run, stop);
  const sheet = arrival(context, stop, happened && h("p.notice.good", happened));
  return screen(sheet, h("a.button.primary", { href }, words));
}

/** All that a driver needs on the way to a stop. It also stands over the stop's keypad. */
export function arrival(context, stop, ...notices) {
  const { run } = context;
  const place = run.place(stop);
  const { notes, hours, address, phone } = place;
  return [
    undoStrip(context),
    stopHeading(run, stop),
    briefNotices(context),
    notices,
    notes ? h("p.notes", notes) : null,
    hours ? h("p.hours", h("b", _("Hours"), " "), openingHours(hours)) : null,
    h("div.actions.ways", navigateLink(place), callLink(place)),
    address || phone ? h("p.detail", [address, phone].filter(Boolean).join(" · ")) : null,
  ];
}

/** The way to the arrival view, shown when the keypad leaves too little room for it all. */
export function arrivalCue(run, stop) {
  const { notes, hours } = run.place(stop);
  const words = notes || hours ? _("Notes and more") : _("More");
  return h("a.more", { href: run.link(stop.kind, stop.id) }, words);
}

export function stopHeading(run, stop) {
  const { agencies } = run;
  const values = { number: agencies.indexOf(stop.id) + 1, count: agencies.length };
  let eyebrow = values.number ? _("Stop %(number)s of %(count)s", values) : run.route.name;
  if (stop.kind === "donor") eyebrow = _("Pickup");
  return heading(eyebrow, run.place(stop).name);
}

/** What happened at a stop, if anything has. */
export function outcome(run, { kind, id }) {
  const events = run.standing.filter((event) => event[kind] === id);
  if (events.length === 0) return undefined;
  if (kind === "donor") {
    const given = events.filter(({ amount }) => amount > 0);
    const amount = listed(given.map(({ amount, category }) => run.weight(amount, category)));
    return amount ? _("Picked up %(amount)s", { amount }) : _("Nothing today");
  }
  const got = ({ category, demand, amount }) =>
    _("%(amount)s of %(asked)s", { amount: figure(amount), asked: run.weight(demand, category) });
  const amounts = listed(run.visits(id).map(got));
  if (amounts) return _("Got %(amounts)s", { amounts });
  return [_("Skipped"), reasons()[events.at(-1).reason]].filter(Boolean).join(" · ");
}

function navigateLink({ address, latitude, longitude }) {
  const point = [latitude, longitude].every(Number.isFinite) && `${latitude},${longitude}`;
  if (!point && !address) return null;
  const destination = encodeURIComponent(point || address);
  const href = isApple
    ? `https://maps.apple.com/?daddr=${destination}`
    : `https://www.google.com/maps/dir/?api=1&destination=${destination}`;
  return h("a.button", { href, target: "_blank", rel: "noreferrer" }, _("Navigate"));
}

function callLink({ phone }) {
  const dial = phone?.match(/\+?\d[\d\s().-]*/)?.[0].replace(/[^\d+]/g, "");
  return dial ? h("a.button", { href: `tel:${dial}` }, _("Call")) : null;
}
