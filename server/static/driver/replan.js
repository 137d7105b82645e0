/**
 * Advice for any order of stops, with donors and phoned-in requests, solved on the spot.
 *
 * With s the load and β the lowest fill rate so far, V(s, β) is the expected lowest fill rate of
 * the day. After the last stop it is β, and each visit turns the V' after it into the V before it:
 *
 *     at a donor     V(s, β) = E_q[ V'(s + q, β) ]
 *     at an agency   V(s, β) = E_d[ max over r ≤ min(β, s/d) of V'(s − r·d, r) ]
 *
 * A `value` holds V as one curve `{rate, x, y}` over s for each of some rates β, rising from 0.
 * V is concave, so a straight line between two known points never promises too much. After the last
 * donor V(s, β) = β · V(s/β, 1), and the rates 0 and 1 say everything.
 */

import { at, ensure, read, settle, tnd } from "./lookup.js";

const flat = (rate) => ({ rate, x: [0], y: [rate] });
const NOTHING = flat(0);
const DAY_OVER = [NOTHING, flat(1)];

// At this many visits, amounts are grouped by `GRAIN` and a curve may fall about `SAG` short of V.
// A shorter route can afford more care. A longer one needs a smaller sag, because sags add up.
const [VISITS, GRAIN, SAG] = [20, 4e-3, 4e-4];
// Up to the last donor a visit has many curves in place of one, so each gets half the points.
const EARLY_SAGS = 4;
// The rates × the amounts that a phone can afford before a donor, within these bounds on the rates.
const EFFORT = 2000;
const [FEWEST_RATES, MOST_RATES] = [16, 100];

/**
 * How much to hand over. The question and answer are those of `advise` in lookup.js, and also:
 *
 * @param {Object<string, number>} [question.known_demands] Requests phoned in, by agency.
 * @param {string[]} [question.remaining_donors] The donors still to come. By default, those placed
 *   after this agency, after a later one, or after one in `remaining`.
 * @throws {RangeError} For a bad question, or a table that has no distributions.
 */
export function replan(table, question) {
  const asked = read(table, question);
  ensure(canReplan(table), "This table has no distributions to solve from. Download it again.");
  const { demand, supply, cap, policy } = asked;
  const { here, visits } = ahead(table, question);

  const most = Math.min(supply, demand);
  const top = most / demand || 1; // the highest rate that this stop can leave for the rest
  const value = solve(visits, top, Math.min(cap, top, usualRate(visits, supply, demand)));
  const worthAt = (rate, amount) => Math.min(rate, at(curveAt(value, rate), supply - amount));
  const worth = (amount) => worthAt(demand > 0 ? Math.min(cap, amount / demand) : cap, amount);
  const affordable = (amount, slack) => {
    const least = worth(amount) - slack;
    return lastWhere((more) => worth(more) >= least, amount, most);
  };

  let fresh = null;
  if (demand > 0 && visits.length > 0) {
    fresh =
      policy === "tnd"
        ? tndWithDonors(here, visits, supply, demand)
        : peak((amount) => worthAt(amount / demand, amount), most);
  }
  return settle(table, asked, { here, fresh, worth, affordable });
}

/** Whether the table is new enough to say how much each agency may ask for. */
export function canReplan(table) {
  return Object.values(table.categories).every(({ stops }) => stops.every((s) => s.distribution));
}

/**
 * This stop, and the visits still to come that bear on it, in order. Each has a `distribution` and
 * its `mean`, and a donor's has its id as `donor`.
 */
export function ahead(table, question) {
  const { agency, known_demands: known = {} } = question;
  const { category, remaining, stopOf } = read(table, question);
  const route = [agency, ...remaining];
  ensure(new Set(route).size === route.length, "remaining must name each later stop once.");
  const phoned = phonedIn(known, stopOf);
  const [here, ...later] = route.map((stop) => phoned.get(stop) ?? stopOf(stop));

  const donations = new Map(Object.entries(category.donations ?? {}));
  const donors = donorsToCome(table, route, question.remaining_donors)
    .filter(({ id }) => donations.has(id))
    .map(({ id, after }) => ({ donor: id, after, ...expecting(donations.get(id)) }));
  const following = (stop) => donors.filter(({ after }) => after === stop);
  const visits = [
    ...following(agency),
    ...later.flatMap((stop, row) => [stop, ...following(remaining[row])]),
  ].filter(({ mean }) => mean > 0);
  // What is picked up after the last agency helps nobody today.
  while (visits.at(-1)?.donor) visits.pop();
  return { here, visits };
}

// The recursion

/** V on leaving this stop, for rates up to `top`, and most exactly for those near `likely`. */
function solve(visits, top, likely) {
  const length = visits.length / VISITS;
  const [grain, sag] = [GRAIN * Math.min(length, 1), SAG * Math.min(length, 1 / length)];
  const split = visits.map(({ donor }) => Boolean(donor)).lastIndexOf(true) + 1;
  const steps = visits.map(({ donor, distribution }, place) => ({
    before: donor ? beforeDonor : beforeAgency,
    points: grouped(outcomes(distribution, grain), grain),
    sag: place < split ? EARLY_SAGS * sag : sag,
  }));
  const arrive = (value, { before, points, sag }) => [
    NOTHING,
    ...before(value.slice(1), points, sag),
  ];

  const afterDonors = steps.slice(split).reduceRight(arrive, DAY_OVER);
  if (split === 0) return afterDonors;
  const early = steps.slice(0, split);
  const count = EFFORT / sum(early, ({ points }) => points.length);
  const rates = ratesAround(likely, top, Math.min(Math.max(count, FEWEST_RATES), MOST_RATES));
  return early.reduceRight(arrive, [NOTHING, ...rates.map((rate) => curveAt(afterDonors, rate))]);
}

function beforeDonor(curves, donations, sag) {
  return curves.map((after) => {
    const cases = donations.map(({ amount, chance }) => ({ chance, curve: after, more: amount }));
    return expectation(cases, after.rate, sag);
  });
}

function beforeAgency(curves, requests, sag) {
  // For each request, the best of the fill rates so far. The maximum runs on as the rate rises.
  const cases = requests.map(({ chance }) => ({ chance, curve: flat(0), more: 0 }));
  return curves.map((after) => {
    requests.forEach(({ amount }, n) => raise(cases[n].curve, after, after.rate * amount));
    return expectation(cases, after.rate, sag);
  });
}

/** About `count` rates above 0 and up to `top`, closest together around `likely`. */
function ratesAround(likely, top, count) {
  const width = likely / 20;
  const [first, last] = [Math.asinh(-likely / width), Math.asinh((top - likely) / width)];
  const step = (last - first) / count;
  const rates = [];
  for (let n = Math.ceil(first / step + 0.5); n < last / step - 0.25; n++) {
    rates.push(likely + width * Math.sinh(n * step));
  }
  return [...rates, top];
}

/** The fill rate that all could share if every amount were its mean. */
function usualRate(visits, supply, demand) {
  let [loaded, needed, rate] = [supply, demand, 1];
  for (const { donor, mean } of visits) {
    if (donor) loaded += mean;
    else needed += mean;
    if (loaded > 0 && needed > 0) rate = Math.min(rate, loaded / needed);
  }
  return rate;
}

/** TND's least amount for the route cut short at each donor, and at its end. */
function tndWithDonors(here, visits, supply, demand) {
  const later = [];
  let [loaded, least] = [supply, supply];
  for (const visit of [...visits, { donor: true, mean: 0 }]) {
    if (!visit.donor) later.push(visit);
    else {
      if (later.length > 0) least = Math.min(least, tnd(here, later, loaded, demand));
      loaded += visit.mean;
    }
  }
  return least;
}

// Concave curves

/** The curve of E[ curve(s + more) ], found by halving each piece that sags too far below it. */
function expectation(cases, rate, sag) {
  const value = (load) => {
    let total = 0;
    for (let n = 0; n < cases.length; n++) {
      total += cases[n].chance * at(cases[n].curve, load + cases[n].more);
    }
    return total;
  };
  const end = Math.max(...cases.map(({ curve, more }) => curve.x.at(-1) - more));
  const [x, y] = [[0], [value(0)]];
  const extend = (right, height, depth) => {
    const middle = (x[x.length - 1] + right) / 2;
    const between = value(middle);
    if (between - (y[y.length - 1] + height) / 2 > sag * rate && depth < 60) {
      extend(middle, between, depth + 1);
      extend(right, height, depth + 1);
    } else {
      x.push(middle, right);
      y.push(between, height);
    }
  };
  if (end > 0) extend(end, value(end), 0);
  return { rate, x, y };
}

/**
 * Raises `best` to the lowest concave curve that is also above `next`, moved right by `shift`.
 * More load never calls for a lower rate, so once `next` has come above `best` it stays above.
 */
function raise(best, next, shift) {
  let [first, last] = [0, next.x.length - 1];
  while (first < last) {
    const middle = (first + last) >> 1;
    if (next.y[middle] > at(best, next.x[middle] + shift)) last = middle;
    else first = middle + 1;
  }
  const { x, y } = best;
  let n = x.length;
  while (n > 0 && x[n - 1] >= next.x[first] + shift) n--;
  for (let j = first; j < next.x.length; j++, n++) {
    const load = next.x[j] + shift;
    // Drop each last point that lies under the line to the new one.
    for (; n > 1; n--) {
      const rise = (y[n - 1] - y[n - 2]) * (load - x[n - 2]);
      if (rise > (next.y[j] - y[n - 2]) * (x[n - 1] - x[n - 2])) break;
    }
    x[n] = load;
    y[n] = next.y[j];
  }
  x.length = y.length = n;
}

/** V at any rate: a blend of the two curves around it, spending each load on the steeper one. */
function curveAt(value, rate) {
  const above = value.findIndex((curve) => curve.rate > rate);
  if (above < 0) return value.at(-1);
  const [a, b] = [value[above - 1], value[above]];
  const weight = (rate - a.rate) / (b.rate - a.rate);
  const slope = ({ x, y }, n) => (n + 1 < x.length ? (y[n + 1] - y[n]) / (x[n + 1] - x[n]) : -1);
  const [x, y] = [[], []];
  for (let i = 0, j = 0; j < b.x.length; slope(a, i) > slope(b, j) ? i++ : j++) {
    x.push((1 - weight) * a.x[i] + weight * b.x[j]);
    y.push((1 - weight) * a.y[i] + weight * b.y[j]);
  }
  return { rate, x, y };
}

/** Where a concave function is highest, from 0 to `most`. A tie goes to the larger amount. */
function peak(height, most) {
  let [low, high] = [0, most];
  for (let round = 0; round < 52; round++) {
    const middle = (low + high) / 2;
    const gap = (high - low) / 8;
    if (height(middle - gap) > height(middle + gap) + 1e-15) high = middle + gap;
    else low = middle - gap;
  }
  return high;
}

/** The largest amount from `low` to `high` that passes a test which `low` passes. */
function lastWhere(passes, low, high) {
  if (passes(high)) return high;
  for (let round = 0; round < 40; round++) {
    const middle = (low + high) / 2;
    if (passes(middle)) low = middle;
    else high = middle;
  }
  return low;
}

// Distributions, as points of `{amount, chance}` in rising order

function outcomes(distribution, grain) {
  const { kind, mean, sd, values, probabilities, zero_probability: zero = 0 } = distribution;
  ensure(["gamma", "normal", "discrete", "fixed"].includes(kind), `'${kind}' is no distribution.`);
  if (kind === "fixed") return [{ amount: distribution.amount, chance: 1 }];
  if (kind === "discrete") {
    const listed = values.map((amount, row) => ({ amount, chance: probabilities[row] }));
    return scaled(listed, 1).sort((a, b) => a.amount - b.amount);
  }
  const count = Math.ceil(12 / Math.sqrt(grain));
  const some = sd > 1e-6 * mean ? density(kind, mean, sd, count) : [{ amount: mean, chance: 1 }];
  return [{ amount: 0, chance: zero }, ...scaled(some, 1 - zero)];
}

/** A gamma or a normal cut at 0, at even steps of log(amount). The chances are not yet scaled. */
function density(kind, mean, sd, count) {
  const shape = kind === "gamma" ? (mean / sd) ** 2 : 1;
  const logDensity = (amount) =>
    kind === "gamma"
      ? shape * (Math.log(amount / mean) - (amount - mean) / mean)
      : Math.log(amount) - ((amount - mean) / sd) ** 2 / 2;
  const low = Math.max(mean - 5 * sd, 1e-5 * (mean || sd));
  const high = mean + 5 * sd + (kind === "gamma" ? (10 * mean) / shape : 0);
  const step = Math.log(high / low) / count;
  const points = [];
  for (let n = 0; n < count; n++) {
    const amount = low * Math.exp((n + 0.5) * step);
    points.push({ amount, chance: step * Math.exp(logDensity(amount)) });
  }
  // Near 0 the density is a power of the amount, so the whole tail below has this chance.
  if (low > mean - 5 * sd) points[0].chance += Math.exp(logDensity(low)) / shape;
  return points;
}

/** Neighbours merged at their mean, while their chance × their spread stays under `grain`. */
function grouped(points, grain) {
  const floor = meanOf(points) / 8;
  const groups = [];
  let group;
  for (const { amount, chance } of points) {
    if (chance === 0) continue;
    const spread = group?.first > 0 ? (amount - group.first) / (amount + floor) : Infinity;
    if (!group || (group.chance + chance) * spread > grain) {
      groups.push((group = { first: amount, amount, chance: 0 }));
    }
    group.chance += chance;
    group.amount += (amount - group.amount) * (chance / group.chance);
  }
  return groups;
}

function scaled(points, total) {
  const scale = total / sum(points, ({ chance }) => chance);
  for (const point of points) point.chance *= scale;
  return points;
}

function meanOf(points) {
  return sum(points, ({ amount, chance }) => amount * chance);
}

function sum(items, term) {
  let total = 0;
  for (let n = 0; n < items.length; n++) total += term(items[n]);
  return total;
}

// The question

/** Each phoned-in request, as the table would hold a stop that always asks for just that. */
function phonedIn(known, stopOf) {
  const isObject = typeof known === "object" && !Array.isArray(known);
  ensure(isObject, "known_demands must give an amount for each agency that it names.");
  const stops = Object.entries(known ?? {}).map(([agency, amount]) => {
    stopOf(agency);
    ensure(Number.isFinite(amount) && amount >= 0, "known_demands must be amounts of 0 or more.");
    const usual = { median: amount, sd: 0, usual_low: amount / 4, usual_high: 2 * amount };
    return [agency, { ...expecting({ kind: "fixed", amount }), ...usual }];
  });
  return new Map(stops);
}

/** Each follows the nearest stop of `route` at or before its planned place, or else comes next. */
function donorsToCome(table, route, named) {
  const { stops, donors = [] } = table;
  ensure(Array.isArray(named ?? []), "remaining_donors must be a list of donors.");
  for (const id of named ?? []) {
    ensure(donors.some((donor) => donor.id === id), `'${id}' is not a donor in this table.`);
  }
  const usual = [...route, ...stops.slice(stops.indexOf(route[0]))];
  const isToCome = ({ id, after }) => (named ? named.includes(id) : usual.includes(after));
  return donors.filter(isToCome).map(({ id, after }) => {
    const earlier = stops.slice(0, stops.indexOf(after) + 1).reverse();
    return { id, after: earlier.find((stop) => route.includes(stop)) ?? route[0] };
  });
}

function expecting(distribution) {
  return { distribution, mean: meanOf(outcomes(distribution, GRAIN)) };
}
