/** What goes on the truck, at the depot or at a donor, and what spoils there. */

import { donationOf, doubtPickup, suggestedLoad } from "../advice.js";
import { roughly } from "../amounts.js";
import { button, go, h, opener, show } from "../dom.js";
import { amountScreen } from "../keypad.js";
import { _ } from "../language.js";
import { arrival, arrivalCue, outcome, stopHeading } from "./arrival.js";
import { doubtScreen, heading, inCategory, otherDayNotice, screen } from "./parts.js";
import { Proof, proofScreen } from "./proof.js";

/** A pickup that is from none of the route's donors. */
export function loadScreen(context) {
  return new Pickup(context).ask(context.run.categories);
}

/** A pickup from the donor named, or else the choice of one. */
export function pickupScreen(context) {
  const { run, subject: donor } = context;
  const donors = run.itinerary.filter(({ kind }) => kind === "donor");
  if (donor) {
    const usual = run.categories.filter((category) => donationOf(run, donor, category));
    return new Pickup(context, donor).ask(usual.length > 0 ? usual : run.categories);
  }
  if (donors.length === 0) return loadScreen(context);
  const link = (href, words) => h("a.button", { href }, words);
  const links = donors.map((stop) => link(run.keypadOf(stop), run.place(stop).name));
  return screen([
    heading(run.route.name, _("Pickup")),
    h("h2", _("Where from?")),
    h("div.choices", links, link(run.link("load"), _("Somewhere else"))),
  ]);
}

export function lossScreen(context) {
  const { phone, run } = context;
  const above = () => [heading(run.route.name, _("Spoilage")), otherDayNotice(context)];
  return inCategory(above(), [...run.cargo.keys()], (category) =>
    amountScreen({
      run,
      above: above(),
      label: _("Spoiled or lost"),
      category,
      action: _("Take off the truck"),
      async onAmount(amount) {
        await phone.record(run, { kind: "loss", category, amount });
        go(run.link());
      },
    }),
  );
}

/** Its categories are recorded together, because any pickup ends the wait for a donor. */
class Pickup {
  amounts = new Map();

  constructor({ phone, run }, donor) {
    Object.assign(this, { phone, run, donor, stop: donor && { kind: "donor", id: donor } });
    this.proof = new Proof(run);
  }

  heading() {
    const { run, stop } = this;
    const title = run.begun ? _("Pickup") : _("Load the truck");
    return stop ? stopHeading(run, stop) : heading(run.route.name, title);
  }

  /** The screen that asks for the first of these categories, and leads on to the rest. */
  ask(categories) {
    const { run, stop } = this;
    const [category, next] = categories;
    const isArriving = stop && this.amounts.size === 0;
    const suggested = stop || run.begun ? undefined : suggestedLoad(run, category);
    const none = () => this.#accept(categories, 0);
    const nothing = () => this.#record(new Map(categories.map((name) => [name, 0])));
    let beside = run.categories.length > 1 && button("", _("None"), none);
    if (isArriving) beside = !outcome(run, stop) && button("", _("Nothing today"), nothing);
    return amountScreen({
      run,
      above: [this.#above(category, isArriving, suggested), this.#extras(categories)],
      more: isArriving && arrivalCue(run, stop),
      label: _("Picked up"),
      category,
      suggested,
      action: next ? _("Next") : _("Add to the truck"),
      beside,
      onAmount: (amount) => this.#check(categories, amount),
    });
  }

  #above(category, isArriving, suggested) {
    const { run, stop } = this;
    if (isArriving) {
      const earlier = outcome(run, stop);
      return arrival(this, stop, earlier && h("p.notice", earlier, ". ", _("This adds to it.")));
    }
    const amount = run.weight(suggested ?? 0, category);
    const suggestion = h("p.notice.good", _("Suggested load: %(amount)s", { amount }));
    return [this.heading(), otherDayNotice(this), suggested !== undefined && suggestion];
  }

  #extras(categories) {
    const back = () => this.ask(categories);
    const all = [...this.amounts.keys(), ...categories];
    const prove = () => proofScreen(this.proof, { above: this.heading(), categories: all, back });
    const also = (category) =>
      opener(".plain", _("Also %(category)s", { category }), () =>
        this.ask([category, ...categories]),
      );
    const others = this.run.categories.filter((category) => !all.includes(category));
    return [others.map(also), opener(".plain", _("Temperature or note"), prove)];
  }

  #check(categories, amount) {
    const { run } = this;
    const accept = () => this.#accept(categories, amount);
    const doubt = doubtPickup(run, this.donor, categories[0], amount);
    if (!doubt) return accept();
    const values = { amount: run.weight(roughly(doubt.usual), categories[0]) };
    const because = {
      donor: _("They usually give about %(amount)s.", values),
      load: _("This route takes about %(amount)s.", values),
      need: _("All the stops together ask for about %(amount)s.", values),
    }[doubt.of];
    const [above, question] = [this.heading(), _("Is this pickup right?")];
    const retype = () => this.ask(categories);
    show(doubtScreen({ run, above, question, amount, because, accept, retype }));
  }

  #accept([category, ...rest], amount) {
    this.amounts.set(category, amount);
    return rest.length > 0 ? show(this.ask(rest)) : this.#record(this.amounts);
  }

  async #record(amounts) {
    const { phone, run, donor } = this;
    const all = [...amounts].map(([category, amount]) => ({
      kind: "pickup",
      category,
      amount,
      donor,
    }));
    // A donor's 0 teaches what it usually gives, but only on the day's first visit.
    const some = all.filter(({ amount }) => amount > 0);
    const keepsZeros = donor ? !outcome(run, this.stop) : some.length === 0;
    await phone.record(run, ...this.proof.on(keepsZeros ? all : some));
    go((donor && phone.run(run.route.id, run.date)?.onward) || run.link());
  }
}
