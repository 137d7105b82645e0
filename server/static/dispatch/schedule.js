/** Show the schedule in words, with its next dates, as the server understands what is typed. */
export function previewSchedule(section) {
  const output = section.querySelector("output");
  let latest;

  async function show() {
    latest?.abort();
    latest = new AbortController();
    const request = { method: "POST", body: new FormData(output.form), signal: latest.signal };
    try {
      const response = await fetch(section.dataset.preview, request);
      output.innerHTML = response.ok && !response.redirected ? await response.text() : "";
    } catch (error) {
      if (error.name !== "AbortError") output.replaceChildren();
    }
  }

  section.addEventListener("input", show);
  show();
}

/** Keep one empty field at the end of a list of dates. */
export function growWhenFilled(fieldset) {
  fieldset.addEventListener("input", () => {
    const last = [...fieldset.querySelectorAll("input")].at(-1);
    if (!last.value) return;
    const next = last.cloneNode();
    next.value = "";
    last.after(next);
  });
}
