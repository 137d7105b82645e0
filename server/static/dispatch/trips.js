// Reads the plan page's lists: a card for each trip, with a row for each stop.

export const rows = (within = document) => [...within.querySelectorAll("li[data-stop]")];
export const rowOf = (stop) => rows().find((row) => row.dataset.stop === stop);
export const cardOf = (trip) => document.querySelector(`[data-trip="${CSS.escape(trip)}"]`);
export const tripOf = (element) => element.closest("[data-trip]")?.dataset.trip;
export const nameOf = (row) => row.querySelector("[data-name]").textContent;

export function placeOf(stop) {
  const row = rowOf(stop);
  const position = rows(row.parentElement).indexOf(row);
  return { trip: tripOf(row), position, pinned: "pinned" in row.dataset };
}
