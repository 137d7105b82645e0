/** What others have done to a run that its driver should know of. */

import { writerOf } from "./device.js";
import { isSame } from "./run.js";

const SAME_LOADING_MS = 30 * 60_000;

/** @returns {{added: object[], removed: object[]} | undefined} Both are empty for a new order. */
export function routeChange(run) {
  if (!run.seen.itinerary || run.finished) return undefined;
  const onlyIn = (some, others) => some.filter((stop) => !others.some((it) => isSame(it, stop)));
  // What becomes of a stop that is done makes no difference to the driver.
  const [before, now] = [run.seen.itinerary, run.itinerary].map((stops) => onlyIn(stops, run.done));
  if (JSON.stringify(before) === JSON.stringify(now)) return undefined;
  return { added: onlyIn(now, before), removed: onlyIn(before, now) };
}

/** @returns {object[][]} Pairs of events in which two phones seem to have recorded one thing. */
export function doubles({ standing, seen }) {
  // Someone has looked at a correction, and a top-up is a second delivery on purpose.
  const first = standing.filter(({ amount, top_up, replaces }) => amount && !top_up && !replaces);
  return first.flatMap((later, index) => {
    const earlier = first.slice(0, index).find((event) => isDouble(event, later));
    return earlier && !seen.doubles?.includes(later.id) ? [[earlier, later]] : [];
  });
}

function isDouble(a, b) {
  const isAlike = ["kind", "category", "agency", "donor"].every((key) => a[key] === b[key]);
  if (!isAlike || a.kind === "loss" || writerOf(a) === writerOf(b)) return false;
  const isClose = Math.abs(new Date(a.at) - new Date(b.at)) < SAME_LOADING_MS;
  return Boolean(a.agency ?? a.donor) || a.amount === b.amount || isClose;
}
