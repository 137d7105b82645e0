/** Building the page. Strings become text nodes and never markup, so users' text stays text. */

// A second tap that lands on the next screen's button must not confirm it unread.
const DOUBLE_TAP_MS = 350;
const SLIVER_PX = 12; // of padding, which is not worth scrolling to
let settling;

/**
 * `h("p.note", {id: "a"}, "text", child)`. Attributes are optional, and `on…` ones are listeners.
 * Attributes and children that are false, null or undefined are left out.
 */
export function h(selector, ...content) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  if (classes.length > 0) element.classList.add(...classes);
  const attributes = content[0]?.constructor === Object ? content.shift() : {};
  for (const [name, value] of Object.entries(attributes).filter(([, it]) => isPresent(it))) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...content.flat(Infinity).filter(isPresent));
  return element;
}

/** A button that takes no second tap until its action has ended. */
export function button(selector, label, action, attributes = {}) {
  const onclick = () => whileDisabled(element, action);
  const element = h(`button${selector}`, { type: "button", onclick, ...attributes }, label);
  return element;
}

export async function whileDisabled(control, action) {
  control.disabled = true;
  try {
    await action();
  } finally {
    control.disabled = false;
  }
}

/** Put a screen up, and take a screen reader to its heading and from there to any verdict. */
export function show(screen) {
  const main = document.querySelector("main");
  main.replaceChildren(screen);
  main.classList.add("settling");
  clearTimeout(settling);
  settling = setTimeout(() => main.classList.remove("settling"), DOUBLE_TAP_MS);

  const heading = screen.querySelector("h1");
  if (screen.querySelector("#verdict")) heading.setAttribute("aria-describedby", "verdict");
  heading.focus({ preventScroll: true });
  document.title = `${heading.textContent} · Fairstop`;
  fit();
}

/** Bring the verdict's numbers into view, which a long name in large text may have pushed out. */
export function fit() {
  markOverflow();
  const numbers = document.querySelectorAll("#verdict:not(.many) .amount");
  [...numbers].at(-1)?.scrollIntoView({ block: "nearest" });
}

/** While there is more below, the screen's `.more` cue shows, and takes some room of its own. */
export function markOverflow() {
  const [main, sheet, cue] = document.querySelectorAll("main, .sheet, .more");
  const below = sheet ? sheet.scrollHeight - sheet.scrollTop - sheet.clientHeight : 0;
  main.classList.toggle("overflowing", below > (cue?.offsetHeight ?? 0) + SLIVER_PX);
}

/** A button that puts up the screen that `next` makes. */
export function opener(selector, label, next, attributes) {
  return button(selector, label, () => show(next()), attributes);
}

/** Swap in new content only if it differs, which keeps focus and half-made taps where they are. */
export function update(container, content) {
  if (!container.firstChild?.isEqualNode(content)) container.replaceChildren(content);
}

/** Move on, leaving no step behind for the Back button to repeat. */
export function go(link) {
  history.replaceState(null, "", link);
  dispatchEvent(new HashChangeEvent("hashchange"));
}

function isPresent(value) {
  return value !== false && value !== null && value !== undefined;
}
