// A dropped file is checked at once.

import { takeDrops } from "./drop.js";

const drop = document.getElementById("drop");
if (drop) {
  const form = drop.closest("form");
  takeDrops(drop, form.elements.file, () => {
    form.elements.text.value = "";
    form.requestSubmit();
  });
  form.addEventListener("submit", () => (document.getElementById("reading").hidden = false));
}
