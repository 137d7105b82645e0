/** An agency's stop: type its request in each category, then see the advice. */

import { adviceAt, doubtRequest } from "../advice.js";
import { roughly } from "../amounts.js";
import { go, h, opener, show } from "../dom.js";
import { amountScreen } from "../keypad.js";
import { _ } from "../language.js";
import { arrival, arrivalCue, stopHeading } from "./arrival.js";
import { handoverScreen } from "./handover.js";
import { doubtScreen } from "./parts.js";
import { Proof } from "./proof.js";
import { skipScreen } from "./skip.js";

export function stopScreen({ phone, run, subject: agency }) {
  const isOpen = run.agencies.includes(agency) && run.visits(agency).length === 0;
  return isOpen && new Visit(phone, run, agency).ask(run.askedBy(agency));
}

/** Goes on with `accept`, after a second look if need be: one slip can starve the later stops. */
export function checkRequest({ run, agency, category, demand, accept, retype }) {
  const usual = doubtRequest(run, agency, category, demand);
  const said = run.said(agency, category);
  if (usual === undefined || demand === said) return accept();
  const amount = run.weight(said ?? roughly(usual), category);
  let because = _("They usually ask for about %(amount)s.", { amount });
  if (usual === 0) because = _("They usually ask for none.");
  if (said !== undefined) because = _("They said %(amount)s ahead.", { amount });
  const above = stopHeading(run, { kind: "agency", id: agency });
  const question = _("Is this request right?");
  show(doubtScreen({ run, above, question, amount: demand, because, accept, retype }));
}

class Visit {
  /** @type {Map<string, number>} By category. Nothing is recorded until the food is handed over. */
  requests = new Map();
  #opened;

  constructor(phone, run, agency) {
    Object.assign(this, { phone, agency, stop: { kind: "agency", id: agency } });
    this.proof = new Proof(run);
    this.#opened = run;
  }

  /** The latest news, unless it takes away the stop or a category while the driver is there. */
  get run() {
    const { route, date, categories } = this.#opened;
    const latest = this.phone.run(route.id, date);
    const isKept = (category) => latest.categories.includes(category);
    const isWhole = latest?.agencies.includes(this.agency) && categories.every(isKept);
    return isWhole ? latest : this.#opened;
  }

  /** The categories in which the agency has made no request. */
  get unasked() {
    return this.#opened.categories.filter((category) => !this.requests.has(category));
  }

  heading() {
    return stopHeading(this.run, this.stop);
  }

  /** The screen that asks for the first of these categories, and leads on to the rest. */
  ask(categories) {
    const { phone, run, agency, stop } = this;
    const [category, next] = categories;
    const said = run.said(agency, category);
    const amount = run.weight(said ?? 0, category);
    const notice =
      said !== undefined && h("p.notice.good", _("They said %(amount)s ahead.", { amount }));
    const isFirst = this.requests.size === 0;
    const retype = () => this.ask(categories);
    const skip = opener("", _("Skip"), () => skipScreen(this, retype));
    return amountScreen({
      run,
      above: isFirst ? arrival({ phone, run }, stop, notice) : [this.heading(), notice],
      more: isFirst && arrivalCue(run, stop),
      label: _("Request"),
      category,
      suggested: this.requests.get(category) ?? said,
      action: next ? _("Next") : _("Get advice"),
      beside: isFirst && run.remaining.includes(agency) && skip,
      onAmount: (demand) => {
        const accept = () => this.#accept(categories, demand);
        return checkRequest({ run: this.run, agency, category, demand, accept, retype });
      },
    });
  }

  async #accept([category, ...rest], demand) {
    this.requests.set(category, demand);
    if (rest.length > 0) return show(this.ask(rest));
    const { run, agency } = this;
    const asking = document.querySelector(".screen");
    const advice = await Promise.all(
      [...this.requests].map((request) => adviceAt(run, agency, ...request)),
    );
    // Solving a long route takes a moment, in which the driver can go elsewhere.
    if (asking.isConnected) show(handoverScreen(this, advice));
  }

  /** Record what happened here, and only then move on. */
  async leave(...happenings) {
    const { phone, run } = this;
    await phone.record(run, ...happenings);
    go(phone.run(run.route.id, run.date)?.onward ?? "#/");
  }
}
