/** Sending the outbox. An event leaves it only on the server's word that it has that event. */

import { Unreachable, refusalOfOne } from "./api.js";
import * as storage from "./storage.js";

const BATCH = 200;

/** @returns {Promise<Map<string, string>>} Why the server refused each run that it did, by key. */
export async function upload(phone) {
  const refused = new Map();
  const runOf = (entry) => storage.runKey(entry.route, entry.date);
  const oldest = () => phone.unsent.find((entry) => !refused.has(runOf(entry)));
  for (let first = oldest(); first; first = oldest()) {
    const batch = phone.unsent.filter((entry) => runOf(entry) === runOf(first)).slice(0, BATCH);
    try {
      await send(phone.api, batch);
    } catch (error) {
      refused.set(runOf(first), refusalOfOne(error).message);
    }
    await phone.load();
  }
  return refused;
}

/**
 * Send again what the server once took and now lacks, as after it was restored from a backup.
 *
 * Of an earlier run the server gives only a count and the last id, so the whole run goes when those
 * differ. One that was sent for nothing is not sent again that day, unless they change.
 */
export async function resend(phone, { today, runs, earlier_runs: earlier }) {
  const fruitless = {};
  for (const { route, date, events } of phone.heldRuns) {
    const key = storage.runKey(route, date);
    const isThis = (run) => run.route === route && run.date === date;
    const listed = runs.find(isThis)?.events;
    const { count = listed?.length ?? 0, last_event: last } = earlier.find(isThis) ?? {};
    if (count === events.length && events.some(({ id }) => id === last)) continue;
    const lacking = storage.without(events, listed ?? []).map((event) => ({ route, date, event }));
    if (lacking.length === 0) continue;
    const attempt = `${today} ${count} ${last}`;
    const wasTried = phone.cache.get("fruitless")?.[key] === attempt;
    if (wasTried || !(await sendAgain(phone.api, lacking))) fruitless[key] = attempt;
  }
  await storage.save("fruitless", fruitless);
}

/** @returns {Promise<boolean>} Whether the server took any as new. */
async function sendAgain(api, entries) {
  const results = [];
  try {
    for (let from = 0; from < entries.length; from += BATCH) {
      results.push(...(await send(api, entries.slice(from, from + BATCH))));
    }
  } catch (error) {
    refusalOfOne(error);
  }
  return results.some(({ status }) => status === "stored");
}

async function send(api, batch) {
  const [{ route, date }] = batch;
  const events = batch.map(({ event: { driver: _setByServer, ...event } }) => event);
  const { results } = await api.post(`/route/${route}/run/${date}/events`, { events });
  if (results?.length !== batch.length) throw new Unreachable();
  const outcome = { stored: [], rejected: [] };
  results.forEach(({ status, detail }, index) => {
    if (status === "stored" || status === "duplicate") outcome.stored.push(batch[index]);
    else outcome.rejected.push({ ...batch[index], rejected: detail || status });
  });
  await storage.settle(route, date, outcome);
  return results;
}
