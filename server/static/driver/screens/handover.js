/** The advice: one large number for each category, to confirm or to change. */

import { count, percent } from "../amounts.js";
import { button, h, show } from "../dom.js";
import { fillRate, total } from "../fold.js";
import { amountScreen } from "../keypad.js";
import { _ } from "../language.js";
import { bigAmount, screen } from "./parts.js";

const MOST_IN_VIEW = 2;
const SOURCES = {
  replanned: "Planned afresh for the stops that remain.",
  formula: "Off the planned order and offline, so this is an estimate (TND).",
};

/** @param {(import("../advice.js").Advice & {amount?: number})[]} advice */
export function handoverScreen(stop, advice) {
  const { run, agency } = stop;
  const lines = advice.map((line) => ({ amount: line.allocation, ...line }));
  const isSeveral = lines.length > 1;
  const open = (selector, words, next, attributes) =>
    button(selector, words, () => show(next()), attributes);
  const change = (line) => {
    const label = { "aria-label": `Change ${isSeveral ? line.category : "amount"}` };
    return open("", "Change", () => changeScreen(stop, lines, line), label);
  };
  const retype = open("", "Retype request", () => stop.ask([...stop.requests.keys()]));
  const confirm = () => stop.leave(...lines.map((line) => delivery(agency, line)));

  const sources = new Set(lines.map((line) => SOURCES[line.source]).filter(Boolean));
  const verdicts = lines.map((line) => verdict(run, line, isSeveral && change(line)));
  const isEmpty = lines.some(({ supply, demand }) => supply === 0 && demand > 0);
  const sheet = [
    stop.heading(),
    [...sources].map((words) => h("p.notice", words)),
    h(isSeveral ? "div.verdicts.several" : "div.verdicts", { id: "verdict" }, verdicts),
    isEmpty && h("a.button", { href: run.link("pickup") }, "Add a pickup"),
    stop.unasked.map((name) => open(".plain", `They also ask for ${name}`, () => stop.ask([name]))),
  ];
  const buttons = [
    h("div.actions", retype, !isSeveral && change(lines[0])),
    button(".primary", _("Handed over"), confirm),
  ];
  // Where the numbers may not all fit, the way to confirm them lies past the last.
  return lines.length > MOST_IN_VIEW ? screen([sheet, buttons]) : screen(sheet, ...buttons);
}

function verdict(run, line, change) {
  const { category, demand, amount, allocation, supply } = line;
  const asked = `${percent(fillRate(line))} of the ${run.weight(demand)} requested`;
  return h(
    "section.verdict",
    h("h2", run.cargo.size > 1 ? `Hand over ${category}` : "Hand over"),
    bigAmount(amount, run.table.unit),
    change,
    h("p.why", why(run, line)),
    demand > 0 && h("meter", { value: fillRate(line), "aria-hidden": "true" }),
    demand > 0 && h("p.detail", asked),
    amount !== allocation && h("p.detail", `The advice was ${run.weight(allocation)}.`),
    amount > demand && h("p.notice", "That is more than they asked for."),
    amount > supply && h("p.notice", `The truck has only ${run.weight(supply)} on record.`),
  );
}

function why(run, { supply, amount, later }) {
  const left = Math.max(total(supply, -amount), 0);
  if (supply === 0) return "The truck is empty";
  if (later > 0) return `Keeps ${run.weight(left)} for ${count(later, "more stop")}`;
  return left > 0 ? `Nobody else to serve: ${run.weight(left)} is left` : "All that is left";
}

function changeScreen(stop, lines, line) {
  const { run } = stop;
  const [asked, advised] = [line.demand, line.allocation].map((it) =>
    run.weight(it, line.category),
  );
  const showing = (changed) => show(handoverScreen(stop, changed));
  return amountScreen({
    above: [stop.heading(), h("p.lead", `They asked for ${asked}. The advice is ${advised}.`)],
    label: "Handing over",
    unit: run.table.unit,
    suggested: line.amount,
    action: "Use this amount",
    beside: button("", "Back", () => showing(lines)),
    onAmount: (amount) => showing(lines.map((it) => (it === line ? { ...it, amount } : it))),
  });
}

function delivery(agency, { category, demand, amount, allocation, version }) {
  const advice = { advised: allocation, policy_version: version };
  return { kind: "delivery", agency, category, demand, amount, ...advice };
}
