const FIRST_WAIT_SECONDS = 0.5;
const LONGEST_WAIT_SECONDS = 10;

/**
 * Refresh a region: every `data-every` seconds, or for as long as it holds a `data-waiting`.
 * It comes from this page, unless `data-from` names a cheaper one.
 */
export async function keepLive(region) {
  let shown = region.innerHTML;
  let wait = FIRST_WAIT_SECONDS;
  while (region.dataset.every || region.querySelector("[data-waiting]")) {
    await new Promise((resume) => setTimeout(resume, 1000 * (region.dataset.every ?? wait)));
    wait = Math.min(wait * 1.2, LONGEST_WAIT_SECONDS);
    if (document.hidden) continue;
    const fresh = await fetchRegion(region.id, region.dataset.from);
    // A form on its way may have caused the change, and a reload would cancel its reply.
    if (document.querySelector("form[aria-busy]")) continue;
    if (fresh === null) return location.reload(); // signed out, or the record is gone
    const isTyping = region.querySelector("input:focus");
    if (fresh && fresh.innerHTML !== shown && !isTyping) {
      shown = fresh.innerHTML;
      region.replaceChildren(...fresh.childNodes);
    }
  }
}

/** Undefined while the server is out of reach, and null if the page no longer has the region. */
async function fetchRegion(id, url = location.href) {
  try {
    const response = await fetch(url);
    if (response.status >= 500) return undefined;
    return new DOMParser().parseFromString(await response.text(), "text/html").getElementById(id);
  } catch {
    return undefined;
  }
}
