// @ts-check
// Completion for the search box, and a few conveniences. Search itself needs none of this.

/** @typedef {{term: string, query: string, count: number}} Completion */

const form = /** @type {HTMLFormElement} */ (document.getElementById("search"));
const input = /** @type {HTMLInputElement} */ (document.getElementById("q"));
const list = /** @type {HTMLElement} */ (document.getElementById("completions"));

let chosen = -1;
let timer = 0;
let asking = new AbortController();

input.setAttribute("role", "combobox");
input.setAttribute("aria-autocomplete", "list");
input.setAttribute("aria-controls", list.id);
show([]);

/** @param {Completion[]} completions */
function show(completions) {
  list.replaceChildren(...completions.map(({ query }, i) => {
    const item = document.createElement("li");
    item.id = `completion-${i}`;
    item.setAttribute("role", "option");
    item.textContent = query;
    // Not click, which would come after the box has lost the focus and closed the list.
    item.addEventListener("mousedown", (event) => {
      event.preventDefault();
      input.value = query;
      form.requestSubmit();
    });
    return item;
  }));
  list.hidden = completions.length === 0;
  input.setAttribute("aria-expanded", String(!list.hidden));
  choose(-1);
}

/** @param {number} index */
function choose(index) {
  chosen = index;
  [...list.children].forEach((item, i) => item.setAttribute("aria-selected", String(i === index)));
  if (index < 0) input.removeAttribute("aria-activedescendant");
  else input.setAttribute("aria-activedescendant", list.children[index].id);
}

function stopAsking() {
  clearTimeout(timer);
  asking.abort();
}

async function ask() {
  if (!input.value.trim()) return show([]);
  asking = new AbortController();
  try {
    const answer = await fetch(`${form.dataset.complete}?q=${encodeURIComponent(input.value)}`, { signal: asking.signal });
    show(answer.ok ? (await answer.json()).completions : []);
  } catch {
    // Overtaken by the next key, or offline: the box works without completions.
  }
}

function askSoon() {
  stopAsking();
  choose(-1);
  timer = setTimeout(ask, 120);
}

// While an input method is composing, the box holds pinyin or zhuyin, and the keys are the method's.
input.addEventListener("input", (event) => {
  if (!(event instanceof InputEvent && event.isComposing)) askSoon();
});
input.addEventListener("compositionend", askSoon);
input.addEventListener("blur", () => {
  stopAsking();
  show([]);
});
input.addEventListener("keydown", (event) => {
  if (event.isComposing || list.hidden) return;
  const stops = list.children.length + 1; // the box itself is one
  if (event.key === "ArrowDown" || event.key === "ArrowUp") {
    event.preventDefault();
    choose((chosen + 1 + (event.key === "ArrowDown" ? 1 : stops - 1)) % stops - 1);
  } else if (event.key === "Enter" && chosen >= 0) {
    input.value = list.children[chosen].textContent ?? "";
  } else if (event.key === "Escape") {
    event.preventDefault();
    show([]);
  }
});

// A pointer's choice of mode searches at once. Arrow keys must be free to pass over a mode.
form.querySelector(".modes")?.addEventListener("click", (event) => {
  if (event instanceof MouseEvent && event.detail > 0 && input.defaultValue && input.value) setTimeout(() => form.requestSubmit());
});

// On a phone the filters fold away, so that the hits come first.
const refine = document.querySelector("details.refine");
if (refine instanceof HTMLDetailsElement) {
  const narrow = matchMedia("(max-width: 52rem)");
  const fold = () => { refine.open = !narrow.matches; };
  narrow.addEventListener("change", fold);
  fold();
}
