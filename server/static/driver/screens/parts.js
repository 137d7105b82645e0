/** Pieces that several screens share. */

import { figure } from "../amounts.js";
import { dayName } from "../calendar.js";
import { button, go, h, opener } from "../dom.js";
import { _, language, languages, listed, ngettext, switchTo } from "../language.js";

/** A screen: a sheet that scrolls, over buttons that stay under the thumb. */
export function screen(sheet, ...dock) {
  const isDocked = dock.some(Boolean);
  return h("div.screen", h("div.sheet", { tabindex: 0 }, sheet), isDocked && h("div.dock", dock));
}

export function heading(eyebrow, title) {
  return h("hgroup", h("p.eyebrow.spare", eyebrow), h("h1", { tabindex: -1 }, title));
}

export function section(title, list, rows) {
  return rows.length > 0 && h("section", h("h2", title), h(list, rows));
}

/** @param {[Node | string, () => Node][]} choices Each one's words, and the screen it leads to. */
export function choiceScreen(above, question, choices, ...dock) {
  const buttons = choices.map(([words, next]) => opener("", words, next));
  return screen([above, h("h2", question), h("div.choices", buttons)], ...dock);
}

/** The screen for one of these categories, after asking which if there are several. */
export function inCategory(above, categories, next) {
  if (categories.length === 1) return next(categories[0]);
  const choices = categories.map((category) => [category, () => next(category)]);
  return choiceScreen(above, _("Which food?"), choices);
}

/** A second look at an amount that may be a slip of the thumb. */
export function doubtScreen({ run, above, question, amount, because, accept, retype }) {
  const doubt = h(
    "section.verdict.doubt",
    { id: "verdict" },
    h("h2", question),
    bigAmount(amount, run.table.unit),
    h("p.why", because),
  );
  return screen(
    [above, doubt],
    button("", _("Yes, it is right"), accept),
    opener(".primary", _("No, type it again"), retype),
  );
}

/** Nobody should record today's stops on yesterday's run without knowing. */
export function otherDayNotice({ phone, run }) {
  const day = dayName(run.date);
  return run.date !== phone.today && h("p.notice", _("This is the run of %(day)s.", { day }));
}

export function bigAmount(amount, unit) {
  const digits = figure(amount);
  return h(digits.length > 4 ? "p.amount.long" : "p.amount", h("b", digits), ` ${unit}`);
}

/** An increment of 1 or less is a scale's precision, and not a case. */
export function caseSize({ table }) {
  return table.increment > 1 ? table.increment : undefined;
}

/** "5 cases", for an amount that is a whole number of them. */
export function inCases(run, amount) {
  const cases = Number((amount / caseSize(run)).toFixed(6));
  return cases > 0 && Number.isInteger(cases) && ngettext("%(num)s case", "%(num)s cases", cases);
}

/** What the truck holds, in each category. */
export function load(run, title) {
  const isSeveral = run.cargo.size > 1;
  const part = ([category, { supply }]) =>
    h("li", bigAmount(supply, run.table.unit), isSeveral && h("span", ` ${category}`));
  return h("section.load", h("h2", title), h("ul", [...run.cargo].map(part)));
}

/** @param {[string, string][]} rows Each a term and its value. Rows that are false are left out. */
export function facts(rows) {
  const row = ([term, value]) => h("div", h("dt", term), h("dd", value));
  return h("dl.facts", rows.filter(Boolean).map(row));
}

/** An event in a few words, or several that differ only in category and amount. */
export function describe(run, ...events) {
  const [{ kind, agency, donor }] = events;
  const amounts = events.map(({ amount = 0, category }) => run.weight(amount, category));
  const { name } = run.place(
    agency ? { kind: "agency", id: agency } : { kind: "donor", id: donor },
  );
  const values = { name, amount: listed(amounts) };
  if (kind === "pickup" && donor) return _("Picked up %(amount)s from %(name)s", values);
  return {
    pickup: _("Picked up %(amount)s", values),
    delivery: _("Gave %(amount)s to %(name)s", values),
    skip: _("Skipped %(name)s", values),
    loss: _("Lost %(amount)s", values),
    void: _("Undid an entry"),
    finish: _("Finished the run"),
  }[kind];
}

/** The id makes a redraw see that this button undoes another event than the last one did. */
export function undoButton(words, { id }, undo) {
  const label = _("Undo: %(entry)s", { entry: words });
  return button("", _("Undo"), undo, { "aria-label": label, "data-event": id });
}

/** The driver's last step, and the way to take it back. */
export function undoStrip({ phone, run }) {
  const step = run.lastStep;
  if (step.length === 0) return null;
  const [first] = step;
  const words = describe(run, ...step);
  const undo = async () => {
    await phone.undo(run, ...step);
    if (first.top_up) go(run.onward);
    else go(first.agency ? run.link("stop", first.agency) : run.link());
  };
  return h("div.undo", h("span", words), undoButton(words, first, undo));
}

/** Each other language, under its own name. */
export function languageSwitch() {
  const others = Object.entries(languages).filter(([code]) => code !== language());
  return others.map(([code, { name }]) => {
    const speak = () => {
      switchTo(code);
      go(location.hash || "#/");
    };
    return button(".plain", name, speak, { lang: code });
  });
}
