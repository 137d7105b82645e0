/** The bar over every screen: the way back, what is unsent, and when the routes were updated. */

import { age } from "./calendar.js";
import { h } from "./dom.js";
import { _, ngettext } from "./language.js";

const STALE_MS = 24 * 3_600_000;

/** @param {{href: string, label: string}} [back] */
export function statusBar({ phone, sync, run }, back) {
  const name = back && _("Back to %(screen)s", { screen: back.label });
  const corner = back
    ? h("a.back", { href: back.href, "aria-label": name }, h("span", back.label))
    : h(
        "span.brand",
        h("img", { src: "/driver/app/icon.svg", alt: "" }),
        h("span.spare", "Fairstop"),
      );
  if (!phone.account) return h("div.bar", corner);

  const [tone, words] = standing(phone, sync);
  const status = h(`a.status.${tone}`, { href: "#/sending" }, h("strong", words));
  status.append(freshness(run ? [run.route] : phone.routes, "small.spare"));
  return h("div.bar", corner, status);
}

export function freshness(routes, selector) {
  const checks = routes.map((route) => route.checked).filter(Boolean);
  if (checks.length === 0) return h(selector, _("No routes yet"));
  const oldest = Date.now() - Math.min(...checks);
  const words = _("Updated %(when)s", { when: age(oldest) });
  return h(oldest > STALE_MS ? `${selector}.stale` : selector, words);
}

/** Where large text leaves room for only half of the words, the `.spare` half goes. */
function standing({ unsent, rejected }, { state, isOffline, refused }) {
  const waiting =
    unsent.length > 0 ? _("%(count)s unsent", { count: unsent.length }) : _("All sent");
  const bad = (words) => ["bad", [words, unsent.length > 0 && h("span.spare", ` · ${waiting}`)]];
  if (state === "signed-out") return bad(_("Signed out"));
  if (rejected.length > 0) {
    return bad(ngettext("%(num)s rejected", "%(num)s rejected", rejected.length));
  }
  if (refused.size > 0) return bad(_("Refused"));
  if (state === "failing") return bad(_("Cannot send"));
  if (state !== "unreachable") return [unsent.length > 0 ? "waiting" : "good", waiting];
  return ["waiting", [h("span.spare", isOffline ? _("Offline") : _("No answer"), " · "), waiting]];
}
