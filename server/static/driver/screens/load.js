/** What goes on the truck, and what spoils there. */

import { go, h } from "../dom.js";
import { amountScreen } from "../keypad.js";
import { directions, heading, otherDayNotice } from "./parts.js";

const ELSEWHERE = { name: "Somewhere else" };

export function pickupScreen(context) {
  const { run } = context;
  const donors = [...run.route.donors, ELSEWHERE];
  const likely = likelyPickup(run, donors);
  const donor = () => donors[select.selectedIndex];
  const about = h("div", directions(likely.donor));
  const select = h(
    "select.text",
    { "aria-label": "Donor", onchange: () => about.replaceChildren(directions(donor())) },
    donors.map((it) => h("option", { selected: it === likely.donor }, it.name)),
  );
  return loadScreen(context, {
    title: "Pickup",
    label: "Picked up",
    action: "Add to the truck",
    categories: run.categories,
    category: likely.category,
    first: donors.length > 1 && select,
    last: about,
    fields: () => ({ kind: "pickup", donor: donor().id }),
  });
}

export function lossScreen(context) {
  const categories = [...context.run.cargo.keys()];
  return loadScreen(context, {
    title: "Spoilage",
    label: "Spoiled or lost",
    action: "Take off the truck",
    categories,
    category: categories[0],
    fields: () => ({ kind: "loss" }),
  });
}

/** The next category at the donor where the driver stands, or else the next donor. */
function likelyPickup({ standing, categories }, donors) {
  const last = standing.at(-1);
  const here = last?.kind === "pickup" && donors.find(({ id }) => id === last.donor);
  const category = here && categories[categories.indexOf(last.category) + 1];
  if (category) return { donor: here, category };
  const isDone = ({ id }) => standing.some(({ kind, donor }) => kind === "pickup" && donor === id);
  return { donor: donors.find((donor) => !isDone(donor)) ?? ELSEWHERE, category: categories[0] };
}

function loadScreen(context, { title, label, action, categories, category, first, last, fields }) {
  const { phone, run } = context;
  const isSeveral = categories.length > 1;
  const chosen = h("b", category);
  const chip = (name) => {
    const onchange = () => (chosen.textContent = category = name);
    const input = { type: "radio", name: "category", checked: name === category, onchange };
    return h("label.chip", h("input", input), name);
  };
  const chips = h(
    "div.chips",
    { role: "radiogroup", "aria-label": "Category" },
    categories.map(chip),
  );
  return amountScreen({
    above: [
      heading(run.route.name, title),
      otherDayNotice(context),
      first,
      isSeveral && chips,
      last,
    ],
    label: isSeveral ? [`${label} `, chosen] : label,
    unit: run.table.unit,
    action,
    async onAmount(amount) {
      await phone.record(run, { ...fields(), category, amount });
      go(run.link());
    },
  });
}
