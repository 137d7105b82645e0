/**
 * Advice from a Fairstop table, with no network and no dependencies.
 *
 * This follows docs/table-format.md bracket for bracket, so that it equals the server to the bit.
 */

/** The `format` of the tables that this module reads. */
export const FORMAT = 1;

const LEAST_INCREMENT = 1e-6;
const SAME_VALUE = 1e-12;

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
 * @param {"optimal" | "tnd"} [question.policy]
 * @throws {RangeError} For another format, an unknown name or an impossible amount.
 */
export function advise(table, question) {
  const {
    agency,
    demand,
    supply,
    min_fill_rate: lowest = 1,
    policy: wanted = "optimal",
  } = question;
  check(table, { demand, supply, lowest, wanted });
  const stopOf = stopsIn(table, question.category);
  const asking = (agencies) => agencies.map(stopOf).filter((stop) => stop.mean > 0);

  const here = stopOf(agency);
  const planned = asking(table.stops.slice(table.stops.indexOf(agency) + 1));
  const later = question.remaining ? asking(question.remaining) : planned;
  const asPlanned = later.length === planned.length && later.every((s, i) => s === planned[i]);
  const policy = asPlanned ? wanted : "tnd";

  // Once someone has had nothing, every split scores 0: share what is left as if afresh.
  const cap = lowest || 1;
  const most = Math.min(supply, demand);
  let exact = most;
  if (demand > 0 && later.length > 0) {
    const [share, reserve] = policy === "tnd" ? tnd(here, later) : [1, at(here.reserve, demand)];
    exact = Math.min(cap * demand, supply * share * (demand / (demand + reserve)));
  }

  const worth = (amount) => {
    const rate = demand > 0 ? Math.min(cap, amount / demand) : cap;
    return rate > 0 ? rate * at(here.value_after, (supply - amount) / rate) : 0;
  };
  const [near, far] = neighbours(exact, most, table.increment);
  const allocation = policy === "optimal" && worth(far) > worth(near) + SAME_VALUE ? far : near;
  const fillRate = demand > 0 ? allocation / demand : 1;
  const expected = lowest > 0 ? worth(allocation) : 0;
  return {
    allocation,
    exact_allocation: exact,
    fill_rate: fillRate,
    min_fill_rate: Math.min(lowest, fillRate),
    supply_after: Math.min(tidy(supply - allocation), supply),
    expected_min_fill_rate: asPlanned ? expected : null,
    unusual: demand > here.usual_high || (demand > 0 && demand < here.usual_low),
    policy,
  };
}

/** A curve's height at `position`: the later one at a jump, and the last one past the end. */
function at({ x, y }, position) {
  const right = x.findIndex((point) => point > position);
  if (right < 0) return y[y.length - 1];
  const left = right - 1;
  return y[left] + (y[right] - y[left]) * ((position - x[left]) / (x[right] - x[left]));
}

/** The share of the load allotted to this stop and the next, and the next one's forecast. */
function tnd(here, later) {
  const [next] = later;
  const total = later.reduce((sum, stop) => sum + stop.mean, here.mean);
  const average = (here.median + next.median) / 2;
  const delta = average > 0 ? (here.median - next.median) / average : 0;
  return [(here.mean + next.mean) / total, Math.max(0, next.median + delta * Math.sqrt(next.sd))];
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

function tidy(amount) {
  return Math.floor(amount * 1e9 + 0.5) / 1e9;
}

/** A function from an agency to its part of the category's table. */
function stopsIn(table, category) {
  const names = Object.keys(table.categories);
  const name = category ?? (names.length === 1 ? names[0] : undefined);
  ensure(names.includes(name), `category must be one of: ${names.join(", ")}.`);
  return (agency) => {
    ensure(table.stops.includes(agency), `'${agency}' is not a stop in this table.`);
    return table.categories[name].stops[table.stops.indexOf(agency)];
  };
}

function check(table, { demand, supply, lowest, wanted }) {
  const isAmount = (number) => Number.isFinite(number) && number >= 0;
  ensure(table.format === FORMAT, `The table has format ${table.format}, not ${FORMAT}.`);
  ensure(isAmount(demand), "demand must be a finite amount of 0 or more.");
  ensure(isAmount(supply), "supply must be a finite amount of 0 or more.");
  ensure(isAmount(lowest) && lowest <= 1, "min_fill_rate must be from 0 to 1.");
  ensure(wanted === "optimal" || wanted === "tnd", "policy must be 'optimal' or 'tnd'.");
}

function ensure(holds, message) {
  if (!holds) throw new RangeError(message);
}
