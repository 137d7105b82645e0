/** Proof of a delivery or pickup: who received it, its temperature, and a note. All optional. */

import { asTyped, figure } from "../amounts.js";
import { h, show } from "../dom.js";
import { _ } from "../language.js";

const LONGEST = { received_by: 100, note: 500, temperature: 6 };
const BELIEVABLE = { F: [-60, 250], C: [-50, 120] };

/** What the driver has noted at one stop, until it is recorded with the amounts. */
export class Proof {
  received_by = "";
  note = "";
  /** @type {Map<string, number>} By category. */
  temperatures = new Map();

  constructor(run) {
    this.unit = run.table.unit === "lb" ? "F" : "C";
  }

  /** These events with the proof on them. The note goes on the first only, to be read once. */
  on(events) {
    return events.map((event, index) => {
      const temperature = this.temperatures.get(event.category);
      return {
        ...event,
        ...(this.received_by && { received_by: this.received_by }),
        ...(this.note && index === 0 && { note: this.note }),
        ...(temperature !== undefined && { temperature, temperature_unit: this.unit }),
      };
    });
  }
}

/** An event's proof in words. */
export function proofOf({ received_by: name, temperature, temperature_unit: unit, note }) {
  return [
    name && _("Received by %(name)s", { name }),
    temperature !== undefined && `${figure(temperature)}\u00a0°${unit}`,
    note,
  ].filter(Boolean);
}

/** @param {() => Node} options.back Makes the screen to return to. */
export function proofScreen(proof, { above, categories, isDelivery, back }) {
  const [nameField, name] = textField(_("Received by"), "received_by", proof.received_by);
  const [noteField, note] = textField(_("Note"), "note", proof.note);
  const temperatures = categories.map((category) => {
    const label = [_("Temperature"), categories.length > 1 && ` · ${category}`];
    const known = proof.temperatures.get(category);
    return textField(label, "temperature", known === undefined ? "" : asTyped(known));
  });
  const scale = (unit) => {
    const input = h("input", { type: "radio", name: "unit", value: unit });
    input.checked = unit === proof.unit;
    return h("label.chip", input, `°${unit}`);
  };
  const scales = h("div.actions", { role: "radiogroup", "aria-label": _("Temperature") });
  scales.append(scale("F"), scale("C"));
  const fault = h("p.fault", { role: "alert" });

  function onsubmit(event) {
    event.preventDefault();
    const unit = scales.querySelector(":checked").value;
    const [low, high] = BELIEVABLE[unit];
    const typed = temperatures.map(([, input], row) => [categories[row], input.value.trim()]);
    const read = typed.filter(([, text]) => text).map(([key, text]) => [key, degrees(text)]);
    if (!read.every(([, value]) => value >= low && value <= high)) {
      fault.textContent = _("Type a temperature from %(low)s to %(high)s.", { low, high });
      return;
    }
    const texts = { received_by: name.value.trim(), note: note.value.trim() };
    Object.assign(proof, texts, { unit, temperatures: new Map(read) });
    show(back());
  }

  const fields = [isDelivery && nameField, temperatures.map(([field]) => field), scales, noteField];
  return h(
    "form.screen",
    { onsubmit },
    h("div.sheet", above, fields),
    h("div.dock", fault, h("button.primary", _("Done"))),
  );
}

/** @returns {[Node, HTMLInputElement]} The field with its label, and its input. */
export function textField(label, name, value) {
  const input = h("input.text", { value, maxlength: LONGEST[name], autocomplete: "off" });
  return [h("label.stacked", h("span", label), input), input];
}

/** An iPhone's number pad has no minus sign, so a temperature is typed as text. */
function degrees(text) {
  return Number(text.replace(",", ".").replace(/^[−–]/, "-"));
}
