/** Everything recorded on a run, newest first, to undo or correct. */

import { timeOfDay } from "../calendar.js";
import { button, go, h } from "../dom.js";
import { amountScreen } from "../keypad.js";
import { describe, heading, screen } from "./parts.js";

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
      event.kind === "delivery" && `asked ${run.weight(event.demand)}`,
      event.replaces && "corrected",
      unsent.has(event.id) && "unsent",
    ];
    const change = { href: run.link("correct", event.id), "aria-label": `Change: ${words}` };
    const undo = { "aria-label": `Undo: ${words}`, "data-event": event.id };
    return h(
      "li",
      h("p", h("strong", words), h("small", details.filter(Boolean).join(" · "))),
      h(
        "div.actions",
        event.amount !== undefined && h("a.button", change, "Change"),
        button("", "Undo", () => undoThenShow(event), undo),
      ),
    );
  };
  return screen([
    heading(run.route.name, "All entries"),
    run.begun ? h("ul.entries", run.standing.map(row).reverse()) : h("p.lead", "Nothing yet."),
  ]);
}

/** A correction takes the place of the entry, so that later stops fold as if it had been right. */
export function correctionScreen({ phone, run, subject }) {
  const event = run.standing.find(({ id, amount }) => id === subject && amount !== undefined);
  if (!event) return null;
  const { driver: _setByServer, ...fields } = event;
  return amountScreen({
    above: [heading(run.route.name, "Change an entry"), h("p.lead", describe(run, event))],
    label: "Right amount",
    unit: run.table.unit,
    suggested: event.amount,
    action: "Save",
    async onAmount(amount) {
      await phone.record(run, { ...fields, amount, replaces: event.id });
      go(run.link("entries"));
    },
  });
}
