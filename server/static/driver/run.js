/** One route on one date, as the screens need it: the table, the places, and the fold. */

import { figure } from "./amounts.js";
import { Cargo, fold } from "./fold.js";

export class Run {
  constructor(route, date, events) {
    this.route = route;
    this.date = date;
    this.day = route.days.find((day) => day.date === date);
    this.table = (route.tables[date] ?? route.tables.usual).body;
    this.stops = this.table.stops;
    this.categories = Object.keys(this.table.categories);

    const { standing, categories, remaining, finished } = fold(this.stops, events);
    Object.assign(this, { standing, remaining, finished });
    /** Includes any category that has left the route with food still on the truck. */
    this.cargo = new Map([...this.categories.map((name) => [name, new Cargo()]), ...categories]);
  }

  get begun() {
    return this.standing.length > 0;
  }

  /** An agency's name, address and notes, even after it has left the route. */
  agency(id) {
    return this.route.agencies.find((agency) => agency.id === id) ?? { id, name: id };
  }

  /** What the table knows of an agency's requests: `mean`, `median` and so on. */
  profile(agency, category) {
    return this.table.categories[category].stops[this.stops.indexOf(agency)];
  }

  /** The categories that an agency asks for, or all of them if it asks for none. */
  askedBy(agency) {
    const asked = this.categories.filter((name) => this.profile(agency, name).mean > 0);
    return asked.length > 0 ? asked : this.categories;
  }

  /** @returns {Map<string, number>} Requests phoned ahead, by agency. */
  phoned(category) {
    const byCategory = new Map(Object.entries(this.day?.known_demands ?? {}));
    return new Map(Object.entries(byCategory.get(category) ?? {}));
  }

  /** @returns {{category: string, demand: number, amount: number}[]} */
  visits(agency) {
    return [...this.cargo]
      .filter(([, cargo]) => cargo.visits.has(agency))
      .map(([category, cargo]) => ({ category, ...cargo.visits.get(agency) }));
  }

  /** The events of the driver's last step: one, or a stop's delivery in each category. */
  get lastStep() {
    const last = this.standing.at(-1);
    if (last?.kind !== "delivery") return last ? [last] : [];
    const together = ({ at, agency }) =>
      agency === last.agency && +new Date(at) === +new Date(last.at);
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

  /** Where the driver goes from here: the next stop, or the summary after the last. */
  get onward() {
    const [next] = this.remaining;
    return next && !this.finished ? this.link("stop", next) : this.link("summary");
  }
}
