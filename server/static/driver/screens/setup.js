/** Setting a phone up, from an opened link or a pasted one. */

import { count } from "../amounts.js";
import { Refusal, Unreachable } from "../api.js";
import { go, h, whileDisabled } from "../dom.js";
import { heading } from "./parts.js";

export function setUpScreen({ phone, sync, token }) {
  const fault = h("p.fault", { id: "fault", role: "alert" });
  const submit = h("button.primary", "Set up");
  const field = h("input.text", {
    id: "link",
    value: token,
    autocomplete: "off",
    autocapitalize: "none",
    spellcheck: "false",
    "aria-describedby": "fault",
  });

  async function setUp() {
    const secret = field.value.replace(/^.*#token=/s, "").trim();
    if (!/^[!-~]+$/.test(secret)) return "Paste the whole link that your dispatcher gave you.";
    try {
      await sync.setUp(secret);
    } catch (error) {
      if (error instanceof Refusal) return error.message;
      if (error instanceof Unreachable) return "Fairstop is out of reach. Try again with signal.";
      throw error;
    }
    go("#/");
    return "";
  }

  function onsubmit(event) {
    event?.preventDefault();
    whileDisabled(submit, async () => (fault.textContent = await setUp()));
  }

  if (token) onsubmit();
  const waiting = phone.unsent.length;
  return h(
    "form.screen",
    { onsubmit },
    h(
      "div.sheet",
      heading("For drivers", "Set up this phone"),
      h("p.lead", "Scan your dispatcher's QR code with the camera, or paste their link here."),
      waiting > 0 &&
        h("p.notice", `${count(waiting, "unsent entry", "unsent entries")} will be kept.`),
      h("label", { for: "link" }, "Set-up link"),
      field,
      fault,
    ),
    h("div.dock", submit),
  );
}
