// A file that is dropped anywhere on the page goes into `input`, and `zone` lights up meanwhile.
export function takeDrops(zone, input, onDropped) {
  const hasFiles = (event) => event.dataTransfer.types.includes("Files");
  document.addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    zone.classList.add("is-over");
  });
  document.addEventListener("dragleave", () => zone.classList.remove("is-over"));
  document.addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    zone.classList.remove("is-over");
    // The others would be left out without a word.
    if (event.dataTransfer.files.length > 1) return alert("Drop one file at a time.");
    input.files = event.dataTransfer.files;
    onDropped();
  });
}
