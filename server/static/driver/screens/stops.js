/** A run at a glance: the load, and the stops, which can be taken in any order. */

import { figure } from "../amounts.js";
import { dayName } from "../calendar.js";
import { h } from "../dom.js";
import { heading, load, otherDayNotice, screen, undoStrip } from "./parts.js";

export function stopsScreen(context) {
  const { run } = context;
  const link = (name, words) => h("a.button", { href: run.link(name) }, words);
  const sheet = [
    undoStrip(context),
    heading(dayName(run.date), run.route.name),
    otherDayNotice(context),
    load(run, "On the truck"),
    h("div.actions", link("pickup", "Add pickup"), link("loss", "Spoilage")),
    h(
      "ol.stops",
      { "aria-label": "Stops" },
      run.stops.map((id, index) => row(run, id, index)),
    ),
    h("div.actions", link("entries", "All entries"), link("summary", "Summary")),
  ];
  const [href, words] = nextStep(run);
  return screen(sheet, h("a.button.primary", { href }, h("span", words)));
}

function nextStep(run) {
  if (!run.begun) return [run.link("pickup"), "Load the truck"];
  if (run.finished || run.remaining.length === 0) return [run.onward, "End of the day"];
  return [run.onward, `Next: ${run.agency(run.remaining[0]).name}`];
}

function row(run, id, index) {
  const { name, address } = run.agency(id);
  const served = run
    .visits(id)
    .map(({ category, demand, amount }) => `${figure(amount)} of ${run.weight(demand, category)}`);
  let [state, detail] = ["waiting", address];
  if (served.length > 0) [state, detail] = ["served", `Got ${served.join(", ")}`];
  else if (!run.remaining.includes(id)) [state, detail] = ["skipped", "Skipped"];
  else if (id === run.remaining[0]) state = "next";
  const mark = { served: "✓", skipped: "–" }[state] ?? index + 1;
  return h(
    `li.${state}`,
    h(
      "a",
      { href: run.link("stop", id) },
      h("span.mark", { "aria-hidden": "true" }, mark),
      h("span", h("strong", name), h("small", detail)),
    ),
  );
}
