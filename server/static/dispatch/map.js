// Draws what server/dispatch/maps.py describes. With no tiles, towns' names and a scale show the way.

import * as L from "/static/leaflet/leaflet-src.esm.js";

const CREDIT = '© <a href="https://www.openstreetmap.org/copyright">OpenStreetMap</a> contributors';
const WHOLE_COUNTRY = [
  [25, -125],
  [49, -67],
];
const CLOSEST_FIRST_ZOOM = 13;

export { L };

export const drawingOf = (element) => JSON.parse(element.dataset.drawing);

export async function showRoute(element) {
  const drawing = drawingOf(element);
  drawRoutes(await openMap(element, drawing), drawing);
}

/** A map that has all of the drawing in view. */
export async function openMap(element, drawing) {
  await loadStyles();
  const map = L.map(element, {
    zoomSnap: 0.25,
    // A wheel or one finger scrolls the page. Two fingers move the map.
    scrollWheelZoom: false,
    dragging: !L.Browser.mobile,
  });
  map.attributionControl.setPrefix(false);
  L.control.scale().addTo(map);
  const places = placesIn(drawing);
  const points = [drawing.pin, drawing.depot, ...places.map(({ at }) => at)].filter(Boolean);
  const view = { padding: [32, 32], maxZoom: CLOSEST_FIRST_ZOOM };
  map.fitBounds(points.length ? points : WHOLE_COUNTRY, view);
  if (drawing.tiles) {
    // The site sends no Referer by default, and OpenStreetMap serves no tile without one.
    const options = { attribution: CREDIT, referrerPolicy: "origin", maxZoom: 19 };
    L.tileLayer(drawing.tiles, options)
      .once("tileload", () => element.classList.add("tiled"))
      .addTo(map);
  }
  writeNames(map, places, points, drawing.depot);
  return map;
}

/** Returns the layers, each with the `trip` that it belongs to and, on a marker, its `stop`. */
export function drawRoutes(map, drawing, markerOptions = {}) {
  const layers = L.layerGroup().addTo(map);

  function addStop(place, route) {
    const kind = place.stop.split(".")[0];
    const classes = `${kind} ${route.colour} ${place.rough ? "rough" : ""}`;
    const options = { icon: icon(classes, place.mark ?? route.mark), keyboard: false };
    L.marker(place.at, { ...options, ...markerOptions, trip: route.id, stop: place.stop })
      .bindTooltip(asText([place.name, place.town].filter(Boolean).join(", ")), { offset: [10, 0] })
      .addTo(layers);
  }

  for (const route of drawing.routes) {
    const points = route.stops.map(({ at }) => at);
    const options = { interactive: false, trip: route.id };
    const addLine = (through, kind) =>
      L.polyline(through, { ...options, className: `${kind} ${route.colour}` }).addTo(layers);
    // Every route leaves the depot, and so those legs are faint, or they would hide the rest.
    if (drawing.depot && points.length) addLine([points.at(-1), drawing.depot, points[0]], "approach");
    addLine(points, "leg");
    route.stops.forEach((place) => addStop(place, route));
  }
  drawing.loose?.forEach((place) => addStop(place, { id: "", colour: "loose", mark: "!" }));
  return layers;
}

export function icon(classes, text = "") {
  return L.divIcon({ className: `marker ${classes}`, html: asText(text), iconSize: null });
}

/** Leaflet takes a string for HTML, and names are users' text. */
function asText(text) {
  return Object.assign(document.createElement("span"), { textContent: text });
}

function placesIn({ routes = [], loose = [], landmarks = [] }) {
  return [...routes.flatMap(({ stops }) => stops), ...loose, ...landmarks];
}

/** Flag the depot, and name each town by its most central stop wherever that covers nothing. */
function writeNames(map, places, points, depot) {
  const towns = new Map();
  for (const { town, at } of places.filter((place) => place.town)) {
    towns.set(town, [...(towns.get(town) ?? []), at]);
  }
  const names = L.layerGroup().addTo(map);
  const add = (at, icon) =>
    L.marker(at, { icon, keyboard: false, interactive: false, zIndexOffset: -1000 }).addTo(names);
  const box = (centre, width, height) =>
    L.bounds(centre.subtract([width / 2, height / 2]), centre.add([width / 2, height / 2]));

  function write() {
    names.clearLayers();
    const view = map.getPixelBounds();
    const taken = points.map((at) => box(map.project(at), 20, 20));
    if (depot) {
      // The depot's flag flies to the side on which fewer stops would hide it.
      const [right, left] = [23, -23].map((by) => box(map.project(depot).add([by, -22]), 46, 20));
      const crowd = (flag) => taken.filter((other) => other.overlaps(flag)).length;
      const fliesLeft = crowd(left) < crowd(right);
      taken.push(fliesLeft ? left : right);
      add(depot, icon(`depot ${fliesLeft ? "left" : ""}`, "Depot"));
    }
    const isFree = (label) => view.contains(label) && !taken.some((other) => other.overlaps(label));
    for (const [town, stops] of [...towns].sort((a, b) => b[1].length - a[1].length)) {
      const width = 6.5 * town.length;
      const middle = L.latLngBounds(stops).getCenter();
      const aside = width / 2 + 13;
      const sides = [[0, 19], [0, -19], [aside, 0], [-aside, 0]];
      const label = stops
        .sort((a, b) => middle.distanceTo(a) - middle.distanceTo(b))
        .flatMap((at) => sides.map((side) => box(map.project(at).add(side), width, 14)))
        .find(isFree);
      if (!label) continue;
      taken.push(label);
      add(map.unproject(label.getCenter()), icon("town", town));
    }
  }

  map.on("moveend", write);
  write();
}

/** Leaflet measures the page as it starts, so its styles must be there first. */
function loadStyles() {
  const link = Object.assign(document.createElement("link"), {
    rel: "stylesheet",
    href: "/static/leaflet/leaflet.css",
  });
  document.head.prepend(link);
  return new Promise((resume) => (link.onload = link.onerror = resume));
}
