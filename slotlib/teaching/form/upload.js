// The browser's side of upload.py.

const PIECE = 2 ** 21; // bytes; Jupyter drops its connection on a message of over 10 MiB
const LONG_PASTE = 2 ** 18; // characters; more than this goes as a file

function render({ model, el }) {
  const input = Object.assign(document.createElement("input"), { type: "file", hidden: true });
  const button = Object.assign(document.createElement("button"), {
    className: "jupyter-widgets jupyter-button widget-button",
    textContent: "Upload a file",
    onclick: () => input.click(),
  });
  el.append(input, button);

  const isInForm = (event) => el.closest(".slotlib-form")?.contains(event.target);

  // The kernel does this too, but it may be busy or gone.
  function clearVerdict() {
    const form = el.closest(".slotlib-form");
    form?.querySelector(".slotlib-verdict .widget-htmlmath-content")?.replaceChildren();
  }

  async function send(name, blob) {
    clearVerdict();
    const bytes = await blob.slice(0, blob.size > model.get("limit") ? 0 : blob.size).arrayBuffer();
    let start = 0;
    do {
      const piece = bytes.slice(start, start + PIECE);
      model.send({ name, size: blob.size, start }, undefined, [piece]);
      start += PIECE;
    } while (start < bytes.byteLength);
  }

  input.onchange = async () => {
    const [file] = input.files;
    if (file) await send(file.name, file);
    input.value = ""; // so that the same file can be chosen again, once it is corrected
  };

  const listening = new AbortController();
  const options = { capture: true, signal: listening.signal };
  document.addEventListener("input", (event) => isInForm(event) && clearVerdict(), options);
  document.addEventListener(
    "paste",
    (event) => {
      const text = event.clipboardData.getData("text");
      if (isInForm(event) && text.length > LONG_PASTE) {
        event.preventDefault();
        send("pasted.txt", new Blob([text]));
      }
    },
    options,
  );
  return () => listening.abort();
}

export default { render };
