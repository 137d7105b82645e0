// Moving a stop with the mouse, in the lists or on the map.

import { nameOf, rows, tripOf } from "./trips.js";

const DROP_REACH_PIXELS = 36;

/** A drop on a row goes before or after it. Elsewhere on a route, it goes where it fits best. */
export function dragInLists(page, move) {
  let dragged;
  const clear = () => rows().forEach((row) => delete row.dataset.drop);

  page.addEventListener("dragstart", ({ target, dataTransfer }) => {
    dragged = target.closest?.("li[data-stop]");
    if (dragged) dataTransfer.setData("text/plain", nameOf(dragged));
  });
  page.addEventListener("dragover", (event) => {
    clear();
    if (!dragged || tripOf(event.target) === undefined) return;
    event.preventDefault();
    const row = event.target.closest("ol > li");
    if (row) row.dataset.drop = isInLowerHalf(event, row) ? "after" : "before";
  });
  page.addEventListener("drop", (event) => {
    event.preventDefault();
    const row = event.target.closest("ol > li");
    if (!dragged || row === dragged) return;
    const others = row && rows(row.parentElement).filter((other) => other !== dragged);
    const position = row ? others.indexOf(row) + isInLowerHalf(event, row) : "";
    move(dragged.dataset.stop, { trip: tripOf(event.target), position });
  });
  page.addEventListener("dragend", () => {
    dragged = null;
    clear();
  });
}

function isInLowerHalf({ clientY }, row) {
  const { top, height } = row.getBoundingClientRect();
  return clientY > top + height / 2;
}

/** A marker that is dropped on a stop of another route joins that route. It never leaves its place. */
export function dropOnAnotherStop(map, layers, marker, move) {
  const home = marker.getLatLng();
  marker.on("dragend", () => {
    const dropped = map.project(marker.getLatLng());
    const gap = (other) => map.project(other.getLatLng()).distanceTo(dropped);
    const [nearest] = layers
      .getLayers()
      .filter((other) => other.options.stop && other.options.trip && other !== marker)
      .sort((a, b) => gap(a) - gap(b));
    marker.setLatLng(home);
    if (nearest && gap(nearest) <= DROP_REACH_PIXELS && nearest.options.trip !== marker.options.trip) {
      move(marker.options.stop, { trip: nearest.options.trip });
    }
  });
}
