/** Advice at a stop: from the table, or off its order from the server, or failing that from TND. */

import { Refusal, Unreachable } from "./api.js";
import { advise } from "./lookup.js";

// The driver is standing at the dock, and TND is nearly as good.
const PATIENCE_MS = 3_000;

/**
 * @typedef {object} Advice
 * @property {string} category
 * @property {number} demand
 * @property {number} supply The load before this stop.
 * @property {number} allocation
 * @property {number} later How many of the stops to come ask for this category.
 * @property {"table" | "replanned" | "formula"} source
 * @property {number} [version] Of the table, when that is the source.
 */

/** @returns {Promise<Advice>} */
export async function adviceAt(api, run, agency, category, demand) {
  const question = questionAt(run, agency, category, demand);
  const later = question.remaining.filter((stop) => run.profile(stop, category).mean > 0).length;
  const facts = { category, demand, supply: question.supply, later };
  const { allocation, policy } = advise(run.table, question);
  // With nobody to keep food for, or nothing to share, every policy says the same.
  if (policy === "optimal" || later === 0 || allocation === 0) {
    return { ...facts, allocation, source: "table", version: run.table.version };
  }
  const replanned = await askServer(api, run, question);
  return {
    ...facts,
    allocation: replanned ?? allocation,
    source: replanned ? "replanned" : "formula",
  };
}

export function isUnusual(run, agency, category, demand) {
  return advise(run.table, questionAt(run, agency, category, demand)).unusual;
}

/** The state is the phone's own, because the server may not have the latest events. */
function questionAt(run, agency, category, demand) {
  const { supply, adviceFillRate } = run.cargo.get(category);
  const remaining = run.finished ? [] : run.remaining.filter((stop) => stop !== agency);
  return { agency, category, demand, supply, min_fill_rate: adviceFillRate, remaining };
}

async function askServer(api, run, question) {
  const calls = [...run.phoned(question.category)];
  const known = calls.filter(([agency]) => question.remaining.includes(agency));
  const body = { ...question, known_demands: Object.fromEntries(known) };
  try {
    return (await api.post(`/route/${run.route.id}/allocate`, body, PATIENCE_MS)).allocation;
  } catch (error) {
    if (error instanceof Unreachable || error instanceof Refusal) return undefined;
    throw error;
  }
}
