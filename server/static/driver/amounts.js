/** Amounts as drivers type and read them, with the marks of the phone's own locale. */

import { LOCALES, _ } from "./language.js";

const MOST = 1_000_000;
const DIGITS = { maximumFractionDigits: 3, numberingSystem: "latn" };
const FIGURES = new Intl.NumberFormat(LOCALES, DIGITS);

export const DECIMAL_MARK = FIGURES.format(0.5).includes(",") ? "," : ".";

/**
 * A point or a comma marks the decimals, and never the thousands.
 *
 * @throws {RangeError} With words for the driver.
 */
export function parseAmount(typed) {
  const text = typed.replace(/\s/g, "");
  if (!/^(\d+[.,]?\d*|[.,]\d+)$/.test(text)) throw new RangeError(_("Type a number, such as 80."));
  const amount = Number(text.replace(",", "."));
  // Guessing between 1,200 and 1.2 could be wrong a thousandfold.
  if (/^[1-9]\d{0,2}[.,]\d{3}$/.test(text) && !text.includes(DECIMAL_MARK)) {
    const readings = { large: text.replace(/[.,]/, ""), small: asTyped(amount) };
    throw new RangeError(_("Type %(large)s or %(small)s.", readings));
  }
  return withinBounds(amount);
}

export function withinBounds(amount) {
  if (amount > MOST) throw new RangeError(_("The most is %(most)s.", { most: figure(MOST) }));
  return amount;
}

export function asTyped(amount) {
  return String(Number(amount.toFixed(3))).replace(".", DECIMAL_MARK);
}

export function figure(amount) {
  return FIGURES.format(amount);
}

/** An estimate, to two digits, so that it does not pass for a measurement. */
export function roughly(amount) {
  return Number(amount.toPrecision(2));
}

/** 100% means that the request was met in full, and 0% that nothing was given. */
export function percent(rate) {
  const whole = Math.round(rate * 100);
  return `${rate > 0 && rate < 1 ? Math.min(Math.max(whole, 1), 99) : whole}%`;
}
