/** A run's state as a pure fold over its events. It mirrors records/runs/fold.py, less flags. */

// Totals are kept in whole millionths, so that 10.1 + 20.2 is 30.3 here and on the server.
const MILLION = 1e6;

/** One category's day. A visit is `{demand, amount}`; a second delivery tops it up. */
export class Cargo {
  supply = 0;
  pickedUp = 0;
  lost = 0;
  visits = new Map();
  /** Visits since the last surprise pickup, each as if the agency took all that was advised. */
  offers = new Map();
  /** Agencies that got nothing because the truck had run out. Each counts as a fill rate of 0. */
  wentWithout = new Set();

  get delivered() {
    return total(...[...this.visits.values()].map((visit) => visit.amount));
  }

  get minFillRate() {
    if (this.wentWithout.size > 0) return 0;
    return Math.min(1, ...[...this.visits.values()].map(fillRate));
  }

  /** The lowest as advice counts it: neither a full fridge nor a refilled load caps later stops. */
  get adviceFillRate() {
    return Math.min(1, ...[...this.offers.values()].map(fillRate));
  }

  get hasRunOut() {
    return this.supply === 0 && this.pickedUp > 0;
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
 * @param {string[]} [donors] The donors that have a place among the stops, in order.
 * @param {(agency: string) => string[]} [asksFor] The categories that an agency usually asks for.
 *   By default, all that the events name.
 * @returns {{standing: object[], categories: Map<string, Cargo>, remaining: string[],
 *   remainingDonors: string[], finished: boolean}}
 */
export function fold(stops, events, donors = [], asksFor = undefined) {
  const live = standing(events);
  const categories = new Map();
  const reached = new Map(); // each agency served or skipped, with what had run out by then
  for (const event of live) {
    const { kind, agency } = event;
    if (["delivery", "skip"].includes(kind) && !reached.has(agency)) {
      reached.set(agency, runOut(categories));
    }
    if (["pickup", "loss", "delivery"].includes(kind)) {
      cargoIn(categories, event.category)[kind](event, donors);
    }
  }
  const pickups = live.filter(({ kind }) => kind === "pickup");
  const run = {
    standing: live,
    categories,
    remaining: stops.filter((agency) => !reached.has(agency)),
    remainingDonors: donors.filter((id) => !pickups.some(({ donor }) => donor === id)),
    finished: live.some(({ kind }) => kind === "finish"),
  };
  const named = [...categories.keys()];
  markWhoWentWithout(run, stops, reached, asksFor ?? (() => named));
  return run;
}

function markWhoWentWithout({ standing: live, categories, finished }, stops, reached, asksFor) {
  const skips = live.filter(({ kind }) => kind === "skip");
  const reasons = new Map(skips.map(({ agency, reason }) => [agency, reason]));
  const cargoes = [...categories.values()];
  const neverLoaded = cargoes.every((cargo) => cargo.pickedUp === 0 && cargo.delivered === 0);
  for (const stop of stops.filter((agency) => finished || reached.has(agency))) {
    const usual = asksFor(stop);
    const reason = cargoes.some(({ visits }) => visits.has(stop)) ? null : reasons.get(stop);
    let lacking = [];
    if (reason === "ran_out" || (!reason && finished && neverLoaded)) {
      const carried = usual.filter((category) => categories.has(category));
      lacking = carried.length > 0 ? carried : usual;
    } else if (!reason) {
      lacking = (reached.get(stop) ?? runOut(categories)).filter((name) => usual.includes(name));
    }
    for (const cargo of lacking.map((category) => cargoIn(categories, category))) {
      if (!cargo.visits.has(stop)) cargo.wentWithout.add(stop);
    }
  }
}

function runOut(categories) {
  return [...categories.keys()].filter((category) => categories.get(category).hasRunOut);
}

function cargoIn(categories, category) {
  if (!categories.has(category)) categories.set(category, new Cargo());
  return categories.get(category);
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
