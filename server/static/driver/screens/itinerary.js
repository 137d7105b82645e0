/** A run at a glance: the load, and its agencies and donors, which can be taken in any order. */

import { suggestedLoad } from "../advice.js";
import { dayName } from "../calendar.js";
import { h } from "../dom.js";
import { _, listed } from "../language.js";
import { isSame } from "../run.js";
import { outcome } from "./arrival.js";
import { fullNotices } from "./notices.js";
import { heading, load, screen, undoStrip } from "./parts.js";

export function itineraryScreen(context) {
  const { run } = context;
  const { itinerary, ahead } = run;
  const link = (name, words) => h("a.button", { href: run.link(name) }, words);
  const left = run.done.filter((stop) => !itinerary.some((it) => isSame(it, stop)));
  const rows = [
    ...left.map((stop) => row(run, stop, { isOff: stop.kind === "agency" })),
    ...itinerary.map((stop) => row(run, stop, { isNext: ahead[0] && isSame(ahead[0], stop) })),
  ];
  const amount = run.begun ? "" : suggestion(run);
  const sheet = [
    undoStrip(context),
    heading(dayName(run.date), run.route.name),
    fullNotices(context),
    amount ? h("p.notice.good", _("Suggested load: %(amount)s", { amount })) : null,
    load(run, _("On the truck")),
    h("div.actions", link("pickup", _("Add pickup")), link("loss", _("Spoilage"))),
    h("ol.stops", { "aria-label": _("Stops") }, rows),
    h("div.actions", link("entries", _("All entries")), link("summary", _("Summary"))),
  ];
  const [href, words] = nextStep(run, ahead[0]);
  return screen(sheet, h("a.button.primary", { href }, h("span", words)));
}

function suggestion(run) {
  const loads = run.categories.map((category) => [suggestedLoad(run, category), category]);
  return listed(loads.filter(([amount]) => amount > 0).map((it) => run.weight(...it)));
}

function nextStep(run, next) {
  const startsAtDonor = next?.kind === "donor" && !suggestion(run);
  if (!run.begun && !startsAtDonor) return [run.link("load"), _("Load the truck")];
  if (!next) return [run.onward, _("End of the day")];
  return [run.onward, [_("Next"), h("span.spare", `: ${run.place(next).name}`)]];
}

function row(run, stop, { isNext, isOff }) {
  const { kind, id } = stop;
  const { name, address } = run.place(stop);
  const happened = outcome(run, stop);
  const isSkipped = kind === "agency" && run.visits(id).length === 0;
  let [state, mark] = [isNext ? "next" : "waiting", run.agencies.indexOf(id) + 1];
  if (kind === "donor") mark = "+";
  if (happened) [state, mark] = isSkipped ? ["skipped", "–"] : ["served", "✓"];
  const details = [
    kind === "donor" && !happened && _("Pickup"),
    happened ?? address,
    isOff && _("No longer on the route"),
  ];
  return h(
    `li.${state}.${kind}`,
    h(
      "a",
      { href: happened ? run.link(kind, id) : run.keypadOf(stop) },
      h("span.mark", { "aria-hidden": "true" }, mark),
      h("span", h("strong", name), h("small", details.filter(Boolean).join(" · "))),
    ),
  );
}
