/** The end of the day: what is left on the truck, who should get it, and how everyone did. */

import { percent } from "../amounts.js";
import { button, go, h } from "../dom.js";
import { fillRate } from "../fold.js";
import { _, listed } from "../language.js";
import { fullNotices } from "./notices.js";
import { facts, heading, load, screen, section, undoStrip } from "./parts.js";
import { leftovers } from "./top-up.js";

export function summaryScreen(context) {
  const { phone, run } = context;
  const unserved = run.agencies.filter((agency) => run.visits(agency).length === 0);
  const names = listed(unserved.map((agency) => run.agency(agency).name));
  const categories = [...run.cargo.keys()];
  const offers = categories.flatMap((category) =>
    leftovers(run, category).map((offer) => ({ category, ...offer })),
  );
  offers.sort((a, b) => fillRate(a) - fillRate(b));
  const cards = offers.map((offer) => offerCard(run, offer));
  const sheet = [
    run.lastStep[0]?.kind !== "finish" && undoStrip(context),
    heading(run.route.name, run.finished ? _("Run finished") : _("End of the day")),
    fullNotices(context),
    load(run, _("Left on the truck")),
    section(_("Who should get it"), "ul.cards", cards),
    names ? h("p.notice", _("Not served: %(names)s.", { names })) : null,
    categories.map((category) => account(run.ifFinished, category)),
  ];
  const finish = async () => {
    await phone.record(run, { kind: "finish" });
    go(run.link("summary"));
  };
  if (!run.finished) return screen(sheet, button(".primary", _("Finish the run"), finish));

  const reopen = async () => {
    await phone.undo(run, ...run.standing.filter((event) => event.kind === "finish"));
    go(run.link());
  };
  const done = h("a.button.primary", { href: "#/" }, _("Done"));
  return screen(sheet, h("div.actions", button("", _("Reopen"), reopen), done));
}

function offerCard(run, offer) {
  const { agency, category, extra, isEstimate } = offer;
  const values = { amount: run.weight(extra, category), share: percent(fillRate(offer)) };
  const words = isEstimate
    ? _("Went without. Offer about %(amount)s.", values)
    : _("Got %(share)s. Offer %(amount)s more.", values);
  const href = run.link("top-up", agency, category);
  return h(
    "li",
    h("a.card.quiet", { href }, h("strong", run.agency(agency).name), h("span", words)),
  );
}

function account(run, category) {
  const cargo = run.cargo.get(category);
  const shares = run.shares(category);
  const row = (share) =>
    h(
      "li",
      h("span", run.agency(share.agency).name),
      h(
        "span",
        share.isEstimate ? _("Went without") : run.weight(share.amount),
        " · ",
        h("b", percent(fillRate(share))),
      ),
      h("meter", { value: fillRate(share), "aria-hidden": "true" }),
    );
  return h(
    "section",
    run.cargo.size > 1 && h("h2", category),
    facts([
      [_("Picked up"), run.weight(cargo.pickedUp)],
      [_("Handed over"), run.weight(cargo.delivered)],
      cargo.lost > 0 && [_("Spoiled or lost"), run.weight(cargo.lost)],
      shares.length > 0 && [_("Lowest share"), percent(cargo.minFillRate)],
    ]),
    shares.length > 0 && h("ul.visits", shares.map(row)),
  );
}
