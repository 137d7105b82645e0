// Lists what is wrong with the screen as laid out: too small, cut off, broken or out of view.
() => {
  const found = [];
  const all = (selector) => [...document.querySelectorAll(selector)];
  const isShown = (element) => element.checkVisibility() && !isForReaders(element);
  const isForReaders = (element) => element.closest(".spare, .spoken")?.offsetWidth === 1;
  const note = (fault, element) => found.push(`${fault}: ${element.textContent || element.id}`);
  const lies = (inner, outer) => inner.top >= outer.top - 1 && inner.bottom <= outer.bottom + 1;

  for (const control of all("a, button, input").filter(isShown)) {
    const { width, height } = control.getBoundingClientRect();
    if (Math.min(width, height) < 43.5) note("small", control);
  }
  for (const element of all("body, body *").filter(isShown)) {
    const isTypedText = element.matches("input.text");
    if (element.scrollWidth > element.clientWidth + 1 && element.clientWidth && !isTypedText) {
      note("too wide", element);
    }
  }
  const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    const text = texts.currentNode;
    for (const word of isShown(text.parentElement) ? text.data.matchAll(/[\p{L}\d,.]+/gu) : []) {
      const range = new Range();
      range.setStart(text, word.index);
      range.setEnd(text, word.index + word[0].length);
      const lines = new Set([...range.getClientRects()].map(({ top }) => Math.round(top)));
      if (lines.size > 1) found.push(`broken word: ${word[0]}`);
    }
  }
  for (const element of all(".dock :is(button, a, input), #verdict .amount")) {
    const box = element.getBoundingClientRect();
    const frame = (element.closest(".sheet") ?? element.closest("main")).getBoundingClientRect();
    if (!lies(box, frame) || box.bottom > innerHeight + 1) note("out of view", element);
  }
  return found;
}
