// @ts-check
// Shows how far an upload has been sent, and then how far its import has come.

const form = document.getElementById("upload");
const job = document.getElementById("job");

if (form instanceof HTMLFormElement) {
  const sending = /** @type {HTMLElement} */ (document.getElementById("sending"));
  const bar = /** @type {HTMLProgressElement} */ (sending.querySelector("progress"));
  const failure = /** @type {HTMLElement} */ (document.getElementById("failure"));
  const button = /** @type {HTMLButtonElement} */ (form.querySelector("button"));

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const request = new XMLHttpRequest(); // fetch cannot tell how much it has sent
    request.open("POST", form.dataset.api ?? "");
    request.responseType = "json";
    request.upload.addEventListener("progress", ({ loaded, total }) => { bar.value = loaded / total; });
    request.addEventListener("loadend", () => {
      if (request.status === 202) return location.assign(`${form.action}?job=${request.response.id}`);
      sending.hidden = true;
      failure.hidden = button.disabled = false;
      /** @type {HTMLElement} */ (failure.querySelector("span")).textContent = request.response?.error?.message ?? "";
    });
    sending.hidden = false;
    failure.hidden = button.disabled = true;
    request.send(new FormData(form));
  });
}

/** Replaces the report with the server's newest, until the import ends.
 * @param {HTMLElement} job */
async function watch(job) {
  while (job.querySelector("[data-running]")) {
    await new Promise((resolve) => setTimeout(resolve, 700));
    try {
      const answer = await fetch(location.href);
      if (answer.status >= 500) continue;
      const newer = new DOMParser().parseFromString(await answer.text(), "text/html").getElementById("job");
      if (!newer) return location.reload();
      job.replaceChildren(...newer.childNodes);
    } catch {
      // The line dropped. The import goes on, so ask again.
    }
  }
}

if (job) watch(job);
