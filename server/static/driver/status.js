/** The bar over every screen: the way back, what is unsent, and how old the table is. */

import { count } from "./amounts.js";
import { age } from "./calendar.js";
import { h } from "./dom.js";

const STALE_MS = 24 * 3_600_000;

/** @param {{href: string, label: string}} [back] */
export function statusBar({ phone, sync, run }, back) {
  const corner = back
    ? h("a.back", { href: back.href, "aria-label": `Back to ${back.label}` }, back.label)
    : h("span.brand", h("img", { src: "/static/driver/icon.svg", alt: "" }), "Fairstop");
  if (!phone.account) return h("div.bar", corner);

  const checks = (run ? [run.route] : phone.routes).map((route) => route.checked).filter(Boolean);
  const oldest = checks.length > 0 ? Date.now() - Math.min(...checks) : undefined;
  const [tone, words] = standing(phone, sync);
  return h(
    "div.bar",
    corner,
    h(
      `a.status.${tone}`,
      { href: "#/sending" },
      h("strong", words),
      h(
        oldest > STALE_MS ? "small.stale" : "small",
        oldest === undefined ? "No table yet" : `Table checked ${age(oldest)}`,
      ),
    ),
  );
}

function standing({ unsent, rejected }, { state, refused }) {
  const waiting = unsent.length > 0 ? `${unsent.length} unsent` : "All sent";
  if (state === "signed-out") return ["bad", `Signed out · ${waiting}`];
  if (rejected.length > 0) {
    const rest = unsent.length > 0 ? ` · ${waiting}` : "";
    return ["bad", `${count(rejected.length, "entry", "entries")} rejected${rest}`];
  }
  if (refused.size > 0) return ["bad", `Refused · ${waiting}`];
  if (state === "failing") return ["bad", `Sync fault · ${waiting}`];
  if (state === "unreachable") return ["waiting", `Offline · ${waiting}`];
  return [unsent.length > 0 ? "waiting" : "good", waiting];
}
