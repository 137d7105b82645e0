/** Handing more to an agency that the truck has already been to, in one category. */

import { go, h, show } from "../dom.js";
import { total } from "../fold.js";
import { amountScreen } from "../keypad.js";
import { _ } from "../language.js";
import { shareLeftovers } from "../leftovers.js";
import { stopHeading } from "./arrival.js";
import { doubtScreen, inCategory } from "./parts.js";
import { checkRequest } from "./request.js";

export function topUpScreen({ phone, run, subject: agency, category }) {
  const heading = () => stopHeading(run, { kind: "agency", id: agency });
  const categories = run.cargo.has(category) ? [category] : [...run.cargo.keys()];
  return inCategory(heading(), categories, (category) => {
    const topUp = { phone, run, agency, category, heading };
    const visit = run.cargo.get(category).visits.get(agency);
    return visit ? amountStep(topUp, visit) : requestStep(topUp);
  });
}

/**
 * Who should get what is left, stops never reached among them. There is no offer while a stop to
 * come may need the food.
 *
 * @param {object} [known] One agency's share, in place of its estimate.
 */
export function leftovers(run, category, known) {
  if (run.ahead.some(({ kind }) => kind === "agency")) return [];
  const { supply, wentWithout } = run.cargo.get(category);
  const shares = run.shares(category, new Set([...wentWithout, ...run.remaining]));
  const others = shares.filter(({ agency }) => agency !== known?.agency);
  return shareLeftovers(known ? [...others, known] : shares, supply, run.table.increment);
}

/** A stop that went without has made no request, and its usual one is only an estimate. */
function requestStep(topUp) {
  const { run, agency, category, heading } = topUp;
  const retype = () => requestStep(topUp);
  return amountScreen({
    run,
    above: heading(),
    label: _("Request"),
    category,
    suggested: run.said(agency, category),
    action: _("Next"),
    onAmount(demand) {
      const accept = () => show(amountStep(topUp, { demand, amount: 0 }));
      checkRequest({ run, agency, category, demand, accept, retype });
    },
  });
}

function amountStep(topUp, visit) {
  const { phone, run, agency, category, heading } = topUp;
  const { demand } = visit;
  const { supply } = run.cargo.get(category);
  const offers = leftovers(run, category, { agency, ...visit });
  const [asked, got, load] = [demand, visit.amount, supply].map((it) => run.weight(it));

  async function record(amount) {
    const delivery = { kind: "delivery", agency, category, demand, amount, top_up: true };
    await phone.record(run, delivery);
    go(run.ahead.length > 0 ? run.link() : run.link("summary"));
  }

  function check(amount) {
    const accept = () => record(amount);
    const because =
      (amount > supply && _("The truck has only %(load)s on record.", { load })) ||
      (total(amount, visit.amount) > demand && _("That is more than they asked for."));
    if (!because) return accept();
    const [question, retype] = [_("Is this amount right?"), () => amountStep(topUp, visit)];
    show(doubtScreen({ run, above: heading(), question, amount, because, accept, retype }));
  }

  const lead = _("They asked for %(asked)s and got %(got)s.", { asked, got });
  return amountScreen({
    run,
    above: [heading(), h("p.lead", lead, " ", _("The truck has %(load)s.", { load }))],
    label: _("Handing over"),
    category,
    suggested: offers.find((offer) => offer.agency === agency)?.extra,
    action: _("Handed over"),
    onAmount: check,
  });
}
