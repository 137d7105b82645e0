/** A run's state as a pure fold over its events. It mirrors records/runs/fold.py, less the flags. */

// Totals are kept in whole millionths, so that 10.1 + 20.2 is 30.3 here and on the server.
const MILLION = 1e6;

/** One category's day. A visit is `{demand, amount}`; a second delivery tops it up. */
export class Cargo {
  supply = 0;
  pickedUp = 0;
  lost = 0;
  visits = new Map();
  /** Visits since the last pickup, each counted as if the agency had taken all that was advised. */
  offers = new Map();

  get delivered() {
    return total(...[...this.visits.values()].map((visit) => visit.amount));
  }

  get minFillRate() {
    return Math.min(1, ...[...this.visits.values()].map(fillRate));
  }

  /** The lowest as advice counts it: neither a full fridge nor a refilled load caps later stops. */
  get adviceFillRate() {
    return Math.min(1, ...[...this.offers.values()].map(fillRate));
  }

  pickup({ amount }) {
    this.pickedUp = total(this.pickedUp, amount);
    this.supply = total(this.supply, amount);
    if (amount > 0) this.offers.clear();
  }

  loss({ amount }) {
    this.lost = total(this.lost, amount);
    this.#unload(amount);
  }

  delivery({ agency, demand, amount, advised }) {
    const before = this.visits.get(agency) ?? { demand: 0, amount: 0 };
    const visit = (more) => ({
      demand: Math.max(before.demand, demand),
      amount: total(before.amount, more),
    });
    this.visits.set(agency, visit(amount));
    this.offers.set(agency, visit(Math.max(amount, advised ?? 0)));
    this.#unload(amount);
  }

  #unload(amount) {
    this.supply = Math.max(total(this.supply, -amount), 0);
  }
}

/**
 * @param {string[]} stops The route's agencies, in order.
 * @param {object[]} events In the order stored. Each with an amount names its category.
 * @returns {{standing: object[], categories: Map<string, Cargo>, remaining: string[],
 *   finished: boolean}}
 */
export function fold(stops, events) {
  const live = standing(events);
  const categories = new Map();
  for (const event of live.filter(({ kind }) => ["pickup", "loss", "delivery"].includes(kind))) {
    if (!categories.has(event.category)) categories.set(event.category, new Cargo());
    categories.get(event.category)[event.kind](event);
  }
  const seen = new Set(live.map((event) => event.agency));
  return {
    standing: live,
    categories,
    remaining: stops.filter((agency) => !seen.has(agency)),
    finished: live.some((event) => event.kind === "finish"),
  };
}

export function fillRate({ demand, amount }) {
  return demand ? Math.min(1, amount / demand) : 1;
}

export function total(...amounts) {
  return amounts.reduce((sum, amount) => sum + Math.floor(amount * MILLION + 0.5), 0) / MILLION;
}

/** The events that count, with each correction in the place of what it replaces. */
function standing(events) {
  const voided = new Set();
  for (const event of [...events].reverse()) {
    if (event.kind === "void" && !voided.has(event.id)) voided.add(event.event);
  }
  // An event and all its corrections share a place, and the last of them not voided holds it.
  const places = new Map();
  const holders = [];
  events.forEach((event, position) => {
    if (event.kind === "void") return;
    const place = places.get(event.replaces) ?? position;
    places.set(event.id, place);
    if (!voided.has(event.id)) holders[place] = event;
  });
  return holders.filter(Boolean);
}
