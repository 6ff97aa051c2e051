// @ts-check
// The keyboard and the tick boxes of a list that staff work through. Each row is a [data-row], and
// a button with data-key is pressed by that key: the bulk one if rows are ticked, or else the row's own.

const rows = /** @type {HTMLElement[]} */ ([...document.querySelectorAll("[data-row]")]);
const ticks = /** @type {HTMLInputElement[]} */ ([...document.querySelectorAll("[data-row] input[type=checkbox]")]);
const bulk = /** @type {HTMLButtonElement[]} */ ([...document.querySelectorAll("button[data-bulk]")]);
const placeKey = `row:${location.pathname}`;
let current = -1;

/** @param {number} index */
function moveTo(index) {
  select(Math.max(0, Math.min(rows.length - 1, index)));
  rows[current]?.focus({ preventScroll: true });
  rows[current]?.scrollIntoView({ block: "nearest" });
}

/** @param {number} index */
function select(index) {
  rows[current]?.classList.remove("current");
  current = index;
  rows[current]?.classList.add("current");
}

function count() {
  const ticked = ticks.filter((tick) => tick.checked).length;
  for (const button of bulk) button.disabled = ticked === 0;
  for (const counter of document.querySelectorAll("[data-ticked]")) counter.textContent = String(ticked);
  return ticked;
}

rows.forEach((row, i) => row.addEventListener("focusin", () => select(i)));

for (const button of document.querySelectorAll("button[data-tick]")) {
  button.removeAttribute("hidden");
  button.addEventListener("click", () => {
    const least = Number(button.getAttribute("data-tick"));
    for (const tick of ticks) tick.checked = Number(tick.dataset.confidence ?? 1) >= least;
    count();
  });
}
document.addEventListener("change", count);
count();

// A decided row leaves the list, so the same place holds the next one when the page comes back.
document.addEventListener("submit", () => sessionStorage.setItem(placeKey, String(current)));
const place = Number(sessionStorage.getItem(placeKey) ?? -1);
sessionStorage.removeItem(placeKey);
if (place >= 0) moveTo(place);

let sent = false;
document.addEventListener("submit", () => { sent = true; });
addEventListener("pageshow", () => { sent = false; });

document.addEventListener("keydown", (event) => {
  const typing = event.target instanceof Element && event.target.matches("input:not([type=checkbox]), textarea, select");
  if (sent || typing || event.ctrlKey || event.metaKey || event.altKey) return;
  const key = `[data-key="${CSS.escape(event.key)}"]`;
  /** @type {Element | null | undefined} */
  let target;
  switch (event.key) {
    case "j": return moveTo(current + 1);
    case "k": return moveTo(current - 1);
    case "x": target = rows[current]?.querySelector("input[type=checkbox]"); break;
    case "u": target = document.getElementById("undo"); break;
    default: target = (count() > 0 && document.querySelector(`[data-bulk]${key}`)) || rows[current]?.querySelector(key);
  }
  if (target instanceof HTMLElement && !event.repeat) target.click();
});
