/** Advice for the app. It never waits for the network, and solves off the screen's thread. */

import { advise } from "./lookup.js";
import { ahead, canReplan, replan } from "./replan.js";

/**
 * The answer of replan.js to this question, with two more fields.
 *
 * `source` is "table" when the overnight table fits the day, "phone" when the phone solved for
 * itself, and "tnd" when the table neither fits nor has what solving needs.
 *
 * `outlook` is what explains the amount: how many later `stops` ask and about what they `need`, how
 * many `donors` are to come and their usual `donations`, and the `share` of a request that everyone
 * can expect today, which is null under TND.
 *
 * @throws {RangeError} For a bad question.
 */
export async function adviceFor(table, asked) {
  const question = withinTable(table, asked);
  const { visits } = ahead(table, question);
  let answer = advise(table, question);
  const onPlan = answer.expected_min_fill_rate !== null;
  let source = onPlan || visits.length === 0 ? "table" : "tnd";
  if (canReplan(table) && !(onPlan && fits(table, question, visits))) {
    [answer, source] = [await replanAside(table, question), "phone"];
  }
  const stops = visits.filter(({ donor }) => !donor);
  const donors = visits.filter(({ donor }) => donor);
  const usual = (some) => some.reduce((total, { mean }) => total + mean, 0);
  const outlook = {
    stops: stops.length,
    need: usual(stops),
    donors: donors.length,
    donations: usual(donors),
    share: answer.expected_min_fill_rate,
  };
  return { ...answer, source, outlook };
}

/** A table may be older than the route. Donors and calls that it cannot place are left out. */
function withinTable({ stops, donors = [] }, question) {
  const calls = Object.entries(question.known_demands ?? {});
  return {
    ...question,
    known_demands: Object.fromEntries(calls.filter(([agency]) => stops.includes(agency))),
    remaining_donors: question.remaining_donors?.filter((id) => donors.some((d) => d.id === id)),
  };
}

/** Whether the table's curves know all that is ahead: no donor, and no call made since. */
function fits(table, question, visits) {
  const planned = ahead(table, { ...question, known_demands: {}, remaining_donors: [] }).visits;
  const same = (a, b) => a === b || (a.sd === 0 && b.sd === 0 && a.mean === b.mean);
  return visits.length === planned.length && visits.every((visit, n) => same(visit, planned[n]));
}

// Until the service worker has its files, they come by a network that may hang.
const LOADING_MS = 2_000;

let starting; // resolves to the worker, or to null if it cannot be had
let turn = Promise.resolve();

/** In the worker, one question at a time. If that fails for any reason, on this thread. */
function replanAside(table, question) {
  turn = turn.then(() => askWorker(table, question)).catch(() => null);
  return turn.then((answer) => answer ?? replan(table, question));
}

async function askWorker(table, question) {
  const late = new Promise((resolve) => setTimeout(resolve, LOADING_MS));
  const worker = await Promise.race([(starting ??= startWorker()), late]);
  worker?.postMessage({ table, question });
  return worker && nextMessage(worker);
}

async function startWorker() {
  const worker = new Worker(new URL("replan-worker.js", import.meta.url), { type: "module" });
  return (await nextMessage(worker)) && worker;
}

/** Null after an error. A browser without module workers gives one at the first `import`. */
function nextMessage(worker) {
  return new Promise((resolve) => {
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = (event) => {
      event.preventDefault();
      resolve(null);
    };
  });
}
