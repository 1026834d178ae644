// On the home page, a file that is dropped or chosen goes straight to the page that starts a job.

import { takeDrops } from "./drop.js";

const form = document.getElementById("way-in");
const [zone, { file }] = [document.getElementById("drop"), form.elements];
const send = () => file.files.length && form.requestSubmit();
zone.hidden = false;
takeDrops(zone, file, send);
file.addEventListener("change", send);
window.addEventListener("pageshow", () => form.reset());
