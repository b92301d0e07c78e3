"use strict";

function keepInHistory(state, address) {
  try {
    history.replaceState(state, "", address);
  } catch {
    // A sandboxed viewer has no history to keep it in.
  }
}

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

// Back goes to where the reader was, which need not be where the address points.
function arrive() {
  if (history.state?.top === undefined) revealTarget();
  else scrollTo(0, history.state.top);
}
addEventListener("hashchange", arrive);
addEventListener("DOMContentLoaded", revealTarget);
addEventListener("click", (event) => {
  const link = event.target.closest("a");
  if (link?.href === location.href) revealTarget();
  else if (link?.getAttribute("href").startsWith("#")) keepInHistory({ top: scrollY }, location.href);
});

// What is too wide for the screen says that it scrolls, and can be scrolled from the keyboard.
const widths = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    const overflows = target.scrollWidth > target.clientWidth + 1;
    requestAnimationFrame(() => {
      target.classList.toggle("overflows", overflows);
      if (overflows) target.tabIndex = 0;
    });
  }
});
for (const box of document.querySelectorAll(".scroll")) widths.observe(box);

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
