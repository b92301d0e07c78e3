"use strict";

// A link may lead into a folded part of the page: unfold it, and take the keyboard there.
function revealTarget() {
  let id = location.hash.slice(1);
  try {
    id = decodeURIComponent(id);
  } catch {
    // A stray percent sign: look for the id as it is written.
  }
  const target = id && document.getElementById(id);
  if (!target) return;
  target.dispatchEvent(new Event("reveal", { bubbles: true }));
  for (let fold = target.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
  target.scrollIntoView();
  target.querySelector(":scope > summary")?.focus({ preventScroll: true });
}
addEventListener("hashchange", revealTarget);
addEventListener("DOMContentLoaded", revealTarget);
addEventListener("click", (event) => {
  if (event.target.closest("a")?.href === location.href) revealTarget();
});

// Paper cannot unfold.
let openedForPrint = [];
addEventListener("beforeprint", () => {
  openedForPrint = [...document.querySelectorAll("details:not([open], .on-demand)")];
  for (const fold of openedForPrint) fold.open = true;
});
addEventListener("afterprint", () => {
  for (const fold of openedForPrint) fold.open = false;
});

addEventListener("keydown", (event) => {
  const typing = event.target.matches("input[type=search], select");
  const box = document.querySelector("input[type=search]");
  if (event.key !== "/" || typing || !box || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  box.focus();
  box.select();
});

function wordsOf(text) {
  return text.toLowerCase().split(/\s+/).filter(Boolean);
}
