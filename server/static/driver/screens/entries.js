/** Everything recorded on a run, newest first, to undo or correct. */

import { timeOfDay } from "../calendar.js";
import { go, h } from "../dom.js";
import { amountScreen } from "../keypad.js";
import { _ } from "../language.js";
import { describe, heading, screen, undoButton } from "./parts.js";
import { proofOf } from "./proof.js";
import { reasons } from "./skip.js";

export function entriesScreen({ phone, run }) {
  const unsent = new Set(phone.unsent.map((entry) => entry.event.id));
  const undoThenShow = async (event) => {
    await phone.undo(run, event);
    go(run.link("entries"));
  };
  const row = (event) => {
    const words = describe(run, event);
    const details = [
      timeOfDay(event.at, phone.account.timezone),
      event.kind === "delivery" && _("asked %(amount)s", { amount: run.weight(event.demand) }),
      reasons()[event.reason],
      ...proofOf(event),
      event.replaces && _("corrected"),
      unsent.has(event.id) && _("unsent"),
    ];
    const label = _("Change: %(entry)s", { entry: words });
    const change = { href: run.link("correct", event.id), "aria-label": label };
    return h(
      "li",
      h("p", h("strong", words), h("small", details.filter(Boolean).join(" · "))),
      h(
        "div.actions",
        event.amount !== undefined && h("a.button", change, _("Change")),
        undoButton(words, event, () => undoThenShow(event)),
      ),
    );
  };
  return screen([
    heading(run.route.name, _("All entries")),
    run.begun ? h("ul.entries", run.standing.map(row).reverse()) : h("p.lead", _("Nothing yet.")),
  ]);
}

/** A correction takes the place of the entry, so that later stops fold as if it had been right. */
export function correctionScreen({ phone, run, subject }) {
  const event = run.standing.find(({ id, amount }) => id === subject && amount !== undefined);
  if (!event) return null;
  return amountScreen({
    run,
    above: [heading(run.route.name, _("Change an entry")), h("p.lead", describe(run, event))],
    label: _("Right amount"),
    suggested: event.amount,
    action: _("Save"),
    async onAmount(amount) {
      await phone.record(run, { ...event, amount, replaces: event.id });
      go(run.link("entries"));
    },
  });
}
