/** Putting a run's state to the adviser, and doubting what the driver types. */

import { adviceFor } from "./adviser.js";
import { advise } from "./lookup.js";
import { byName } from "./run.js";

// With only a rough idea of a load, these bounds still catch a digit too many or too few.
const [FAR_BELOW, FAR_ABOVE] = [1 / 5, 2.5];

/**
 * @typedef {object} Advice
 * @property {string} category
 * @property {number} demand
 * @property {number} supply The load before this stop.
 * @property {number} allocation
 * @property {"table" | "phone" | "tnd"} source
 * @property {object} outlook What is ahead, as adviser.js gives it.
 * @property {string[]} later The agencies to come that ask for this category.
 */

/** @returns {Promise<Advice>} */
export async function adviceAt(run, agency, category, demand) {
  const { supply, adviceFillRate } = run.cargo.get(category);
  const others = run.ahead.filter(({ kind, id }) => kind === "agency" && id !== agency);
  const remaining = others.map(({ id }) => id);
  const phoned = new Map([...run.phoned(category)].filter(([id]) => remaining.includes(id)));
  const { allocation, source, outlook } = await adviceFor(run.table, {
    agency,
    category,
    demand,
    supply,
    min_fill_rate: adviceFillRate,
    remaining,
    remaining_donors: run.finished ? [] : run.remainingDonors,
    known_demands: Object.fromEntries(phoned),
    policy: "generous",
  });
  const later = remaining.filter((id) => (phoned.get(id) ?? run.profile(id, category).mean) > 0);
  return { category, demand, supply, allocation, source, outlook, later };
}

/** @returns {number | undefined} The usual request, if this one is far from it. */
export function doubtRequest(run, agency, category, demand) {
  const isKnown = run.agencies.includes(agency) && run.categories.includes(category);
  const question = { agency, category, demand, supply: 0 };
  if (isKnown && advise(run.table, question).unusual) return run.profile(agency, category).mean;
}

/** @returns {{mean: number, usual_low: number, usual_high: number} | undefined} */
export function donationOf(run, donor, category) {
  return byName(run.place({ kind: "donor", id: donor }).usual).get(category);
}

/**
 * @param {string} [donor] None for the depot, or for somewhere else.
 * @returns {{usual: number, of: "donor" | "load" | "need"} | undefined} What this is far from.
 */
export function doubtPickup(run, donor, category, amount) {
  const donation = donor && donationOf(run, donor, category);
  if (donation?.mean > 0) {
    const isUnusual = amount > donation.usual_high || (amount > 0 && amount < donation.usual_low);
    return isUnusual ? { usual: donation.mean, of: "donor" } : undefined;
  }
  const load = suggestedLoad(run, category) ?? byName(run.route.typical_supply).get(category);
  const need = run.agencies.reduce((sum, id) => sum + run.profile(id, category).mean, 0);
  const usual = load || need;
  // A little is odd only when it is all that the truck will get.
  const isWholeLoad = !run.begun && run.itinerary.every(({ kind }) => kind === "agency");
  const isLow = isWholeLoad && amount > 0 && amount < usual * FAR_BELOW;
  if (isLow || (usual > 0 && amount > usual * FAR_ABOVE)) {
    return { usual, of: load ? "load" : "need" };
  }
}

export function suggestedLoad(run, category) {
  return byName(run.day?.suggested_load).get(category);
}
