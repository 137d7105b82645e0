/** Fetching what the coming days need: one conditional request, and any table that has changed. */

import { refusalOfOne } from "./api.js";
import { daysBefore } from "./calendar.js";
import { FORMAT } from "./lookup.js";
import * as storage from "./storage.js";

const DAYS_KEPT = 30; // before yesterday: as far back as the server counts a run's events

/** @returns {Promise<object>} The body of `GET /phone`, whose runs are saved by then. */
export async function refresh(phone) {
  const held = phone.cache.get("news");
  const reply = await phone.api.get("/phone", held);
  const { timezone, unit, driver, runs } = reply.body;
  if (reply !== held) {
    for (const { route, date, events } of runs) await storage.saveRun(route, date, events);
    await storage.save("account", { ...phone.account, timezone, unit, driver });
    await storage.save("news", reply);
    await phone.load();
  }
  return reply.body;
}

export async function keepRoutes(phone, { today, routes }) {
  const isDue = (route) => route.days.some((day) => day.date === today);
  for (const route of [...routes].sort((a, b) => isDue(b) - isDue(a))) {
    await keepRoute(phone, route);
    await phone.load();
  }
  await storage.forget([...phone.cache.keys()].filter((key) => isSpent(phone, key, routes, today)));
  await phone.load();
}

async function keepRoute(phone, route) {
  const old = phone.route(route.id) ?? { agencies: [], donors: [], tables: {} };
  const { tables, current } = await downloadTables(phone.api, route, old.tables);
  await rememberItineraries(phone, route.id);
  await storage.save(storage.routeKey(route.id), {
    ...route,
    // A place that leaves the route keeps its name, for the runs that went there.
    agencies: storage.union(route.agencies, old.agencies),
    donors: storage.union(
      route.donors,
      old.donors.map((donor) => ({ ...donor, gone: true })),
    ),
    tables,
    checked: current ? Date.now() : old.checked,
  });
}

/** The usual table, and one for each date that differs. One that cannot be had stays as it was. */
async function downloadTables(api, route, held) {
  const tags = [["usual", route.table], ...route.days.map((day) => [day.date, day.table])];
  const tables = {};
  let current = true;
  for (const [key, tag] of tags) {
    if (key !== "usual" && tag === route.table) continue;
    const known = Object.values({ ...held, ...tables }).find((table) => table?.tag === tag);
    const table = known ?? (await downloadTable(api, route.id, key, tag));
    tables[key] = table ?? held[key];
    current &&= Boolean(table);
  }
  return { tables, current };
}

/** Nothing, if the server refuses or the table is of a format that only a later app reads. */
async function downloadTable(api, id, key, tag) {
  const path = `/route/${id}/policy${key === "usual" ? "" : `?date=${key}`}`;
  const { body } = await api.get(path).catch(refusalOfOne);
  return body?.format === FORMAT ? { tag, body } : undefined;
}

/** What a run under way looks like before the route is replaced, to tell the driver of a change. */
async function rememberItineraries(phone, id) {
  for (const run of phone.openDates.map((date) => phone.run(id, date))) {
    if (run?.begun && !run.seen.itinerary) await phone.see(run, { itinerary: run.itinerary });
  }
}

function isSpent(phone, key, routes, today) {
  const [kind, id, date] = key.split("/");
  if (kind === "run") return date < daysBefore(today, DAYS_KEPT + 1);
  if (kind === "seen") return !phone.openDates.includes(date);
  // A stand-in's route leaves the list at midnight, and any route can be taken away mid-run.
  return kind === "route" && !routes.some((route) => route.id === id) && !isInUse(phone, id);
}

function isInUse(phone, id) {
  const hasBegun = (date) => phone.run(id, date)?.begun;
  return phone.openDates.some(hasBegun) || phone.outbox.some((entry) => entry.route === id);
}
