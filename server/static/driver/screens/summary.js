/** The end of the day: what is left on the truck, and how everyone did. */

import { percent } from "../amounts.js";
import { button, go, h } from "../dom.js";
import { fillRate } from "../fold.js";
import { heading, load, otherDayNotice, screen, undoStrip } from "./parts.js";

export function summaryScreen(context) {
  const { phone, run } = context;
  const unserved = run.stops.filter((agency) => run.visits(agency).length === 0);
  const names = unserved.map((agency) => run.agency(agency).name);
  const sheet = [
    !run.finished && undoStrip(context),
    heading(run.route.name, run.finished ? "Run finished" : "End of the day"),
    otherDayNotice(context),
    load(run, "Left on the truck"),
    names.length > 0 && h("p.notice", `Not served: ${names.join(", ")}.`),
    [...run.cargo].map(([category, cargo]) => account(run, category, cargo)),
  ];
  const finish = async () => {
    await phone.record(run, { kind: "finish" });
    go(run.link("summary"));
  };
  if (!run.finished) return screen(sheet, button(".primary", "Finish the run", finish));

  const reopen = async () => {
    await phone.undo(run, ...run.standing.filter((event) => event.kind === "finish"));
    go(run.link());
  };
  const done = h("a.button.primary", { href: "#/" }, "Done");
  return screen(sheet, h("div.actions", button("", "Reopen", reopen), done));
}

function account(run, category, cargo) {
  const row = (term, value) => h("div", h("dt", term), h("dd", value));
  const visit = ([agency, { demand, amount }]) =>
    h(
      "li",
      h("span", run.agency(agency).name),
      h("span", run.weight(amount), " · ", h("b", percent(fillRate({ demand, amount })))),
      h("meter", { value: fillRate({ demand, amount }), "aria-hidden": "true" }),
    );
  return h(
    "section",
    run.cargo.size > 1 && h("h2", category),
    h(
      "dl.totals",
      row("Picked up", run.weight(cargo.pickedUp)),
      row("Handed over", run.weight(cargo.delivered)),
      cargo.lost > 0 && row("Spoiled or lost", run.weight(cargo.lost)),
      cargo.visits.size > 0 && row("Lowest fill rate", percent(cargo.minFillRate)),
    ),
    cargo.visits.size > 0 && h("ul.visits", [...cargo.visits].map(visit)),
  );
}
