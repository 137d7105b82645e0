// The server renders every page. These modules add what a page cannot do by itself.

import { guardForms, offerCopy, signInFromLink } from "./forms.js";
import { keepLive } from "./live.js";
import { runPicker } from "./picker.js";
import { growWhenFilled, previewSchedule } from "./schedule.js";

const behaviours = {
  "[data-sign-in]": signInFromLink,
  "[data-copy]": offerCopy,
  "#live": keepLive,
  ".picker": runPicker,
  "[data-grows]": growWhenFilled,
  "[data-preview]": previewSchedule,
};

guardForms();
for (const [selector, start] of Object.entries(behaviours)) {
  document.querySelectorAll(selector).forEach((element) => start(element));
}
document.documentElement.classList.add("scripted");
