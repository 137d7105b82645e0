/** Fetching what the coming days need: routes, their tables, and the open runs' events. */

import { refusalOfOne } from "./api.js";
import { FORMAT } from "./lookup.js";
import * as storage from "./storage.js";

export async function download(phone) {
  const { api } = phone;
  const { items, timezone, unit, driver } = await api.list("/agenda");
  const own = new Set((await api.list("/route")).items.map((route) => route.id));
  await storage.save("account", { ...phone.account, timezone, unit, driver });

  // A stand-in's route leaves the agenda at midnight, and any route can be taken away mid-run.
  const listed = new Set(items.map((route) => route.id));
  const lapsed = phone.routes.filter(({ id }) => !listed.has(id) && isInUse(phone, id));
  const routes = [...items, ...lapsed.map((route) => ({ ...route, stops: [], days: [] }))];
  const isDue = (route) => route.days.some((day) => day.date === phone.today);
  for (const route of routes.sort((a, b) => isDue(b) - isDue(a))) {
    await downloadRuns(phone, route.id);
    await downloadRoute(phone, route, own.has(route.id));
    await phone.load();
  }
  await forgetAllBut(phone, routes);
  await phone.load();
}

function isInUse(phone, id) {
  const hasBegun = (date) => phone.run(id, date)?.begun;
  return phone.openDates.some(hasBegun) || phone.outbox.some((entry) => entry.route === id);
}

async function downloadRuns(phone, id) {
  for (const date of phone.openDates) {
    const before = phone.cache.get(storage.runKey(id, date));
    const run = await phone.api.get(`/route/${id}/run/${date}`).catch(refusalOfOne);
    if (run.events) await storage.saveRun(id, date, run.events, before);
  }
}

async function downloadRoute(phone, { id, name, stops, donors, days: coming }, own) {
  const old = phone.route(id) ?? { agencies: [], days: [], tables: {} };
  const [yesterday] = phone.openDates;
  const isOver = (day) => day.date === yesterday && !coming.some(({ date }) => date === yesterday);
  const days = [...old.days.filter(isOver), ...coming];
  const withCalls = days.filter((day) => Object.keys(day.known_demands).length > 0);

  const tables = {};
  let current = true;
  for (const key of ["usual", ...withCalls.map((day) => day.date)]) {
    const fresh = await downloadTable(phone.api, id, key, old.tables[key]);
    tables[key] = fresh ?? old.tables[key];
    current &&= Boolean(fresh);
  }
  const agencies = storage.union(stops, old.agencies);
  const checked = current ? Date.now() : old.checked;
  const route = { id, name, own, agencies, donors, days, tables, checked };
  await storage.save(storage.routeKey(id), route);
}

/** Nothing, if the server refuses or the table is of a format that only a later app reads. */
async function downloadTable(api, id, key, held) {
  const path = `/route/${id}/policy${key === "usual" ? "" : `?date=${key}`}`;
  const reply = await api.revalidate(path, held).catch(refusalOfOne);
  return reply.body?.format === FORMAT ? reply : undefined;
}

function forgetAllBut(phone, routes) {
  const keysOf = ({ id }) => [
    storage.routeKey(id),
    ...phone.openDates.map((date) => storage.runKey(id, date)),
  ];
  const wanted = new Set(["account", ...routes.flatMap(keysOf)]);
  return storage.forget([...phone.cache.keys()].filter((key) => !wanted.has(key)));
}
