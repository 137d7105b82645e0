/** "Why this much?": a screen to turn toward the agency. It gives away no other's request. */

import { percent, roughly } from "../amounts.js";
import { h, opener } from "../dom.js";
import { fillRate } from "../fold.js";
import { _, ngettext } from "../language.js";
import { facts, heading, screen } from "./parts.js";

const SHARE_STEP = 0.05;
const ENOUGH = 0.995;

export function whyScreen({ run, agency }, lines, back) {
  return screen(
    [
      heading(run.agency(agency).name, _("Why this much?")),
      lines.map((line) => explanation(run, line)),
      h("p.lead", _("We share so that the last stop does about as well as the first.")),
    ],
    opener(".primary", _("Back"), back),
  );
}

function explanation(run, line) {
  const { category, demand, amount, supply, later, outlook } = line;
  const about = (weight) => _("about %(amount)s", { amount: run.weight(roughly(weight)) });
  // A total hides a request only among enough others, and one that was said ahead is exact.
  const isAnyExact = later.some((agency) => run.said(agency, category) !== undefined);
  const isHidden = later.length >= (isAnyExact ? 3 : 2);
  // The load and the share would give that total away too: it is what stays, over the share.
  const showsLoad = isHidden || later.length === 0 || supply === 0 || outlook.share >= ENOUGH;
  return h(
    "section.reasons",
    run.cargo.size > 1 && h("h2", category),
    h("p.headline", headline(line)),
    facts([
      [_("You asked for"), run.weight(demand)],
      [_("You get"), `${run.weight(amount)} · ${percent(fillRate(line))}`],
      showsLoad && [_("On the truck"), run.weight(supply)],
      outlook.donors > 0 && [_("Still to pick up"), about(outlook.donations)],
      [_("Stops after you"), later.length],
      isHidden && [_("Together they need"), about(outlook.need)],
    ]),
  );
}

function headline({ supply, later, outlook: { share } }) {
  if (supply === 0) return _("The truck is empty");
  if (later.length === 0) return _("You are the last stop, so nothing is kept back.");
  // Once someone has had nothing, there is no share that everyone can expect.
  if (!share) {
    const count = later.length;
    return ngettext("%(num)s more stop needs food.", "%(num)s more stops need food.", count);
  }
  // It is the share of the worst served, so it is rounded down, and most get more.
  const rounded = Math.floor(share / SHARE_STEP + 0.1) * SHARE_STEP || share;
  if (share >= ENOUGH) return _("There should be about enough for everyone today.");
  const values = { share: percent(rounded) };
  return _("Today everyone can expect about %(share)s of what they ask for, or more.", values);
}
