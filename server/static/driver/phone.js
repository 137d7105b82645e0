/** All that the phone knows, as last read from its storage. It fires "change" when that moves. */

import { Api } from "./api.js";
import { daysBefore, todayIn } from "./calendar.js";
import { newEventId } from "./device.js";
import { Run } from "./run.js";
import * as storage from "./storage.js";

export class Phone extends EventTarget {
  /** @type {{sequence: number, route: string, date: string, event: object, rejected?: string}[]} */
  outbox = [];
  cache = new Map();

  /** @returns {{token: string, timezone: string, unit: string, driver: ?object} | undefined} */
  get account() {
    return this.cache.get("account");
  }

  get api() {
    return new Api(this.account.token);
  }

  get today() {
    return todayIn(this.account.timezone);
  }

  /** The dates whose runs are open: one begun before midnight can be finished after it. */
  get openDates() {
    const { today } = this;
    return [daysBefore(today, 1), today];
  }

  get routes() {
    return [...this.cache].filter(([key]) => key.startsWith("route/")).map(([, route]) => route);
  }

  /** The events that the server has taken, for each run of the last month. */
  get heldRuns() {
    return [...this.cache].flatMap(([key, events]) => {
      const [kind, route, date] = key.split("/");
      return kind === "run" ? [{ route, date, events }] : [];
    });
  }

  get unsent() {
    return this.outbox.filter((entry) => !entry.rejected);
  }

  get rejected() {
    return this.outbox.filter((entry) => entry.rejected);
  }

  route(id) {
    return this.cache.get(storage.routeKey(id));
  }

  /** The server's events, then the unsent ones, as the server will have them. */
  run(routeId, date) {
    const route = this.route(routeId);
    if (!route?.tables.usual) return undefined;
    const stored = this.cache.get(storage.runKey(routeId, date)) ?? [];
    const unsent = this.unsent.filter((entry) => entry.route === routeId && entry.date === date);
    const events = storage.union(
      stored,
      unsent.map((entry) => entry.event),
    );
    return new Run(route, date, events, this.cache.get(storage.seenKey(routeId, date)));
  }

  async load() {
    Object.assign(this, await storage.readAll());
    this.dispatchEvent(new Event("change"));
  }

  /** Write down what happened, then fire "record". Nothing here waits for the network. */
  async record(run, ...happenings) {
    const at = new Date().toISOString();
    const events = happenings.map((fields) => ({ ...fields, id: newEventId(), at }));
    await storage.enqueue(run.route.id, run.date, events);
    await this.load();
    this.dispatchEvent(new Event("record"));
  }

  undo(run, ...events) {
    return this.record(run, ...events.map(({ id }) => ({ kind: "void", event: id })));
  }

  /** Note what the driver has been told about a run, so that they are not told again. */
  async see(run, seen) {
    const key = storage.seenKey(run.route.id, run.date);
    await storage.save(key, { ...this.cache.get(key), ...seen });
    await this.load();
  }

  async dismiss(entry) {
    await storage.dismiss(entry);
    await this.load();
  }

  /** Take a token once the server has accepted it, so that a stale link cannot undo a good one. */
  async setUp(token) {
    const { timezone, unit, driver } = (await new Api(token).get("/phone")).body;
    if (driver?.id !== this.account?.driver?.id) await storage.forget([...this.cache.keys()]);
    await storage.save("account", { token, timezone, unit, driver });
    await this.load();
  }
}
