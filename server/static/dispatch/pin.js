import { L, drawingOf, icon, openMap } from "./map.js";

const ARROWS = { ArrowUp: [0, -1], ArrowDown: [0, 1], ArrowLeft: [-1, 0], ArrowRight: [1, 0] };
const STEP_PIXELS = 8;

/** Keep a pin and the form's coordinates alike, whichever of the two is changed. */
export async function runPin(element) {
  const drawing = drawingOf(element);
  const field = element.closest("form").elements.coordinates;
  const map = await openMap(element, drawing);
  for (const { at } of drawing.landmarks) {
    L.circleMarker(at, { radius: 3, className: "landmark", interactive: false }).addTo(map);
  }
  const known = typedPoint(field) ?? drawing.pin;
  const pin = L.marker(known ?? map.getCenter(), {
    icon: icon(`pin ${typedPoint(field) ? "" : "rough"}`),
    title: "The pin. Move it with the arrow keys.",
    draggable: true,
    autoPan: true,
  }).addTo(map);
  if (known) map.setView(known, Math.max(map.getZoom(), 11), { animate: false });

  function show(at) {
    pin.setLatLng(at).getElement().classList.remove("rough");
    map.panInside(at, { padding: [40, 40] });
  }

  function place(at) {
    const { lat, lng } = at.wrap();
    field.value = `${lat.toFixed(5)}, ${lng.toFixed(5)}`;
    show(at);
  }

  map.on("click", ({ latlng }) => place(latlng));
  pin.on("dragend", () => place(pin.getLatLng()));
  pin.getElement().addEventListener("keydown", (event) => {
    if (!(event.key in ARROWS)) return;
    event.preventDefault();
    const step = L.point(ARROWS[event.key]).multiplyBy(STEP_PIXELS * (event.shiftKey ? 5 : 1));
    place(map.unproject(map.project(pin.getLatLng()).add(step)));
  });
  field.addEventListener("change", () => typedPoint(field) && show(typedPoint(field)));
}

function typedPoint(field) {
  const degrees = (field.value.replaceAll("−", "-").match(/-?\d+\.?\d*/g) ?? []).map(Number);
  return degrees.length === 2 && Math.abs(degrees[0]) <= 90 ? degrees : undefined;
}
