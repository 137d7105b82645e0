/** Dates are YYYY-MM-DD, and belong to the food bank's time zone wherever the phone is. */

export function todayIn(timeZone) {
  const digits = { year: "numeric", month: "2-digit", day: "2-digit" };
  const parts = new Intl.DateTimeFormat("en-US", { timeZone, ...digits }).formatToParts(new Date());
  const part = (type) => parts.find((found) => found.type === type).value;
  return `${part("year")}-${part("month")}-${part("day")}`;
}

export function dayBefore(date) {
  return new Date(Date.parse(date) - 86_400_000).toISOString().slice(0, 10);
}

export function dayName(date) {
  const words = { weekday: "long", month: "long", day: "numeric", timeZone: "UTC" };
  return new Date(date).toLocaleDateString("en", words);
}

export function timeOfDay(moment, timeZone) {
  return new Date(moment).toLocaleTimeString([], { timeStyle: "short", timeZone });
}

export function age(milliseconds) {
  const minutes = Math.floor(milliseconds / 60_000);
  if (minutes < 1) return "just now";
  if (minutes < 60) return `${minutes} min ago`;
  const hours = Math.floor(minutes / 60);
  return hours < 48 ? `${hours} h ago` : `${Math.floor(hours / 24)} days ago`;
}
