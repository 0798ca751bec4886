"use strict";
// The filter by verdict. Without scripts its bar stays hidden and every claim is shown.
const bar = document.getElementById("filter");

function show(verdict) {
  for (const button of bar.children) {
    button.setAttribute("aria-pressed", button.value === verdict);
  }
  for (const claim of document.querySelectorAll("article")) {
    claim.hidden = verdict !== "" && claim.dataset.verdict !== verdict;
  }
}

if (bar) {
  bar.hidden = false;
  document.addEventListener("click", (event) => {
    const button = event.target.closest("#filter button");
    const link = event.target.closest("a");
    if (button) show(button.value);
    // A finding must lead to its claim even while that is filtered out.
    if (link && document.getElementById(link.hash.slice(1)).hidden) show("");
  });
}
