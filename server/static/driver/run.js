/** One route on one date, as the screens need it: the table, the places, and the fold. */

import { figure } from "./amounts.js";
import { Cargo, fold } from "./fold.js";

/** @typedef {{kind: "agency" | "donor", id: string}} Stop */

export const isSame = (a, b) => a.kind === b.kind && a.id === b.id;

export class Run {
  /** @param {{itinerary?: Stop[], doubles?: string[]}} seen What the driver has been told. */
  constructor(route, date, events, seen = {}) {
    Object.assign(this, { route, date, events, seen });
    this.day = route.days.find((day) => day.date === date);
    this.table = (route.tables[date] ?? route.tables.usual).body;
    this.agencies = this.table.stops;
    this.placed = this.table.donors ?? [];
    this.categories = Object.keys(this.table.categories);

    const placed = this.placed.map(({ id }) => id);
    const asksFor = (agency) => this.#usuallyAskedBy(agency);
    const { categories, ...state } = fold(this.agencies, events, placed, asksFor);
    Object.assign(this, state);
    /** Includes any category that has left the route with food still on the truck. */
    this.cargo = new Map([...this.categories.map((name) => [name, new Cargo()]), ...categories]);
  }

  get begun() {
    return this.standing.length > 0;
  }

  /** The run as it would be if the driver finished now. */
  get ifFinished() {
    const finish = { id: "finish", kind: "finish" };
    return this.finished ? this : new Run(this.route, this.date, [...this.events, finish]);
  }

  /** @returns {Stop[]} In driving order. A donor with no place comes before the first agency. */
  get itinerary() {
    const donor = ({ id }) => ({ kind: "donor", id });
    const isFirst = ({ id, gone }) => !gone && !this.placed.some((placed) => placed.id === id);
    const after = (agency) => this.placed.filter((placed) => placed.after === agency).map(donor);
    return [
      ...this.route.donors.filter(isFirst).map(donor),
      ...this.agencies.flatMap((id) => [{ kind: "agency", id }, ...after(id)]),
    ];
  }

  /** @returns {Stop[]} Those with an entry, in the order reached, even if now off the route. */
  get done() {
    const stops = this.standing.flatMap(({ agency, donor }) => {
      if (agency) return [{ kind: "agency", id: agency }];
      return donor ? [{ kind: "donor", id: donor }] : [];
    });
    return stops.filter((stop, index) => stops.findIndex((it) => isSame(it, stop)) === index);
  }

  /** @returns {Stop[]} Still to come: backwards, once the driver is plainly going backwards. */
  get ahead() {
    if (this.finished) return [];
    const { itinerary, done } = this;
    const place = (stop) => itinerary.findIndex((it) => isSame(it, stop));
    // Once food has been handed over, a donor before the first agency has been left behind.
    const start = done.some(({ kind }) => kind === "agency")
      ? itinerary.findIndex(({ kind }) => kind === "agency")
      : 0;
    const waiting = itinerary.slice(start).filter((stop) => !done.some((it) => isSame(it, stop)));
    const [last, before] = done.map(place).reverse();
    const isBackwards = last < before && waiting.every((stop) => place(stop) < last);
    return isBackwards ? waiting.reverse() : waiting;
  }

  /** A stop's name, address and notes, even after it has left the route. */
  place({ kind, id }) {
    const places = kind === "donor" ? this.route.donors : this.route.agencies;
    return places.find((place) => place.id === id) ?? { id, name: id };
  }

  agency(id) {
    return this.place({ kind: "agency", id });
  }

  /** What the table knows of an agency's requests. Of one that is not in it, that it never asks. */
  profile(agency, category) {
    return this.table.categories[category]?.stops[this.agencies.indexOf(agency)] ?? { mean: 0 };
  }

  /** The categories that an agency asks for, or all of them if it asks for none. */
  askedBy(agency) {
    const asked = this.#usuallyAskedBy(agency);
    return asked.length > 0 ? asked : this.categories;
  }

  #usuallyAskedBy(agency) {
    return this.categories.filter((name) => this.profile(agency, name).mean > 0);
  }

  /** @returns {Map<string, number>} Requests phoned ahead, by agency. */
  phoned(category) {
    return byName(byName(this.day?.known_demands).get(category));
  }

  /** What an agency asked for ahead, by phone or on its own page. */
  said(agency, category) {
    const stated = byName(byName(this.day?.stated_demands).get(category));
    return this.phoned(category).get(agency) ?? stated.get(agency);
  }

  /** @returns {{category: string, demand: number, amount: number}[]} */
  visits(agency) {
    return [...this.cargo]
      .filter(([, cargo]) => cargo.visits.has(agency))
      .map(([category, cargo]) => ({ category, ...cargo.visits.get(agency) }));
  }

  /** The visits in a category. A stop that went without got 0 of its usual request. */
  shares(category, unserved = this.cargo.get(category).wentWithout) {
    const visits = [...this.cargo.get(category).visits];
    const usual = (agency) => this.profile(agency, category).mean;
    const nothing = (agency) => ({ agency, demand: usual(agency), amount: 0, isEstimate: true });
    return [...visits.map(([agency, it]) => ({ agency, ...it })), ...[...unserved].map(nothing)];
  }

  /** The events of the driver's last step: one, or one for each category. */
  get lastStep() {
    const last = this.standing.at(-1);
    const together = ({ kind, at, agency, donor }) =>
      kind === last.kind &&
      agency === last.agency &&
      donor === last.donor &&
      +new Date(at) === +new Date(last.at);
    return this.standing.filter(together);
  }

  /** "80 lb", or "80 lb meat" where the route has several categories. */
  weight(amount, category) {
    const named = category && this.cargo.size > 1 ? ` ${category}` : "";
    return `${figure(amount)}\u00a0${this.table.unit}${named}`;
  }

  /** The address of one of this run's screens. */
  link(...screen) {
    return ["#/run", this.route.id, this.date, ...screen.map(encodeURIComponent)].join("/");
  }

  /** Where a stop's request or pickup is typed. */
  keypadOf({ kind, id }) {
    return this.link(kind === "donor" ? "pickup" : "stop", id);
  }

  /** Where the driver goes from here: the next stop, or the summary after the last. */
  get onward() {
    const [next] = this.ahead;
    return next ? this.keypadOf(next) : this.link("summary");
  }
}

/** Names are users' own, and one such as "constructor" must not find something in every object. */
export function byName(object) {
  return new Map(Object.entries(object ?? {}));
}
