// The plan page: a stop is moved in a dialog, or dragged in the lists or on the map. The server
// works out every figure, and this shows which of them changed.

import { dragInLists, dropOnAnotherStop } from "./dragging.js";
import { L, drawingOf, drawRoutes, openMap } from "./map.js";
import { cardOf, nameOf, placeOf, rowOf, rows, tripOf } from "./trips.js";

const headline = () =>
  ["[data-driving]", "[data-worst]"].map((each) => document.querySelector(each)?.textContent ?? "–");
const button = (textContent, onclick) =>
  Object.assign(document.createElement("button"), { textContent, onclick });

export async function runPlan(element) {
  const page = element.closest(".planner");
  const dialog = page.querySelector("dialog");
  const map = await openMap(element, drawingOf(element));
  let layers;

  function draw(drawing) {
    layers?.remove();
    layers = drawRoutes(map, drawing, { draggable: !!dialog && !L.Browser.mobile });
    layers.eachLayer((layer) => {
      const { stop, trip } = layer.options;
      if (!stop) return;
      layer.on("mouseover", () => highlight(trip)).on("mouseout", () => highlight());
      layer.on("click", () => (dialog ? openDialog(dialog, stop) : rowOf(stop).scrollIntoView()));
      dropOnAnotherStop(map, layers, layer, move);
    });
  }

  function highlight(trip) {
    layers.eachLayer((layer) => {
      const isOther = trip !== undefined && layer.options.trip !== trip;
      layer.getElement().classList.toggle("faded", isOther);
    });
  }

  const move = dialog && mover(dialog, page.querySelector(".toast"), draw);
  draw(drawingOf(element));
  for (const type of ["pointerover", "focusin"]) {
    page.addEventListener(type, ({ target }) => element.contains(target) || highlight(tripOf(target)));
  }
  page.addEventListener("pointerleave", () => highlight());
  if (dialog) {
    runDialog(page, dialog, move);
    dragInLists(page, move);
  }
}

/** Returns `move(stop, {trip, position, pinned})`. With no position, the server finds the best. */
function mover(dialog, toast, draw) {
  const form = dialog.querySelector("form");
  let latest = Promise.resolve();

  async function send(stop, to) {
    const [name, from] = [nameOf(rowOf(stop)), placeOf(stop)];
    const before = headline();
    const body = new FormData(form);
    const { trip, position = "", pinned = from.pinned } = to;
    Object.entries({ stop, trip, position, pinned: pinned ? "on" : "" }).forEach((field) =>
      body.set(...field),
    );
    let reply = await fetchPage(form.action, { method: "POST", body });
    const refusal = reply.ok ? null : reply.page.querySelector("main p").textContent;
    if (refusal) reply = await fetchPage(location.href);
    const map = reply.page.querySelector(".map");
    if (!map || !reply.page.querySelector("dialog")) return location.reload(); // signed out, or applied
    swapIn(reply.page);
    draw(drawingOf(map));
    rowOf(stop)?.querySelector("[data-move]")?.focus({ preventScroll: true });
    if (refusal) return say(`Nothing was moved. ${refusal}`);
    const card = trip ? cardOf(trip) : null;
    const [driving, worst] = headline().map((now, at) =>
      now === before[at] ? `still ${now}` : `${before[at]} → ${now}`,
    );
    say(
      `${name} is on ${card?.querySelector("h2").textContent ?? "no route"}. Driving: ${driving}. ` +
        `Worst route: ${worst}. ${card?.querySelector(".notice")?.textContent ?? ""}`,
      button("Put it back", () => move(stop, from)),
    );
  }

  function say(text, ...buttons) {
    toast.replaceChildren(text, ...buttons, button("Close", () => toast.replaceChildren()));
  }

  // Moves take turns, because each carries the revision that the one before it made.
  function move(stop, to) {
    latest = latest
      .then(() => send(stop, to))
      .catch(() => say("The server did not answer. Reload to see the plan."));
  }
  return move;
}

async function fetchPage(url, request) {
  const response = await fetch(url, request);
  return { ok: response.ok, page: new DOMParser().parseFromString(await response.text(), "text/html") };
}

function swapIn(fresh) {
  const figures = () => [...document.querySelectorAll("[data-figure]")];
  const before = new Map(figures().map((each) => [each.dataset.figure, each.textContent]));
  for (const part of document.querySelectorAll("[data-swap]")) {
    part.replaceWith(fresh.querySelector(`[data-swap="${part.dataset.swap}"]`));
  }
  for (const figure of figures()) {
    const old = before.get(figure.dataset.figure);
    if (old !== undefined && old !== figure.textContent) figure.title = `Was ${old}`;
  }
}

function runDialog(page, dialog, move) {
  const form = dialog.querySelector("form");
  page.addEventListener("click", ({ target }) => {
    if (target.closest("[data-move]")) openDialog(dialog, target.closest("li").dataset.stop);
    if (target.closest("[data-close]")) dialog.close();
  });
  form.addEventListener("change", ({ target }) => target.name === "trip" && offerPlaces(form));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    event.stopPropagation(); // the guard against double clicks would hold up the next move
    const { stop, trip, position, pinned } = form.elements;
    dialog.close();
    move(stop.value, { trip: trip.value, position: position.value, pinned: pinned.checked });
  });
}

function openDialog(dialog, stop) {
  const form = dialog.querySelector("form");
  const { trip, position, pinned } = placeOf(stop);
  dialog.querySelector("h2").textContent = `Move ${nameOf(rowOf(stop))}`;
  form.elements.stop.value = stop;
  form.elements.trip.value = trip;
  form.elements.pinned.checked = pinned;
  offerPlaces(form);
  form.elements.position.value = trip ? position : "";
  dialog.showModal();
}

function offerPlaces(form) {
  const { stop, trip, position } = form.elements;
  const card = trip.value && cardOf(trip.value);
  const others = card ? rows(card).filter((row) => row.dataset.stop !== stop.value) : [];
  const places = card ? ["First", ...others.map((row) => `After ${nameOf(row)}`)] : [];
  position.replaceChildren(position.options[0], ...places.map((text, at) => new Option(text, at)));
  position.value = "";
}
