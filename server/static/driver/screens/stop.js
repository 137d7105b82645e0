/** A stop: type the request in each category, then see the advice. */

import { adviceAt, isUnusual } from "../advice.js";
import { figure } from "../amounts.js";
import { button, go, h, show } from "../dom.js";
import { amountScreen } from "../keypad.js";
import { handoverScreen } from "./handover.js";
import { bigAmount, directions, heading, otherDayNotice, screen, undoStrip } from "./parts.js";

export function stopScreen({ phone, run, subject: agency }) {
  return run.stops.includes(agency) && new Stop(phone, run, agency).ask(run.askedBy(agency));
}

class Stop {
  /** @type {Map<string, number>} By category. Nothing is recorded until the food is handed over. */
  requests = new Map();
  #opened;

  constructor(phone, run, agency) {
    this.phone = phone;
    this.agency = agency;
    this.#opened = run;
  }

  /** The latest news, unless it takes away the stop or a category while the driver is there. */
  get run() {
    const { route, date, categories } = this.#opened;
    const latest = this.phone.run(route.id, date);
    const isKept = (category) => latest.categories.includes(category);
    return latest?.stops.includes(this.agency) && categories.every(isKept) ? latest : this.#opened;
  }

  /** The categories in which the agency has made no request. */
  get unasked() {
    return this.#opened.categories.filter((category) => !this.requests.has(category));
  }

  heading() {
    const { stops } = this.run;
    const place = `Stop ${stops.indexOf(this.agency) + 1} of ${stops.length}`;
    return heading(place, this.run.agency(this.agency).name);
  }

  /** The screen that asks for the first of these categories, and leads on to the rest. */
  ask(categories) {
    const { run, agency } = this;
    const [category, next] = categories;
    const phoned = run.phoned(category).get(agency);
    const had = run.visits(agency).map((visit) => run.weight(visit.amount, visit.category));
    const isFirst = this.requests.size === 0;
    const canSkip = isFirst && run.remaining.includes(agency);
    return amountScreen({
      above: [
        isFirst && undoStrip(this),
        this.heading(),
        otherDayNotice(this),
        had.length > 0 && h("p.notice", `Already got ${had.join(", ")}. This adds to it.`),
        phoned !== undefined && h("p.notice", `Phoned ahead for ${run.weight(phoned, category)}.`),
        directions(run.agency(agency)),
      ],
      label: run.cargo.size > 1 ? ["Request for ", h("b", category)] : "Request",
      unit: run.table.unit,
      suggested: this.requests.get(category) ?? phoned,
      action: next ? `Next: ${next}` : "Get advice",
      beside: canSkip && button("", "Skip", () => this.leave({ kind: "skip", agency })),
      onAmount: (demand) =>
        isUnusual(this.run, agency, category, demand)
          ? show(this.#doubt(categories, demand))
          : this.#accept(categories, demand),
    });
  }

  /** One mistyped request would starve every later stop. */
  #doubt(categories, demand) {
    const { run } = this;
    const [category] = categories;
    const { mean } = run.profile(this.agency, category);
    const usually =
      mean > 0 ? `about ${run.weight(Number(mean.toPrecision(2)), category)}` : "none";
    const question = h(
      "section.verdict.doubt",
      { id: "verdict" },
      h("h2", "Is this request right?"),
      bigAmount(demand, run.table.unit),
      h("p.why", `They usually ask for ${usually}.`),
    );
    const accept = () => this.#accept(categories, demand);
    return screen(
      [this.heading(), question],
      button("", `Yes, they ask for ${figure(demand)}`, accept),
      button(".primary", "No, type it again", () => show(this.ask(categories))),
    );
  }

  async #accept([category, ...rest], demand) {
    this.requests.set(category, demand);
    if (rest.length > 0) return show(this.ask(rest));
    const { phone, run, agency } = this;
    const asking = document.querySelector(".screen");
    const advice = await Promise.all(
      [...this.requests].map((request) => adviceAt(phone.api, run, agency, ...request)),
    );
    // The server may take a moment, in which the driver can go elsewhere.
    if (asking.isConnected) show(handoverScreen(this, advice));
  }

  /** Record what happened here, and only then move on. */
  async leave(...happenings) {
    const { phone, run } = this;
    await phone.record(run, ...happenings);
    go(phone.run(run.route.id, run.date)?.onward ?? "#/");
  }
}
