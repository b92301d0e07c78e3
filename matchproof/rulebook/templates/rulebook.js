
const MOST_MATCHES = 100;

function element(name, className, ...children) {
  const made = document.createElement(name);
  made.className = className;
  made.append(...children);
  return made;
}

function setUpUnfold(button) {
  let open = false;
  button.hidden = false;
  button.addEventListener("click", () => {
    open = !open;
    for (const scenario of document.querySelectorAll(".scenario")) scenario.open = open;
    button.textContent = `${open ? "Close" : "Open"} every scenario`;
  });
}

// Choosing a row of an outline's Examples puts its values into the blanks.
function setUpExamples(table) {
  const scenario = table.closest(".scenario");
  const columns = [...table.tHead.rows[0].cells].map((cell) => cell.textContent);
  for (const row of table.tBodies[0].rows) {
    const values = [...row.cells].map((cell) => cell.textContent);
    const choice = Object.assign(document.createElement("input"), { type: "radio", name: scenario.id });
    row.cells[0].replaceChildren(element("label", "", choice, values[0]));
    choice.addEventListener("change", () => {
      for (const blank of scenario.querySelectorAll(".steps var")) {
        blank.textContent = values[columns.indexOf(blank.dataset.column)];
        blank.title = blank.dataset.column;
        blank.className = "chosen";
      }
    });
    row.addEventListener("click", (event) => event.target.closest("label") || choice.click());
  }
  table.caption.append(element("span", "hint", ": choose one to fill in the blanks"));
}

// Every word must match. An id counts for most, then the title, then the start of a word.
function score({ id, title, all }, words) {
  if (!words.every((word) => all.includes(word))) return 0;
  const each = words.map((word) => 100 * (id === word) + 2 * title.includes(word) + 2 * ` ${title}`.includes(` ${word}`));
  return 1 + each.reduce((sum, points) => sum + points) + 3 * title.includes(words.join(" "));
}

function marked(text, words) {
  const any = words.map((word) => word.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")).join("|");
  return text.split(new RegExp(`(${any})`, "i")).map((part, place) => (place % 2 ? element("mark", "", part) : part));
}

function setUpSearch(list) {
  const box = document.querySelector("input[type=search]");
  const records = SEARCH_INDEX.map(([kind, id, title, address, more]) => ({
    shown: { kind, id, title, address },
    id: id.toLowerCase(),
    title: title.toLowerCase(),
    all: `${id} ${title} ${more}`.toLowerCase(),
  }));

  function search() {
    const words = wordsOf(box.value);
    const matches = (words.length ? records : [])
      .map((record) => ({ ...record.shown, points: score(record, words) }))
      .filter(({ points }) => points)
      .sort((a, b) => b.points - a.points);
    list.replaceChildren(
      ...matches.slice(0, MOST_MATCHES).map(({ kind, id, title, address }) => {
        const link = Object.assign(element("a", "", ...marked(title, words)), { href: address });
        return element("li", "", link, element("small", "", element("span", "tag plain", kind), ` ${id}`));
      }),
    );
    let found = `${matches.length || "No"} ${matches.length > 1 ? "matches" : "match"} for “${box.value.trim()}”.`;
    if (matches.length > MOST_MATCHES) found += ` These are the best ${MOST_MATCHES}.`;
    document.getElementById("found").textContent = words.length ? found : "Type a clause, an id or any words in the box above.";
  }

  box.value = new URLSearchParams(location.search).get("q") ?? "";
  box.addEventListener("input", () => {
    search();
    history.replaceState(null, "", `?${new URLSearchParams({ q: box.value })}`);
  });
  addEventListener("keydown", (event) => {
    const stops = [box, ...list.querySelectorAll("a")];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const next = step && stops.includes(event.target) && stops[stops.indexOf(event.target) + step];
    if (!next) return;
    event.preventDefault();
    next.focus();
  });
  search();
  box.focus();
}

document.querySelectorAll("#unfold").forEach(setUpUnfold);
document.querySelectorAll(".examples").forEach(setUpExamples);
document.querySelectorAll("#matches").forEach(setUpSearch);
