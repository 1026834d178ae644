// A file dropped anywhere on the page is checked at once.
const drop = document.getElementById("drop");
if (drop) {
  const form = drop.closest("form");
  const hasFiles = (event) => event.dataTransfer.types.includes("Files");
  document.addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    drop.classList.add("is-over");
  });
  document.addEventListener("dragleave", () => drop.classList.remove("is-over"));
  document.addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    form.elements.file.files = event.dataTransfer.files;
    form.elements.text.value = "";
    form.requestSubmit();
  });
  form.addEventListener("submit", () => (document.getElementById("reading").hidden = false));
}
