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
  /** Agencies that got nothing because the truck had run out. Each counts as a fill rate of 0. */
  wentWithout = new Set();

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

  /** Advice counted on a placed donor, so its pickup is no reason to start afresh. */
  pickup({ amount, donor }, placed) {
    this.pickedUp = total(this.pickedUp, amount);
    this.supply = total(this.supply, amount);
    if (amount > 0 && !placed.includes(donor)) this.offers.clear();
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
    this.wentWithout.delete(agency);
    this.visits.set(agency, visit(amount));
    this.offers.set(agency, visit(Math.max(amount, advised ?? 0)));
    this.#unload(amount);
  }

  pass({ agency, reason }) {
    const ranOut = reason ? reason === "ran_out" : this.supply === 0;
    if (ranOut && !this.visits.has(agency)) this.wentWithout.add(agency);
  }

  #unload(amount) {
    this.supply = Math.max(total(this.supply, -amount), 0);
  }
}

/**
 * @param {string[]} stops The route's agencies, in order.
 * @param {object[]} events In the order stored. Each with an amount names its category.
 * @param {string[]} [donors] The donors that have a place among the stops, in order.
 * @returns {{standing: object[], categories: Map<string, Cargo>, remaining: string[],
 *   remainingDonors: string[], finished: boolean}}
 */
export function fold(stops, events, donors = []) {
  const live = standing(events);
  const categories = new Map();
  const seen = new Set(live.map((event) => event.agency));
  const remaining = stops.filter((agency) => !seen.has(agency));
  const pass = (stop) => categories.forEach((cargo) => cargo.pass(stop));
  for (const event of live) {
    if (event.kind === "skip") pass(event);
    else if (event.kind === "finish") remaining.forEach((agency) => pass({ agency }));
    else {
      if (!categories.has(event.category)) categories.set(event.category, new Cargo());
      categories.get(event.category)[event.kind](event, donors);
    }
  }
  const called = new Set(live.filter(({ kind }) => kind === "pickup").map(({ donor }) => donor));
  return {
    standing: live,
    categories,
    remaining,
    remainingDonors: donors.filter((donor) => !called.has(donor)),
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
