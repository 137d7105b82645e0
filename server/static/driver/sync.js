/** When to talk to the server, and how that last went. It fires "change" after each round. */

import { Refusal, Unreachable, refusalOfOne } from "./api.js";
import { keepRoutes, refresh } from "./download.js";
import { StorageFault } from "./storage.js";
import { resend, upload } from "./upload.js";

const FIRST_RETRY_MS = 1_000;
const QUIET_MS = 60_000; // between downloads, and the longest wait between retries

export class Sync extends EventTarget {
  /** @type {"unknown" | "reached" | "unreachable" | "failing" | "signed-out"} */
  state = "unknown";
  /** Why the server refused a whole run, by its key. The events stay, and are tried again. */
  refused = new Map();

  #phone;
  #timer;
  #failures = 0;
  #downloadDue = 0;
  #rounds = Promise.resolve();
  #queued = false;

  constructor(phone) {
    super();
    this.#phone = phone;
  }

  start() {
    this.#phone.addEventListener("record", () => this.#queueRound());
    for (const name of ["online", "offline"]) {
      addEventListener(name, () => {
        this.dispatchEvent(new Event("change"));
        this.now();
      });
    }
    document.addEventListener("visibilitychange", () => document.hidden || this.now());
    this.now();
  }

  /** Only the phone's own word makes it offline. With signal, it is the server that is silent. */
  get isOffline() {
    return this.state === "unreachable" && !navigator.onLine;
  }

  /** Send and download, however lately that was done. */
  now() {
    this.#failures = 0;
    return this.#queueRound({ afresh: true });
  }

  /** Set the phone up between rounds, so that none mixes two tokens. */
  async setUp(token) {
    const done = this.#rounds.then(() => this.#phone.setUp(token));
    this.#rounds = done.catch(() => {});
    await done;
    this.state = "unknown";
    this.now();
  }

  /** Rounds take turns, and at most one waits. */
  #queueRound({ afresh } = {}) {
    if (afresh) this.#downloadDue = 0;
    if (!this.#queued) this.#rounds = this.#rounds.then(() => this.#round());
    this.#queued = true;
    return this.#rounds;
  }

  async #round() {
    this.#queued = false;
    clearTimeout(this.#timer);
    const settled = await this.#exchange();
    // The jitter keeps a depot's phones from all coming back at once.
    const backOff = FIRST_RETRY_MS * 2 ** this.#failures * (0.75 + Math.random() / 2);
    this.#failures = settled ? 0 : this.#failures + 1;
    const wait = settled ? QUIET_MS : Math.min(backOff, QUIET_MS);
    this.#timer = setTimeout(() => this.#queueRound(), wait);
    this.dispatchEvent(new Event("change"));
  }

  /** @returns {Promise<boolean>} Whether there is nothing to try again. */
  async #exchange() {
    const downloading = Date.now() >= this.#downloadDue;
    if (downloading) this.#downloadDue = Date.now() + QUIET_MS;
    const phone = this.#phone;
    try {
      await phone.load(); // another tab may have recorded something
      if (!phone.account) return true;
      // What the server has lost goes before what is new, so that a run keeps its order.
      const news = downloading ? await refresh(phone).catch(refusalOfOne) : undefined;
      if (news?.runs) await resend(phone, news);
      this.refused = await upload(phone);
      if (news instanceof Refusal) throw news;
      if (news) await keepRoutes(phone, news);
      this.state = "reached";
      return this.refused.size === 0;
    } catch (error) {
      this.state = stateAfter(error);
      this.#downloadDue = 0;
      return false;
    }
  }
}

function stateAfter(error) {
  if (error instanceof Unreachable) return "unreachable";
  if (error?.isAboutToken) return "signed-out";
  if (error instanceof StorageFault) reportError(error);
  else console.error(error);
  return "failing";
}
