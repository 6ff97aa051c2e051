// @ts-check
// Zoom and pan for a scan, and the tie between a line of text and its box.

const frame = document.querySelector(".viewer .window");
const maxZoom = 8;

/** Scrolls the scan, and not the page, to a box.
 * @param {Element | null} box */
function reveal(box) {
  if (!frame || !box) return;
  const outer = frame.getBoundingClientRect();
  const inner = box.getBoundingClientRect();
  if (inner.top < outer.top || inner.bottom > outer.bottom) frame.scrollTop += (inner.top + inner.bottom - outer.top - outer.bottom) / 2;
  if (inner.left < outer.left || inner.right > outer.right) frame.scrollLeft += (inner.left + inner.right - outer.left - outer.right) / 2;
}

/** @param {HTMLElement} frame */
function enableZoom(frame) {
  const scan = /** @type {HTMLElement} */ (frame.firstElementChild);
  let zoom = 1;

  /** Zooms about a point of the window; a factor of 0 fits the width.
   * @param {number} factor @param {number} x @param {number} y */
  const zoomBy = (factor, x = frame.clientWidth / 2, y = frame.clientHeight / 2) => {
    const before = zoom;
    zoom = Math.min(maxZoom, Math.max(1, zoom * factor));
    const left = (frame.scrollLeft + x) * zoom / before - x;
    const top = (frame.scrollTop + y) * zoom / before - y;
    scan.style.width = `${100 * zoom}%`;
    frame.classList.toggle("zoomed", zoom > 1);
    frame.scrollTo(left, top);
  };
  /** @param {number} factor @param {MouseEvent} event */
  const zoomAt = (factor, event) => {
    const { left, top } = frame.getBoundingClientRect();
    zoomBy(factor, event.clientX - left, event.clientY - top);
  };

  document.querySelector("[data-zoom-controls]")?.removeAttribute("hidden");
  for (const button of document.querySelectorAll("button[data-zoom]")) {
    button.addEventListener("click", () => {
      zoomBy(Number(button.getAttribute("data-zoom")));
      reveal(frame.querySelector("rect.current"));
    });
  }
  frame.addEventListener("dblclick", (event) => zoomAt(zoom < maxZoom ? 2 : 0, event));
  frame.addEventListener("wheel", (event) => {
    if (!event.ctrlKey) return; // a trackpad's pinch comes as this too
    event.preventDefault();
    zoomAt(Math.exp(-event.deltaY / 200), event);
  }, { passive: false });
  frame.addEventListener("pointermove", (event) => {
    if (event.pointerType === "mouse" && event.buttons === 1 && event.target !== frame) frame.scrollBy(-event.movementX, -event.movementY);
  });
}

/** @param {Event} event */
function followLine(event) {
  const line = event.target instanceof Element && event.target.closest("[data-line]");
  if (!frame || !line) return;
  for (const box of frame.querySelectorAll("rect.line")) {
    const current = box.getAttribute("data-of") === line.getAttribute("data-line");
    box.classList.toggle("current", current);
    if (current && event.type === "focusin") reveal(box);
  }
}

if (frame instanceof HTMLElement) {
  enableZoom(frame);
  reveal(frame.querySelector("rect.current"));
  document.addEventListener("focusin", followLine);
  if (!document.querySelector("#editor")) document.addEventListener("mouseover", followLine);
}
document.querySelector("mark.current")?.scrollIntoView({ block: "nearest" });

document.addEventListener("keydown", (event) => {
  const typing = event.target instanceof Element && event.target.matches("input, textarea");
  if (typing || event.ctrlKey || event.metaKey || event.altKey) return;
  const link = document.querySelector(`a[data-key="${CSS.escape(event.key)}"]`);
  if (link instanceof HTMLElement) link.click();
});
