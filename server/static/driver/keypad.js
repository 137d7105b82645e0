/** A screen that asks for one amount, with keys under the thumb that never need summoning. */

import { DECIMAL_MARK, asTyped, parseAmount } from "./amounts.js";
import { h, whileDisabled } from "./dom.js";

const ERASE = "⌫";
const KEYS = [..."123456789", DECIMAL_MARK, "0", ERASE];
const KEY_NAMES = { [ERASE]: "Erase", [DECIMAL_MARK]: "Decimal mark" };
const LONGEST = 10;

/**
 * @param {object} options
 * @param {Node[]} options.above What stands over the field, the heading included.
 * @param {string | (string | Node)[]} options.label
 * @param {string} options.unit
 * @param {number} [options.suggested] Shown at first, and replaced by the first key.
 * @param {string} options.action The words on the main button.
 * @param {Node} [options.beside] A lesser button.
 * @param {(amount: number) => unknown} options.onAmount
 */
export function amountScreen({ above, label, unit, suggested, action, beside, onAmount }) {
  const fault = h("p.fault", { id: "fault", role: "alert" });
  const echo = h("output.spoken"); // focus stays on the keys, so the field itself is not read out
  const submit = h("button.primary", action);
  const field = h("input", {
    id: "amount",
    inputmode: "decimal",
    autocomplete: "off",
    maxlength: LONGEST,
    value: suggested !== undefined && asTyped(suggested),
    class: suggested !== undefined && "suggested",
    "aria-describedby": "fault",
    onfocus: () => field.select(),
    oninput: () => edited(field.value),
  });

  function edited(text) {
    if (field.value !== text) field.value = text;
    field.classList.remove("suggested");
    fault.textContent = "";
  }

  function press(key) {
    const text = field.classList.contains("suggested") ? "" : field.value;
    edited(key === ERASE ? text.slice(0, -1) : (text + key).slice(0, LONGEST));
    echo.textContent = field.value;
  }

  function onsubmit(event) {
    event.preventDefault();
    let amount;
    try {
      amount = parseAmount(field.value);
    } catch (error) {
      fault.textContent = error.message;
      return;
    }
    whileDisabled(submit, () => onAmount(amount));
  }

  // Someone with a real keyboard can type without first finding the field.
  const onkeydown = ({ key }) => /^[\d.,]$/.test(key) && field.focus();
  const keyFor = (key) =>
    h("button", { type: "button", "aria-label": KEY_NAMES[key], onclick: () => press(key) }, key);

  return h(
    "form.screen",
    { onsubmit, onkeydown },
    h("div.sheet", { tabindex: 0 }, above),
    h(
      "div.dock",
      h("div.field", h("label", { for: "amount" }, label), field, h("span", unit)),
      fault,
      echo,
      h("div.keys", { role: "group", "aria-label": "Keypad" }, KEYS.map(keyFor)),
      h("div.actions", beside, submit),
    ),
  );
}
