
function setUpFilter(form) {
  const failures = [...document.querySelectorAll(".failure")].map((card) => ({
    card,
    text: [...card.querySelectorAll(".title, .about")].map((part) => part.textContent).join(" ").toLowerCase(),
  }));

  function apply() {
    const { words, status, notice, fault } = Object.fromEntries(new FormData(form));
    let shown = 0;
    for (const { card, text } of failures) {
      card.hidden = !(
        wordsOf(words).every((word) => text.includes(word)) &&
        (!status || card.dataset.status === status) &&
        (!fault || card.dataset.fault === fault) &&
        (!notice || card.dataset.notices.split(" ").includes(notice))
      );
      if (!card.hidden) shown += 1;
    }
    document.getElementById("shown").textContent = `${shown} of ${failures.length} shown.`;
  }

  function clear() {
    for (const field of form.querySelectorAll("input, select")) field.value = "";
    apply();
  }

  // The address keeps the filter, so that a filtered list can be linked to as well.
  function remember() {
    const chosen = new URLSearchParams([...new FormData(form)].filter(([, value]) => value)).toString();
    try {
      history.replaceState(null, "", chosen ? `#failures?${chosen}` : "#failures");
    } catch {
      // A sandboxed viewer has no address to keep it in.
    }
  }

  function recall() {
    if (!location.hash.startsWith("#failures?")) return;
    const chosen = new URLSearchParams(location.hash.slice("#failures?".length));
    for (const field of form.querySelectorAll("input, select")) field.value = chosen.get(field.name) ?? "";
    apply();
    form.scrollIntoView();
  }

  form.hidden = false;
  form.addEventListener("input", () => (apply(), remember()));
  form.addEventListener("reset", () => (clear(), remember()));
  form.addEventListener("submit", (event) => event.preventDefault());
  addEventListener("reveal", (event) => event.target.closest(".failure")?.hidden && clear());
  addEventListener("hashchange", recall);
  apply();
  recall();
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
