/** Why a stop is skipped. It decides whether the agency counts as having gone without. */

import { button, h, opener } from "../dom.js";
import { _ } from "../language.js";
import { screen } from "./parts.js";
import { textField } from "./proof.js";

export function reasons() {
  return {
    closed: _("Closed"),
    needs_nothing: _("Needs nothing"),
    ran_out: _("Food ran out"),
    no_time: _("No time"),
  };
}

export function skipScreen(stop, back) {
  const [noteField, note] = textField(_("Note, if you like"), "note");
  const skip = (reason) => () =>
    stop.leave({ kind: "skip", agency: stop.agency, reason, note: note.value.trim() || undefined });
  const choices = Object.entries(reasons()).map(([reason, words]) =>
    button("", words, skip(reason)),
  );
  return screen(
    [
      stop.heading(),
      h("h2", _("Why skip it?")),
      h("div.choices", choices, button("", _("Another reason"), skip(undefined))),
      noteField,
    ],
    opener("", _("Back"), back),
  );
}
