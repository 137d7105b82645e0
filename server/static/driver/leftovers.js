/** Sharing out what is left at the end of the day, so that the worst served gain first. */

import { fillRate, total } from "./fold.js";

/**
 * @param {{agency: string, demand: number, amount: number}[]} shares What each asked for and got.
 * @returns {object[]} Those who should get more, worst served first, each with its `extra`.
 */
export function shareLeftovers(shares, supply, increment) {
  const short = shares.filter((share) => fillRate(share) < 1);
  short.sort((a, b) => fillRate(a) - fillRate(b));
  let left = supply;
  const offers = short.map(({ demand, amount }, index) => {
    const exact = level(short.slice(index), left) * demand - amount;
    // Rounding up favours the worse served, and leaves no crumbs on the truck.
    const whole = increment > 0 ? Math.ceil(exact / increment - 1e-9) * increment : exact;
    const extra = total(Math.max(0, Math.min(whole, total(demand, -amount), left)));
    left = total(left, -extra);
    return { ...short[index], extra };
  });
  return offers.filter(({ extra }) => extra > 0);
}

/** The highest fill rate to which `supply` can raise all who are below it. The worst come first. */
function level(shares, supply) {
  let [food, need] = [supply, 0];
  for (const share of shares) {
    if (need > 0 && food / need <= fillRate(share)) break;
    food += share.amount;
    need += share.demand;
  }
  return Math.min(1, food / need);
}
