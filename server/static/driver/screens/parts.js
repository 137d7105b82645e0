/** Pieces that several screens share. */

import { figure } from "../amounts.js";
import { dayName } from "../calendar.js";
import { button, go, h } from "../dom.js";

/** A screen: a sheet that scrolls, over buttons that stay under the thumb. */
export function screen(sheet, ...dock) {
  const isDocked = dock.some(Boolean);
  return h("div.screen", h("div.sheet", { tabindex: 0 }, sheet), isDocked && h("div.dock", dock));
}

export function heading(eyebrow, title) {
  return h("hgroup", h("p.eyebrow", eyebrow), h("h1", { tabindex: -1 }, title));
}

/** Nobody should record today's stops on yesterday's run without knowing. */
export function otherDayNotice({ phone, run }) {
  return run.date !== phone.today && h("p.notice", `This is the run of ${dayName(run.date)}.`);
}

export function bigAmount(amount, unit) {
  const digits = figure(amount);
  return h(digits.length > 4 ? "p.amount.long" : "p.amount", h("b", digits), ` ${unit}`);
}

/** What the truck holds, in each category. */
export function load(run, title) {
  const isSeveral = run.cargo.size > 1;
  const part = ([category, { supply }]) =>
    h("li", bigAmount(supply, run.table.unit), isSeveral && h("span", ` ${category}`));
  return h("section.load", h("h2", title), h("ul", [...run.cargo].map(part)));
}

export function mapLink({ address, latitude, longitude }) {
  const point = [latitude, longitude].every(Number.isFinite) && `${latitude},${longitude}`;
  if (!point && !address) return null;
  const query = encodeURIComponent(point || address);
  const href = /iPhone|iPad|Macintosh/.test(navigator.userAgent)
    ? `https://maps.apple.com/?q=${query}`
    : `https://www.google.com/maps/search/?api=1&query=${query}`;
  const words = address || "Map";
  return h(
    "a",
    { href, target: "_blank", rel: "noreferrer", "aria-label": `Map: ${words}` },
    words,
  );
}

/** How to find and reach an agency or donor, and what the dispatcher noted. */
export function directions(place) {
  const dial = place.phone?.match(/\+?\d[\d\s().-]*/)?.[0].replace(/[^\d+]/g, "");
  const call = place.phone && (dial ? h("a", { href: `tel:${dial}` }, place.phone) : place.phone);
  const notes = place.notes ? h("p.notes", place.notes) : null;
  return h("div.directions", h("p.links", mapLink(place), call), notes);
}

/** An event in a few words. */
export function describe(run, event) {
  const weight = event.amount !== undefined && run.weight(event.amount, event.category);
  const agency = run.agency(event.agency).name;
  const donor = run.route.donors.find(({ id }) => id === event.donor)?.name ?? event.donor;
  return {
    pickup: `Picked up ${weight}${donor ? ` from ${donor}` : ""}`,
    delivery: `Gave ${weight} to ${agency}`,
    skip: `Skipped ${agency}`,
    loss: `Lost ${weight}`,
    void: "Undid an entry",
    finish: "Finished the run",
  }[event.kind];
}

/** The driver's last step, and the way to take it back. */
export function undoStrip({ phone, run }) {
  const step = run.lastStep;
  if (step.length === 0) return null;
  const [first] = step;
  const words = step.length > 1 ? `Served ${run.agency(first.agency).name}` : describe(run, first);
  const undo = async () => {
    await phone.undo(run, ...step);
    go(first.agency ? run.link("stop", first.agency) : run.link());
  };
  // The id makes a redraw see that this button undoes another event than the last one did.
  const attributes = { "aria-label": `Undo: ${words}`, "data-event": first.id };
  return h("div.undo", h("span", words), button("", "Undo", undo, attributes));
}
