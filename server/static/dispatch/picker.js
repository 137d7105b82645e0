/** An ordered list that is added to from a menu, as a route's stops are. */
export function runPicker(picker) {
  const [list, menu, template, search] = ["ol", "select", "template", "[type=search]"].map(
    (selector) => picker.querySelector(selector),
  );
  const [prompt, ...options] = menu.options;

  function offerTheRest() {
    const taken = new Set([...list.querySelectorAll("input")].map((input) => input.value));
    const wanted = search?.value.trim().toLowerCase() ?? "";
    const offered = options.filter(
      (option) => !taken.has(option.value) && option.text.toLowerCase().includes(wanted),
    );
    const chosen = wanted && offered.length === 1 ? offered[0] : menu.selectedOptions[0];
    menu.replaceChildren(prompt, ...offered);
    menu.selectedIndex = offered.indexOf(chosen) + 1; // the prompt, if that is no longer on offer
  }

  function add() {
    if (!menu.value) return;
    const item = template.content.firstElementChild.cloneNode(true);
    item.querySelector("input").value = menu.value;
    item.querySelector("span").textContent = menu.selectedOptions[0].text;
    list.append(item);
    if (search) search.value = "";
    offerTheRest();
    (search ?? menu).focus();
  }

  list.addEventListener("click", ({ target }) => {
    const item = target.closest("li");
    // Moving the neighbour, and not the item, keeps the focus on the button.
    if (target.dataset.move === "up") item.after(item.previousElementSibling ?? "");
    if (target.dataset.move === "down") item.before(item.nextElementSibling ?? "");
    if (target.dataset.move === "out") {
      item.remove();
      offerTheRest();
      menu.focus();
    }
  });
  picker.querySelector("[data-add]").addEventListener("click", add);
  search?.addEventListener("input", offerTheRest);
  search?.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    add();
  });
  offerTheRest();
}
