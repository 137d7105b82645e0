/** Putting the app on an iPhone's Home Screen, where it starts empty and needs the link again. */

import { button, h } from "../dom.js";
import { _ } from "../language.js";
import { heading, screen } from "./parts.js";

export function installScreen({ phone }) {
  const link = `${location.origin}/driver#token=${phone.account.token}`;
  const result = h("p.detail", { role: "status" });

  async function copy() {
    try {
      await navigator.clipboard.writeText(link);
      result.replaceChildren(_("Copied."));
    } catch {
      const label = _("Copy it from here");
      result.replaceChildren(
        h("label.stacked", label, h("input.text", { value: link, readonly: true })),
      );
    }
  }

  return screen(
    [
      heading(_("This phone"), _("Put it on your Home Screen")),
      h(
        "p.lead",
        _("In Safari, the app and its unsent entries are erased after seven days unused."),
      ),
      phone.unsent.length > 0 &&
        h("p.notice", _("Send your entries first. They do not move over.")),
      h(
        "ol.steps",
        h("li", button(".primary", _("Copy the link"), copy), result),
        h("li", h("p", _("Tap Share, then Add to Home Screen."))),
        h("li", h("p", _("Open Fairstop from there, and tap Paste the link."))),
      ),
    ],
    h("a.button", { href: "#/" }, _("Go to my routes")),
  );
}
