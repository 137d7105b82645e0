/** What has not reached the server, and why. */

import { dayName } from "../calendar.js";
import { button, h } from "../dom.js";
import { runKey } from "../storage.js";
import { describe, heading, screen } from "./parts.js";

const STATES = {
  unknown: "Calling Fairstop…",
  reached: "This phone is in touch with Fairstop.",
  unreachable: "Fairstop is out of reach. Carry on: entries are kept here and sent later.",
  failing: "Syncing failed. Carry on, and tell your dispatcher: entries are kept here.",
  "signed-out":
    "This phone is signed out. Its entries are kept: ask your dispatcher for a new link.",
};

export function sendingScreen({ phone, sync }) {
  const { unsent, rejected } = phone;
  const waiting = (entry) => row(phone, entry, sync.refused.get(runKey(entry.route, entry.date)));
  const dismissable = (entry) => {
    const dismiss = () => phone.dismiss(entry);
    const told = button("", "I have told my dispatcher", dismiss, { "data-event": entry.event.id });
    return row(phone, entry, entry.rejected, told);
  };
  const sheet = [
    heading("This phone", phone.outbox.length > 0 ? "Not sent yet" : "Everything is sent"),
    h("p.lead", { role: "status" }, STATES[sync.state]),
    section("Rejected, and not counted", rejected.map(dismissable)),
    section("Unsent", unsent.map(waiting)),
    h("a.button.plain", { href: "#/set-up" }, "Set up with a new link"),
  ];
  const back = button("", "Back", () => history.back());
  return screen(
    sheet,
    h(
      "div.actions",
      back,
      button(".primary", "Sync now", () => sync.now()),
    ),
  );
}

function section(title, rows) {
  return rows.length > 0 && h("section", h("h2", title), h("ul.entries", rows));
}

function row(phone, { route, date, event }, problem, action) {
  const run = phone.run(route, date);
  // A phone that has passed to another driver has no table for the route, but still has its events.
  const bare = [event.kind, event.agency, event.amount, event.category].join(" ");
  const where = `${run?.route.name ?? route} · ${dayName(date)}`;
  return h(
    "li",
    h("p", h("strong", run ? describe(run, event) : bare), h("small", where)),
    problem && h("p.notice.bad", problem),
    action,
  );
}
