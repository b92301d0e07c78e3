
function setUpFilter(form) {
  const fields = [...form.querySelectorAll("input, select")];
  const cases = [...document.querySelectorAll(".failure")].map((card) => {
    const parts = [...card.querySelectorAll(".title, .about"), card.closest(".cause")?.querySelector("h3")];
    return { card, text: `${card.id} ${card.dataset.clauses} ${parts.map((part) => part?.textContent ?? "").join(" ")}`.toLowerCase() };
  });
  const chosen = () => fields.filter((field) => field.value);

  function apply() {
    const { words, status, notice, fault } = Object.fromEntries(new FormData(form));
    for (const { card, text } of cases) {
      card.hidden = !(
        wordsOf(words).every((word) => text.includes(word)) &&
        (!status || card.dataset.status === status) &&
        (!fault || card.dataset.fault === fault) &&
        (!notice || card.dataset.clauses.split(" ").some((clause) => clause.startsWith(`${notice}-`)))
      );
    }
    for (const group of document.querySelectorAll(".group")) {
      group.hidden = !group.querySelector(".failure:not([hidden])");
      if (chosen().length && group.matches("details")) group.open = true;
    }
    const said = chosen().map((field) => `${field.name} “${field.selectedOptions?.[0].textContent ?? field.value}”`);
    document.getElementById("in-force").textContent = said.length ? `Filtered by ${said.join(" and ")}.` : "";
    document.getElementById("shown").textContent = `${cases.filter(({ card }) => !card.hidden).length} of ${cases.length} shown.`;
  }

  // The address keeps the filter in its query, which links within the page leave alone.
  function remember() {
    const address = new URL(location.href);
    address.search = new URLSearchParams(chosen().map((field) => [field.name, field.value]));
    address.hash = address.hash.split("?")[0];
    keepInHistory(history.state, address);
  }

  function recall() {
    const isInHash = location.hash.startsWith("#failures?"); // as links to earlier reports have it
    const given = new URLSearchParams(isInHash ? location.hash.slice("#failures?".length) : location.search);
    for (const field of fields) field.value = given.get(field.name) ?? "";
    apply();
    if (isInHash) remember();
    return chosen().length > 0;
  }

  function clear() {
    for (const field of fields) field.value = "";
    apply();
    remember();
  }

  form.hidden = false;
  form.addEventListener("input", () => (apply(), remember()));
  form.addEventListener("reset", clear);
  form.addEventListener("submit", (event) => event.preventDefault());
  addEventListener("reveal", (event) => event.target.closest("[hidden]") && clear());
  addEventListener("popstate", recall);
  addEventListener("pageshow", recall);
  if (recall() && ["", "#failures"].includes(location.hash) && !history.state) form.scrollIntoView();
}

function setUpPrinting(button) {
  button.parentElement.hidden = false;
  button.addEventListener("click", () => {
    document.body.classList.add("summary-alone");
    addEventListener("afterprint", () => document.body.classList.remove("summary-alone"), { once: true });
    print();
  });
}

function setUpCopy(button) {
  const command = button.previousElementSibling;
  button.hidden = false;
  button.addEventListener("click", async () => {
    getSelection().selectAllChildren(command);
    try {
      await navigator.clipboard.writeText(command.textContent);
      button.textContent = "Copied";
    } catch {
      button.textContent = "Selected";
    }
  });
  button.addEventListener("blur", () => (button.textContent = "Copy"));
}

document.querySelectorAll("#filter").forEach(setUpFilter);
document.querySelectorAll(".copy").forEach(setUpCopy);
document.querySelectorAll("#print-summary").forEach(setUpPrinting);
