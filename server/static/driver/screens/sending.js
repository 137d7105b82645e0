/** This phone: what has not reached the food bank and why, and how safe it is meanwhile. */

import { dayName } from "../calendar.js";
import { isLasting, needsInstalling } from "../device.js";
import { button, h } from "../dom.js";
import { _ } from "../language.js";
import { freshness } from "../status.js";
import { runKey } from "../storage.js";
import { describe, heading, languageSwitch, screen, section } from "./parts.js";

export function sendingScreen({ phone, sync }) {
  const { unsent, rejected } = phone;
  const waiting = (entry) => row(phone, entry, sync.refused.get(runKey(entry.route, entry.date)));
  const dismissable = (entry) => {
    const [dismiss, id] = [() => phone.dismiss(entry), { "data-event": entry.event.id }];
    return row(
      phone,
      entry,
      entry.rejected,
      button("", _("I have told my dispatcher"), dismiss, id),
    );
  };
  const mayBeCleared = _("If the phone runs out of space, its browser may erase unsent entries.");
  const sheet = [
    heading(_("This phone"), phone.outbox.length > 0 ? _("Not sent yet") : _("Everything is sent")),
    h("p.lead", { role: "status" }, stateOf(sync)),
    freshness(phone.routes, "p.detail"),
    isLasting === false && h("p.detail", mayBeCleared),
    section(_("Rejected, and not counted"), "ul.entries", rejected.map(dismissable)),
    section(_("Waiting to be sent"), "ul.entries", unsent.map(waiting)),
    languageSwitch(),
    needsInstalling && h("a.button.plain", { href: "#/install" }, _("Put it on your Home Screen")),
    h("a.button.plain", { href: "#/set-up" }, _("Set up with a new link")),
  ];
  const back = button("", _("Back"), () => history.back());
  const now = button(".primary", _("Sync now"), () => sync.now());
  return screen(sheet, h("div.actions", back, now));
}

function stateOf({ state, isOffline }) {
  const silence = isOffline ? _("This phone has no signal.") : _("The food bank is not answering.");
  const kept = _("Carry on: entries are kept here and sent later.");
  return {
    unknown: _("Calling the food bank…"),
    reached: _("This phone is in touch with the food bank."),
    unreachable: `${silence} ${kept}`,
    failing: `${_("Sending failed. Tell your dispatcher.")} ${kept}`,
    "signed-out": `${_("This phone is signed out. Ask your dispatcher for a new link.")} ${kept}`,
  }[state];
}

/** The server gives its reasons in English, which is also what the dispatcher reads. */
function row(phone, { route, date, event }, problem, action) {
  const run = phone.run(route, date);
  // A phone that has passed to another driver has no table for the route, but still has its events.
  const bare = [event.kind, event.agency, event.amount, event.category].join(" ");
  const where = `${run?.route.name ?? route} · ${dayName(date)}`;
  return h(
    "li",
    h("p", h("strong", run ? describe(run, event) : bare), h("small", where)),
    problem && h("p.notice.bad", { lang: "en" }, problem),
    action,
  );
}
