const DOUBLE_CLICK_GUARD_MS = 5000;

/** Ask before what is hard to undo, and let a double click send a form only once. */
export function guardForms() {
  document.addEventListener("submit", (event) => {
    const form = event.target;
    if (form.method !== "post") return;
    const question = form.dataset.confirm;
    if (form.ariaBusy || (question && !confirm(question))) {
      event.preventDefault();
      return;
    }
    form.ariaBusy = "true";
    setTimeout(() => (form.ariaBusy = null), DOUBLE_CLICK_GUARD_MS);
  });
  // Scrolling the page over a focused amount would otherwise change it unnoticed.
  document.addEventListener("wheel", ({ target }) => target.type === "number" && target.blur());
}

/** A link carries its token in the fragment, which only the browser sees. */
export function signInFromLink(form) {
  const useFragment = () => {
    const token = new URLSearchParams(location.hash.slice(1).replaceAll("+", "%2B")).get("token");
    if (!token) return;
    history.replaceState(null, "", location.pathname + location.search);
    form.elements.token.value = token;
    form.submit();
  };
  addEventListener("hashchange", useFragment);
  useFragment();
}

export function offerCopy(button) {
  const field = document.getElementById(button.dataset.copy);
  button.addEventListener("click", async () => {
    field.select();
    try {
      await navigator.clipboard.writeText(field.value);
      button.textContent = "Copied";
    } catch {
      button.textContent = "Press Ctrl+C"; // a page without HTTPS has no clipboard
    }
  });
}
