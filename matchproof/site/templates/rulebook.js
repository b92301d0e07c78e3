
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

document.querySelectorAll("#unfold").forEach(setUpUnfold);
document.querySelectorAll(".examples").forEach(setUpExamples);

// On a narrow screen each row of a wide table stands as a block of its own.
const narrow = matchMedia("screen and (max-width: 46rem)");
for (const table of document.querySelectorAll(".matrix:not(.shares, .stacked)")) {
  const stack = () => table.classList.toggle("stacked", narrow.matches);
  narrow.addEventListener("change", stack);
  stack();
}
