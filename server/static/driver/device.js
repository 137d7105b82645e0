/** What this browser is, and whether it can be trusted to keep the app's entries. */

const MARK = "fairstop-phone";
const MARK_LENGTH = 8;

/** An iPad calls itself a Macintosh. */
export const isApple = /iPhone|iPad|Macintosh/.test(navigator.userAgent);

/** Safari clears a site that is unused for seven days, unless it is on the Home Screen. */
export const needsInstalling =
  isApple &&
  navigator.maxTouchPoints > 0 &&
  !(navigator.standalone || matchMedia("(display-mode: standalone)").matches);

/** Whether the browser has promised not to clear the storage. It is null until it has answered. */
export let isLasting = null;

/** A browser that said no may say yes once the app is installed, or has been used for a while. */
export async function askToLast() {
  isLasting ||= (await navigator.storage?.persist?.().catch(() => false)) ?? false;
}

/** An event's id begins with this phone's own mark, which tells two phones' entries apart. */
export function newEventId() {
  if (!localStorage.getItem(MARK)) localStorage.setItem(MARK, randomHex(MARK_LENGTH));
  return `${localStorage.getItem(MARK)}.${randomHex(32)}`;
}

/** The mark of the phone that made an event. Every other writer counts as one, with no mark. */
export function writerOf({ id }) {
  return id[MARK_LENGTH] === "." ? id.slice(0, MARK_LENGTH) : "";
}

/** `crypto.randomUUID` is missing on plain HTTP. */
function randomHex(length) {
  const bytes = crypto.getRandomValues(new Uint8Array(length / 2));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}
