/** Runs replan.js for adviser.js, away from the screen's thread. */

import { replan } from "./replan.js";

addEventListener("message", ({ data }) => postMessage(replan(data.table, data.question)));
postMessage("loaded");
