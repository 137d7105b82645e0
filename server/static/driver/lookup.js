/**
 * Advice from a Fairstop table, with no network and no dependencies.
 *
 * This follows docs/table-format.md bracket for bracket, so that it equals the server to the bit.
 */

/** The `format` of the tables that this module reads. */
export const FORMAT = 1;

const LEAST_INCREMENT = 1e-6;
const SAME_VALUE = 1e-12;
const POLICIES = ["optimal", "generous", "tnd"];

/**
 * How much to hand over. Fields are named as in `POST /route/<id>/allocate`.
 *
 * The table holds only for its own order of stops. For any other `remaining` the advice is TND's,
 * the result's `policy` says so, and its `expected_min_fill_rate` is null.
 *
 * @param {object} table The document from `GET /route/<id>/policy`.
 * @param {object} question
 * @param {string} question.agency
 * @param {number} question.demand The agency's request.
 * @param {number} question.supply The load on the truck.
 * @param {number} [question.min_fill_rate] The lowest so far.
 * @param {string} [question.category] May be left out when the table has only one.
 * @param {string[]} [question.remaining] The stops still to come. By default, those after this.
 * @param {"optimal" | "generous" | "tnd"} [question.policy]
 * @throws {RangeError} For another format, an unknown name or an impossible amount.
 */
export function advise(table, question) {
  const asked = read(table, question);
  const { demand, supply, cap, stopOf } = asked;
  const asking = (agencies) => agencies.map(stopOf).filter((stop) => stop.mean > 0);

  const here = stopOf(question.agency);
  const [planned, later] = [asking(asked.planned), asking(asked.remaining)];
  const asPlanned = later.length === planned.length && later.every((s, i) => s === planned[i]);
  const policy = asPlanned ? asked.policy : "tnd";

  const worth = (amount) => {
    const rate = demand > 0 ? Math.min(cap, amount / demand) : cap;
    return rate > 0 ? rate * at(here.value_after, (supply - amount) / rate) : 0;
  };
  const affordable = (amount, slack) => {
    const height = at(here.value_after, (supply - amount) / cap) - slack / cap;
    return supply - cap * reach(here.value_after, height);
  };
  let fresh = null;
  if (demand > 0 && later.length > 0) {
    fresh =
      policy === "tnd"
        ? tnd(here, later, supply, demand)
        : supply * (demand / (demand + at(here.reserve, demand)));
  }
  const advice = settle(table, { ...asked, policy }, { here, fresh, worth, affordable });
  return asPlanned ? advice : { ...advice, expected_min_fill_rate: null };
}

// What follows is exported for replan.js, and may change between releases.

/** The question, checked and with its defaults. `stopOf` gives an agency's part of the table. */
export function read(table, question) {
  const { agency, demand, supply, min_fill_rate: lowest = 1, policy = "optimal" } = question;
  const isAmount = (number) => Number.isFinite(number) && number >= 0;
  ensure(table.format === FORMAT, `The table has format ${table.format}, not ${FORMAT}.`);
  ensure(isAmount(demand), "demand must be a finite amount of 0 or more.");
  ensure(isAmount(supply), "supply must be a finite amount of 0 or more.");
  ensure(isAmount(lowest) && lowest <= 1, "min_fill_rate must be from 0 to 1.");
  ensure(POLICIES.includes(policy), `policy must be one of: ${POLICIES.join(", ")}.`);

  const names = Object.keys(table.categories);
  const name = question.category ?? (names.length === 1 ? names[0] : undefined);
  ensure(names.includes(name), `category must be one of: ${names.join(", ")}.`);
  const category = table.categories[name];
  const stopOf = (stop) => {
    ensure(table.stops.includes(stop), `'${stop}' is not a stop in this table.`);
    return category.stops[table.stops.indexOf(stop)];
  };

  const planned = table.stops.slice(table.stops.indexOf(agency) + 1);
  const remaining = question.remaining || planned;
  ensure(Array.isArray(remaining), "remaining must be a list of stops.");
  // Once someone has had nothing, every split scores 0: share what is left as if afresh.
  const cap = lowest || 1;
  return { demand, supply, lowest, cap, policy, category, stopOf, planned, remaining };
}

/**
 * The answer, given what the stops to come make of an amount.
 *
 * @param {object} outlook
 * @param {object} outlook.here This stop's part of the table.
 * @param {?number} outlook.fresh The policy's amount if nobody had gone short yet. Null when there
 *   is nothing to decide, because this stop or all the later ones ask for nothing.
 * @param {(amount: number) => number} outlook.worth The expected lowest fill rate of an amount.
 * @param {(amount: number, slack: number) => number} outlook.affordable The most that is worth
 *   within `slack` of `amount`.
 */
export function settle(table, asked, { here, fresh, worth, affordable }) {
  const { demand, supply, lowest, cap, policy } = asked;
  const most = Math.min(supply, demand);
  let exact = fresh === null ? most : Math.min(cap * demand, fresh);
  const [near, far] = neighbours(exact, most, table.increment);
  let allocation = policy !== "tnd" && worth(far) > worth(near) + SAME_VALUE ? far : near;

  if (policy === "generous" && fresh !== null && exact < Math.min(demand, fresh)) {
    const slack = 0.001 / Math.max(10, table.stops.length);
    exact = Math.max(exact, Math.min(demand, fresh, affordable(exact, slack)));
    allocation = Math.max(allocation, roundedDown(exact, most, table.increment));
  }

  const fillRate = demand > 0 ? allocation / demand : 1;
  return {
    allocation,
    exact_allocation: exact,
    fill_rate: fillRate,
    min_fill_rate: Math.min(lowest, fillRate),
    supply_after: Math.min(tidy(supply - allocation), supply),
    expected_min_fill_rate: lowest > 0 ? worth(allocation) : 0,
    unusual: demand > here.usual_high || (demand > 0 && demand < here.usual_low),
    policy,
  };
}

/** A curve's height at `position`: the later one at a jump, and the last one past the end. */
export function at({ x, y }, position) {
  let left = 0;
  let right = x.length - 1;
  if (x[right] <= position) return y[right];
  while (right - left > 1) {
    const middle = (left + right) >> 1;
    if (x[middle] > position) right = middle;
    else left = middle;
  }
  return y[left] + (y[right] - y[left]) * ((position - x[left]) / (x[right] - x[left]));
}

/** TND's amount: this stop and the next are allotted a share of the load, and split it. */
export function tnd(here, later, supply, demand) {
  const [next] = later;
  const total = later.reduce((sum, stop) => sum + stop.mean, here.mean);
  const average = (here.median + next.median) / 2;
  const delta = average > 0 ? (here.median - next.median) / average : 0;
  const forecast = Math.max(0, next.median + delta * Math.sqrt(next.sd));
  return supply * ((here.mean + next.mean) / total) * (demand / (demand + forecast));
}

export function ensure(holds, message) {
  if (!holds) throw new RangeError(message);
}

/** The least position at which a curve is as high as `height`. */
function reach({ x, y }, height) {
  const found = y.findIndex((point) => point >= height);
  const right = found < 0 ? y.length - 1 : found;
  if (right === 0) return 0;
  const left = right - 1;
  return x[left] + (x[right] - x[left]) * ((height - y[left]) / (y[right] - y[left]));
}

/** The amounts to choose between, the nearer first; the same twice if there is no choice. */
function neighbours(exact, most, increment) {
  if (exact === 0 || exact === most || increment < LEAST_INCREMENT) return [exact, exact];
  const steps = Math.floor(exact / increment + 1e-9);
  const lower = Math.min(tidy(steps * increment), most);
  const upper = Math.min(tidy((steps + 1) * increment), most);
  if (lower === 0) return [upper, upper];
  if (exact - lower <= 1e-9 * increment) return [lower, lower];
  return exact - lower < upper - exact ? [lower, upper] : [upper, lower];
}

function roundedDown(exact, most, increment) {
  if (exact === most || increment < LEAST_INCREMENT) return exact;
  return Math.min(tidy(Math.floor(exact / increment + 1e-9) * increment), most);
}

function tidy(amount) {
  return Math.floor(amount * 1e9 + 0.5) / 1e9;
}
