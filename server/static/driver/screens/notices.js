/** Telling the driver that the route was edited, or that another phone recorded the same thing. */

import { timeOfDay } from "../calendar.js";
import { button, h } from "../dom.js";
import { _, listed } from "../language.js";
import { doubles, routeChange } from "../warnings.js";
import { describe, otherDayNotice, undoButton } from "./parts.js";

/** One line each, leading to the list of stops, where they stand in full. */
export function briefNotices(context) {
  const { run } = context;
  const link = (words) => h("a.notice", { href: run.link() }, words);
  return [
    otherDayNotice(context),
    routeChange(run) && link(_("Your route has changed.")),
    doubles(run).length > 0 && link(_("Two phones recorded the same thing.")),
  ];
}

export function fullNotices(context) {
  const pairs = doubles(context.run).map((pair) => doubleNotice(context, pair));
  return [otherDayNotice(context), changeNotice(context), pairs];
}

function changeNotice({ phone, run }) {
  const change = routeChange(run);
  if (!change) return null;
  const [added, removed] = [change.added, change.removed].map((stops) =>
    listed(stops.map((stop) => run.place(stop).name)),
  );
  const see = () => phone.see(run, { itinerary: phone.run(run.route.id, run.date).itinerary });
  return h(
    "div.notice",
    h("p", _("Your route has changed.")),
    added ? h("p", _("Added: %(names)s.", { names: added })) : null,
    removed ? h("p", _("Taken off: %(names)s.", { names: removed })) : null,
    !added && !removed && h("p", _("The stops are in a new order.")),
    button("", _("Got it"), see),
  );
}

function doubleNotice({ phone, run }, pair) {
  const line = (event) => {
    const words = `${timeOfDay(event.at, phone.account.timezone)} · ${describe(run, event)}`;
    return h(
      "div.undo",
      h("span", words),
      undoButton(words, event, () => phone.undo(run, event)),
    );
  };
  const keep = () => phone.see(run, { doubles: [...(run.seen.doubles ?? []), pair[1].id] });
  return h(
    "div.notice",
    h("p", _("Two phones recorded the same thing."), " ", _("Both count until you undo one.")),
    pair.map(line),
    button("", _("Both are right"), keep),
  );
}
