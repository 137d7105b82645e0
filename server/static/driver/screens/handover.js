/** The advice: one large number for each category, to confirm or to change. */

import { percent } from "../amounts.js";
import { button, h, opener, show } from "../dom.js";
import { fillRate, total } from "../fold.js";
import { amountScreen } from "../keypad.js";
import { _, ngettext } from "../language.js";
import { bigAmount, inCases, inCategory, screen } from "./parts.js";
import { proofOf, proofScreen } from "./proof.js";
import { whyScreen } from "./why.js";

const MOST_IN_VIEW = 3;

/** @param {(import("../advice.js").Advice & {amount?: number})[]} advice */
export function handoverScreen(visit, advice) {
  const { run, proof } = visit;
  const lines = advice.map((line) => ({ amount: line.allocation, ...line }));
  const events = proof.on(lines.map((line) => delivery(visit, line)));
  const categories = lines.map((line) => line.category);
  const back = () => handoverScreen(visit, lines);
  const above = () => visit.heading();
  const change = () => inCategory(above(), categories, (name) => changeScreen(visit, lines, name));
  const prove = () => proofScreen(proof, { above: above(), categories, isDelivery: true, back });
  const noted = [...new Set(events.flatMap(proofOf))].join(" · ");
  const also = (category) =>
    opener(".plain", _("They also ask for %(category)s", { category }), () =>
      visit.ask([category]),
    );
  const awaitsDonor = lines.some(({ outlook }) => outlook.donors > 0);
  const isEmpty = lines.some(({ supply, demand }) => supply === 0 && demand > 0);

  const advised = [above(), lines.length > 1 ? verdicts(run, lines) : verdict(run, lines[0])];
  const rest = [
    cautions(visit, lines).map((words) => h("p.notice", words)),
    awaitsDonor && h("p.detail", _("This counts on a pickup still to come.")),
    noted ? h("p.detail", noted) : null,
    isEmpty && h("a.button", { href: run.link("pickup") }, _("Add pickup")),
    h(
      "div.options",
      opener("", _("Why this much?"), () => whyScreen(visit, lines, back)),
      opener("", _("Change"), change),
      opener("", _("Retype request"), () => visit.ask(categories)),
      opener("", _("Name or note"), prove),
    ),
    visit.unasked.map(also),
  ];
  const confirm = button(".primary", _("Handed over"), () => visit.leave(...events));
  // Where the numbers may not all fit, the way to confirm them lies past the last.
  if (lines.length > MOST_IN_VIEW) return screen([advised, confirm, rest]);
  const whole = screen([advised, rest], confirm);
  const [sheet] = whole.children;
  sheet.after(button(".more", _("More"), () => sheet.scrollBy(0, sheet.clientHeight * 0.8)));
  return whole;
}

function verdict(run, line) {
  const { category, demand, amount } = line;
  const cases = inCases(run, amount);
  return h(
    "section.verdict",
    { id: "verdict" },
    h("h2", run.cargo.size > 1 ? _("Hand over %(category)s", { category }) : _("Hand over")),
    bigAmount(amount, run.table.unit),
    cases && h("p.cases", cases),
    h("p.why", kept(run, line)),
    demand > 0 && h("meter", { value: fillRate(line), "aria-hidden": "true" }),
    demand > 0 && h("p.detail", ofRequest(run, line)),
  );
}

function verdicts(run, lines) {
  const row = (line) => {
    const cases = inCases(run, line.amount);
    const detail = line.demand > 0 && h("small.spare", ofRequest(run, line));
    return h(
      "li",
      h("p", h("strong", line.category), detail),
      h("div", bigAmount(line.amount, run.table.unit), cases && h("small.spare", cases)),
    );
  };
  return h(
    lines.length > MOST_IN_VIEW ? "section.verdict.several.many" : "section.verdict.several",
    { id: "verdict" },
    h("h2", _("Hand over")),
    h("ul", lines.map(row)),
  );
}

function ofRequest(run, line) {
  const values = { share: percent(fillRate(line)), asked: run.weight(line.demand) };
  return _("%(share)s of the %(asked)s requested", values);
}

function kept(run, { supply, amount, later }) {
  const left = Math.max(total(supply, -amount), 0);
  const values = { left: run.weight(left) };
  if (supply === 0) return _("The truck is empty");
  if (left === 0) return _("All that is left");
  if (later.length === 0) return _("Nobody else to serve: %(left)s is left", values);
  const count = later.length;
  return ngettext(
    "Keeps %(left)s for %(num)s more stop",
    "Keeps %(left)s for %(num)s more stops",
    count,
    values,
  );
}

function cautions({ run, agency }, lines) {
  const ofLine = ({ category, amount, allocation, demand, supply, source }) => {
    const values = { advice: run.weight(allocation, category), load: run.weight(supply, category) };
    return [
      amount !== allocation && _("The advice was %(advice)s.", values),
      amount > demand && _("That is more than they asked for."),
      amount > supply && _("The truck has only %(load)s on record.", values),
      source === "tnd" && _("This is a rough estimate until the app has had signal."),
    ];
  };
  const isServed = run.visits(agency).length > 0;
  const all = [isServed && _("Another phone has recorded this stop."), ...lines.flatMap(ofLine)];
  return [...new Set(all.filter(Boolean))];
}

function changeScreen(visit, lines, category) {
  const { run } = visit;
  const line = lines.find((it) => it.category === category);
  const [asked, advice] = [line.demand, line.allocation].map((it) => run.weight(it, category));
  const lead = _("They asked for %(asked)s. The advice is %(advice)s.", { asked, advice });
  const changed = (amount) => lines.map((it) => (it === line ? { ...it, amount } : it));
  return amountScreen({
    run,
    above: [visit.heading(), h("p.lead", lead)],
    label: _("Handing over"),
    category,
    suggested: line.amount,
    action: _("Use this amount"),
    beside: opener("", _("Back"), () => handoverScreen(visit, lines)),
    onAmount: (amount) => show(handoverScreen(visit, changed(amount))),
  });
}

function delivery({ run, agency }, { category, demand, amount, allocation, source }) {
  const version = source === "table" ? run.table.version : undefined;
  const advice = { advised: allocation, policy_version: version };
  return { kind: "delivery", agency, category, demand, amount, ...advice };
}
