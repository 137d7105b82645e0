/** Amounts as drivers type and read them. */

const MOST = 1_000_000;
const FIGURES = new Intl.NumberFormat([], { maximumFractionDigits: 3, numberingSystem: "latn" });

export const DECIMAL_MARK = FIGURES.format(0.5).includes(",") ? "," : ".";

/**
 * A point or a comma marks the decimals.
 *
 * @throws {RangeError} With words for the driver.
 */
export function parseAmount(typed) {
  const text = typed.replace(/\s/g, "");
  if (!/^(\d+[.,]?\d*|[.,]\d+)$/.test(text)) throw new RangeError("Type a number, such as 80.");
  const amount = Number(text.replace(",", "."));
  // Guessing between 1,200 and 1.2 could be wrong a thousandfold.
  if (/^[1-9]\d{0,2}[.,]\d{3}$/.test(text) && !text.includes(DECIMAL_MARK)) {
    throw new RangeError(`Type ${text.replace(/[.,]/, "")} or ${asTyped(amount)}.`);
  }
  if (amount > MOST) throw new RangeError(`The most is ${figure(MOST)}.`);
  return amount;
}

export function asTyped(amount) {
  return String(amount).replace(".", DECIMAL_MARK);
}

export function figure(amount) {
  return FIGURES.format(amount);
}

/** 100% means that the request was met in full, and 0% that nothing was given. */
export function percent(rate) {
  const whole = Math.round(rate * 100);
  return `${rate > 0 && rate < 1 ? Math.min(Math.max(whole, 1), 99) : whole}%`;
}

export function count(number, noun, plural = `${noun}s`) {
  return `${number} ${number === 1 ? noun : plural}`;
}
