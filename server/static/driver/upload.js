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

async function send(api, batch) {
  const [{ route, date }] = batch;
  const events = batch.map((entry) => entry.event);
  const { results } = await api.post(`/route/${route}/run/${date}/events`, { events });
  if (results?.length !== batch.length) throw new Unreachable();
  const outcome = { stored: [], rejected: [] };
  results.forEach(({ status, detail }, index) => {
    if (status === "stored" || status === "duplicate") outcome.stored.push(batch[index]);
    else outcome.rejected.push({ ...batch[index], rejected: detail || "Rejected." });
  });
  await storage.settle(route, date, outcome);
}
