// @ts-check
// The line editor: marks on doubtful characters, suggestions by keyboard, and a draft that outlives the page.

/** A doubtful stretch of a line, in UTF-16 units of what the line holds now.
 * @typedef {{start: number, end: number, element: HTMLElement}} Doubt */
/** @typedef {{row: HTMLElement, field: HTMLTextAreaElement, saved: string, before: string, doubts: Doubt[]}} Line */

const form = /** @type {HTMLFormElement} */ (document.getElementById("editor"));
const draftKey = `draft:${form.dataset.draft}`;

/** @type {Line[]} */
const lines = [...form.querySelectorAll("[data-line]")].map((row) => {
  const field = /** @type {HTMLTextAreaElement} */ (row.querySelector("textarea"));
  const doubts = /** @type {HTMLElement[]} */ ([...row.querySelectorAll(".doubt")]);
  return {
    row: /** @type {HTMLElement} */ (row),
    field,
    saved: /** @type {HTMLInputElement} */ (row.querySelector("input[type=hidden]")).value,
    before: field.defaultValue,
    doubts: doubts.map((element) => ({ start: Number(element.dataset.start), end: Number(element.dataset.end), element })),
  };
});

/** Draws the marks in a copy of the text that lies behind the field, and also gives it its height.
 * @param {Line} line */
function paint({ row, field, doubts, saved }) {
  const text = field.value;
  /** @type {(string | Node)[]} */
  const parts = [];
  let at = 0;
  for (const { start, end } of doubts) {
    if (start < at) continue;
    const mark = document.createElement("mark");
    mark.className = "guessed";
    mark.textContent = text.slice(start, end);
    parts.push(text.slice(at, start), mark);
    at = end;
  }
  row.querySelector(".behind")?.replaceChildren(...parts, `${text.slice(at)} `);
  row.classList.toggle("changed", text !== saved);
}

/** Moves the doubts past an edit, and drops those that it touched.
 * @param {Line} line */
function follow(line) {
  const before = line.before;
  const after = line.before = line.field.value;
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  let tail = 0;
  while (head < shorter && before[head] === after[head]) head++;
  while (head + tail < shorter && before[before.length - 1 - tail] === after[after.length - 1 - tail]) tail++;
  line.doubts = line.doubts.filter((doubt) => {
    if (before === after || doubt.end <= head) return true;
    if (doubt.start < before.length - tail) {
      doubt.element.remove();
      return false;
    }
    doubt.start += after.length - before.length;
    doubt.end += after.length - before.length;
    return true;
  });
  paint(line);
}

/** The doubt at the caret, or else the next one in the line, or else the last.
 * @param {Line} line */
function doubtAtCaret({ doubts, field }) {
  return doubts.find((doubt) => doubt.start === field.selectionStart) ?? doubts.find((doubt) => doubt.end >= field.selectionStart) ?? doubts.at(-1);
}

/** @param {Line} line */
function showCurrentDoubt(line) {
  const current = doubtAtCaret(line);
  for (const doubt of line.doubts) doubt.element.classList.toggle("current", doubt === current);
}

/** @param {Line} line @param {Doubt} doubt @param {string} text */
function take(line, doubt, text) {
  line.doubts = line.doubts.filter((other) => other !== doubt);
  line.field.focus();
  doubt.element.remove();
  line.field.setSelectionRange(doubt.start, doubt.end);
  // Only execCommand puts the change in the field's own undo history.
  if (!document.execCommand(text ? "insertText" : "delete", false, text)) {
    line.field.setRangeText(text, doubt.start, doubt.end, "end");
    line.field.dispatchEvent(new Event("input", { bubbles: true }));
  }
}

/** Selects the next or the previous doubt of the page.
 * @param {1 | -1} direction */
function step(direction) {
  const index = lines.findIndex((line) => line.field === document.activeElement);
  const field = lines[index]?.field;
  const all = lines.flatMap((line, i) => line.doubts.map((doubt) => ({ line, doubt, i })));
  if (direction < 0) all.reverse();
  const next = all.find(({ doubt, i }) => {
    if (i !== index) return (i - index) * direction > 0;
    const selected = doubt.start === field.selectionStart && doubt.end === field.selectionEnd;
    return !selected && (direction > 0 ? doubt.start >= field.selectionStart : doubt.start < field.selectionStart);
  }) ?? all[0];
  if (!next) return;
  next.line.field.focus();
  next.line.field.setSelectionRange(next.doubt.start, next.doubt.end);
  showCurrentDoubt(next.line);
}

const changedLines = () => lines.filter((line) => line.field.value !== line.saved);

function keepDraft() {
  const draft = changedLines().map(({ field, saved }) => [field.name, saved, field.value]);
  if (draft.length) localStorage.setItem(draftKey, JSON.stringify(draft));
  else localStorage.removeItem(draftKey);
}

/** Puts back what was typed but never saved. If someone has changed its line since, it is only shown. */
function restoreDraft() {
  const notice = /** @type {HTMLElement} */ (document.getElementById("draft"));
  /** @type {[string, string, string][]} */
  const draft = JSON.parse(localStorage.getItem(draftKey) ?? "[]");
  for (const [name, saved, typed] of draft) {
    const line = lines.find((line) => line.field.name === name);
    if (line?.field.value === typed) continue;
    notice.hidden = false;
    if (line?.saved === saved && line.field.value === saved) {
      line.field.value = typed;
    } else {
      const lost = document.createElement("p");
      lost.className = "text";
      lost.textContent = typed;
      notice.querySelector("#overtaken")?.removeAttribute("hidden");
      notice.firstElementChild?.append(lost);
    }
  }
  if (notice.hidden) keepDraft(); // which forgets what has been saved
}

restoreDraft();
form.classList.add("live");
document.querySelector("#draft button")?.addEventListener("click", () => {
  localStorage.removeItem(draftKey);
  location.reload();
});

lines.forEach((line, index) => {
  const { field } = line;
  follow(line);
  field.addEventListener("input", () => {
    follow(line);
    showCurrentDoubt(line);
    keepDraft();
  });
  for (const type of ["focus", "click", "keyup"]) field.addEventListener(type, () => showCurrentDoubt(line));
  for (const doubt of line.doubts) {
    for (const button of doubt.element.querySelectorAll("button")) {
      button.addEventListener("mousedown", (event) => event.preventDefault()); // the field keeps the focus
      button.addEventListener("click", () => take(line, doubt, button.value));
    }
  }
  field.addEventListener("keydown", (event) => {
    if (event.isComposing || event.ctrlKey || event.metaKey) return;
    const digit = /^Digit([1-9])$/.exec(event.code);
    if (event.key === "Enter") {
      event.preventDefault();
      lines[index + (event.shiftKey ? -1 : 1)]?.field.focus();
    } else if (event.altKey && digit) {
      event.preventDefault();
      doubtAtCaret(line)?.element.querySelectorAll("button")[Number(digit[1]) - 1]?.click();
    }
  });
});

document.addEventListener("keydown", (event) => {
  if (event.isComposing) return;
  if (event.altKey && (event.key === "ArrowDown" || event.key === "ArrowUp")) {
    event.preventDefault();
    step(event.key === "ArrowDown" ? 1 : -1);
  } else if ((event.ctrlKey || event.metaKey) && (event.key === "s" || event.key === "Enter")) {
    event.preventDefault();
    form.requestSubmit();
  }
});
