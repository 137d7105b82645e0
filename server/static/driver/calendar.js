/** Dates are YYYY-MM-DD, and belong to the food bank's time zone wherever the phone is. */

import { _, locale } from "./language.js";

const WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

export function todayIn(timeZone) {
  const digits = { year: "numeric", month: "2-digit", day: "2-digit" };
  const parts = new Intl.DateTimeFormat("en-US", { timeZone, ...digits }).formatToParts(new Date());
  const part = (type) => parts.find((found) => found.type === type).value;
  return `${part("year")}-${part("month")}-${part("day")}`;
}

export function daysBefore(date, days) {
  return new Date(Date.parse(date) - days * 86_400_000).toISOString().slice(0, 10);
}

export function dayName(date) {
  const words = { weekday: "long", month: "long", day: "numeric", timeZone: "UTC" };
  return new Date(date).toLocaleDateString(locale(), words);
}

export function timeOfDay(moment, timeZone) {
  return new Date(moment).toLocaleTimeString(locale(), { timeStyle: "short", timeZone });
}

/** The server words hours in English, as "Mon–Fri 9 am–noon; Sun all day". */
export function openingHours(english) {
  const words = { Daily: _("Daily"), "all day": _("all day") };
  Object.assign(words, { noon: _("noon"), midnight: _("midnight") });
  WEEKDAYS.forEach((name, index) => {
    const date = new Date(2024, 0, 1 + index); // that year began on a Monday
    words[name] = date.toLocaleDateString(locale(), { weekday: "short" });
  });
  return english.replace(new RegExp(Object.keys(words).join("|"), "g"), (word) => words[word]);
}

export function age(milliseconds) {
  const minutes = Math.floor(milliseconds / 60_000);
  const hours = Math.floor(minutes / 60);
  const ago = (count, unit) =>
    new Intl.RelativeTimeFormat(locale(), { style: "short" }).format(-count, unit);
  if (minutes < 1) return _("just now");
  if (minutes < 60) return ago(minutes, "minute");
  return hours < 48 ? ago(hours, "hour") : ago(Math.floor(hours / 24), "day");
}
