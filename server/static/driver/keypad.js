/** A screen that asks for one amount, with keys under the thumb that never need summoning. */

import { DECIMAL_MARK, asTyped, parseAmount, withinBounds } from "./amounts.js";
import { button, h, whileDisabled } from "./dom.js";
import { total } from "./fold.js";
import { _ } from "./language.js";
import { caseSize } from "./screens/parts.js";

const ERASE = "⌫";
const KEYS = [..."123456789", DECIMAL_MARK, "0", ERASE];
const LONGEST = 10;

/**
 * @param {object} options
 * @param {import("./run.js").Run} options.run
 * @param {Node[]} options.above What stands over the field, the heading included.
 * @param {Node} [options.more] The way to what does not fit there.
 * @param {string} options.label
 * @param {string} [options.category] Named in the label, if the route has several.
 * @param {number} [options.suggested] Shown at first, and replaced by the first key.
 * @param {string} options.action The words on the main button.
 * @param {Node} [options.beside] A lesser button.
 * @param {(amount: number) => unknown} options.onAmount
 */
export function amountScreen(options) {
  const { run, above, more, label, category, suggested, action, beside, onAmount } = options;
  const field = new AmountField(run, suggested);
  const echo = h("output.spoken"); // focus stays on the keys, so the field itself is not read out
  const submit = h("button.primary", action);

  function onsubmit(event) {
    event.preventDefault();
    let amount;
    try {
      amount = field.read();
    } catch (error) {
      field.fault.textContent = error.message;
      return;
    }
    whileDisabled(submit, () => onAmount(amount));
  }

  // Someone with a real keyboard can type without first finding the field.
  const onkeydown = ({ key }) => /^[\d.,]$/.test(key) && field.input.focus();
  const names = { [ERASE]: _("Erase"), [DECIMAL_MARK]: _("Decimal mark") };
  const keyFor = (key) => {
    const onclick = () => (echo.textContent = field.press(key));
    return h("button", { type: "button", "aria-label": names[key], onclick }, key);
  };
  const named = category && run.cargo.size > 1 && [" ", h("b", category)];
  const words = h("label", { for: "amount" }, h("span", label), named, field.weight);
  return h(
    "form.screen",
    { onsubmit, onkeydown },
    h("div.sheet", { tabindex: 0 }, above),
    more,
    h(
      "div.dock",
      h("div.field", words, field.input, field.unit),
      field.fault,
      echo,
      h("div.keys", { role: "group", "aria-label": _("Keypad") }, KEYS.map(keyFor)),
      h("div.actions", beside, submit),
    ),
  );
}

/** Typed by weight or, where the route has cases, in those. The route remembers which. */
class AmountField {
  fault = h("p.fault", { id: "fault", role: "alert" });
  weight = h("small");
  #run;
  #suggested;

  constructor(run, suggested) {
    this.#run = run;
    this.#suggested = suggested;
    this.input = h("input", {
      id: "amount",
      inputmode: "decimal",
      autocomplete: "off",
      maxlength: LONGEST,
      "aria-describedby": "fault",
      onfocus: () => this.input.select(),
      oninput: () => this.#edited(),
    });
    this.unit = caseSize(run) ? button(".unit", "", () => this.#switchUnit()) : h("span.unit");
    this.#draw();
  }

  /** @throws {RangeError} With words for the driver. */
  read() {
    const typed = () => parseAmount(this.input.value);
    return this.#suggested ?? (this.#inCases ? this.#weighed(typed()) : typed());
  }

  press(key) {
    const text = this.#suggested === undefined ? this.input.value : "";
    this.input.value = key === ERASE ? text.slice(0, -1) : (text + key).slice(0, LONGEST);
    this.#edited();
    return this.input.value;
  }

  get #key() {
    return `fairstop-cases/${this.#run.route.id}`;
  }

  get #inCases() {
    return Boolean(caseSize(this.#run) && localStorage.getItem(this.#key));
  }

  #weighed(cases) {
    return withinBounds(total(cases * caseSize(this.#run)));
  }

  #switchUnit() {
    localStorage.setItem(this.#key, this.#inCases ? "" : "yes");
    this.#draw();
  }

  #edited() {
    this.#suggested = undefined;
    this.fault.textContent = "";
    this.#draw();
  }

  #draw() {
    const [run, inCases, isSuggested] = [this.#run, this.#inCases, this.#suggested !== undefined];
    if (isSuggested) this.input.value = asTyped(this.#suggested / (inCases ? caseSize(run) : 1));
    this.input.classList.toggle("suggested", isSuggested);
    this.input.classList.toggle("long", this.input.value.length > 4);
    this.unit.textContent = inCases ? _("cases") : run.table.unit;
    if (caseSize(run)) this.unit.title = _("Switch between cases and weight");
    try {
      this.weight.textContent = inCases ? ` = ${run.weight(this.read())}` : "";
    } catch {
      this.weight.textContent = ` × ${run.weight(caseSize(run))}`;
    }
  }
}
