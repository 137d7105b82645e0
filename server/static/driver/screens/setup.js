/** Setting a phone up, from an opened link or a pasted one. */

import { Refusal, Unreachable } from "../api.js";
import { askToLast, needsInstalling } from "../device.js";
import { button, go, h, whileDisabled } from "../dom.js";
import { _, ngettext } from "../language.js";
import { heading, languageSwitch } from "./parts.js";

export function setUpScreen({ phone, sync, token }) {
  const fault = h("p.fault", { id: "fault", role: "alert" });
  const submit = h("button.primary", _("Set up"));
  const field = h("input.text", {
    value: token,
    autocomplete: "off",
    autocapitalize: "none",
    spellcheck: "false",
    "aria-describedby": "fault",
  });

  async function setUp() {
    const secret = field.value.replace(/^.*#token=/s, "").trim();
    if (!/^[!-~]+$/.test(secret)) return _("Paste the whole link that your dispatcher gave you.");
    try {
      await sync.setUp(secret);
    } catch (error) {
      if (error.status === 401) return _("This link does not work. Ask for a new one.");
      if (error instanceof Refusal) return error.message;
      if (error instanceof Unreachable) return _("No answer. Check the signal, and try again.");
      throw error;
    }
    askToLast();
    go(needsInstalling ? "#/install" : "#/");
    return "";
  }

  function onsubmit(event) {
    event?.preventDefault();
    whileDisabled(submit, async () => (fault.textContent = await setUp()));
  }

  // A refusal leaves the field, into which the link can still be pasted by hand.
  async function paste() {
    field.value = await navigator.clipboard.readText().catch(() => field.value);
    onsubmit();
  }

  if (token) onsubmit();
  const count = phone.unsent.length;
  const kept = ngettext("%(num)s unsent entry is kept.", "%(num)s unsent entries are kept.", count);
  return h(
    "form.screen",
    { onsubmit },
    h(
      "div.sheet",
      heading(_("For drivers"), _("Set up this phone")),
      h("p.lead", _("Scan your dispatcher's QR code with the camera, or paste their link here.")),
      count > 0 && h("p.notice", kept),
      h("label.stacked", h("span", _("Set-up link")), field),
      navigator.clipboard?.readText && button("", _("Paste the link"), paste),
      languageSwitch(),
    ),
    h("div.dock", fault, submit),
  );
}
