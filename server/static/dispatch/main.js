// The server renders every page. These modules add what a page cannot do by itself.

import { guardForms, offerCopy, signInFromLink } from "./forms.js";
import { keepLive } from "./live.js";
import { runPicker } from "./picker.js";
import { growWhenFilled, previewSchedule } from "./schedule.js";

const behaviours = {
  "[data-sign-in]": signInFromLink,
  "[data-copy]": offerCopy,
  "[data-print]": (button) => button.addEventListener("click", () => print()),
  "#live": keepLive,
  ".picker": runPicker,
  "[data-grows]": growWhenFilled,
  "[data-preview]": previewSchedule,
  // Leaflet is large, so only a page with a map loads it.
  ".map.route": async (map) => (await import("./map.js")).showRoute(map),
  ".map.pinning": async (map) => (await import("./pin.js")).runPin(map),
  ".map.planning": async (map) => (await import("./plan.js")).runPlan(map),
};

guardForms();
for (const [selector, start] of Object.entries(behaviours)) {
  document.querySelectorAll(selector).forEach((element) => start(element));
}
document.documentElement.classList.add("scripted");
