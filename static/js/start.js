// Keeps the result beside the form up to date. The server reads and calculates; without this
// script a button asks it for the same.

import { takeDrops } from "./drop.js";
import { byId } from "./grid/dom.js";

const PAUSE_MS = 350;
const form = byId("start");
const { file, text, applicant, applicant_address: address } = form.elements;
const shownHtml = new Map();
const editedSinceSent = new Set();
let [queue, waiting, timer] = [Promise.resolve(), 0, null];

const isTick = ({ type }) => type === "checkbox" || type === "radio";
const twinOf = (old) =>
  old.name
    ? [...form.elements].find((own) => own.name === old.name && (own.value === old.value || !(isTick(own) || own.type === "submit")))
    : null;

/** What is open, focused or was typed while the request was under way stays so. */
function replace(part) {
  if (shownHtml.get(part.id) === part.innerHTML) return;
  shownHtml.set(part.id, part.innerHTML);
  const [old, focused] = [byId(part.id), document.activeElement];
  const opened = [...old.querySelectorAll("details[open]")].map(({ id }) => id);
  old.replaceWith(part);
  for (const details of part.querySelectorAll("details")) details.open ||= opened.includes(details.id);
  for (const field of editedSinceSent) {
    const twin = old.contains(field) && twinOf(field);
    if (twin) Object.assign(twin, { value: field.value, checked: field.checked });
  }
  if (old.contains(focused)) twinOf(focused)?.focus({ preventScroll: true });
}

async function send(name, value) {
  const body = new FormData(form);
  const sentFile = file.files[0];
  body.set(name, value);
  editedSinceSent.clear();
  const options = { method: "POST", body, headers: { "X-Live": "1" }, redirect: "manual" };
  const response = await fetch(form.getAttribute("action"), options);
  if (!response.ok) throw new Error(response.statusText);
  const parts = new DOMParser().parseFromString(await response.text(), "text/html");
  parts.querySelectorAll("[data-live]").forEach(replace);
  if (file.files[0] === sentFile) file.value = "";
  if (form.querySelector(".start-file")) text.value = "";
  byId("antenna-table").open ||= "wanted" in byId("antennas-read").dataset;
  const sheet = form.elements.sheet.value;
  history.replaceState(null, "", sheet ? `?sheet=${sheet}` : location.pathname);
}

/** One request at a time, so that each is about the sheet as the last one left it. */
function refresh({ name = "action", value = "refresh" } = {}) {
  clearTimeout(timer);
  timer = null;
  form.ariaBusy = ++waiting > 0;
  queue = queue
    .then(() => send(name, value))
    .then(() => form.classList.remove("is-stale"))
    .catch(() => form.classList.add("is-stale"))
    .finally(() => (form.ariaBusy = --waiting > 0));
}

function refreshSoon() {
  clearTimeout(timer);
  timer = setTimeout(refresh, PAUSE_MS);
}

let filledAddress = "";
function fillAddress() {
  const typed = applicant.value.trim().toLowerCase();
  const known = [...applicant.list.options].find(({ value }) => value.toLowerCase() === typed);
  if (address.value !== filledAddress) return;
  address.value = known?.dataset.address ?? "";
  filledAddress = address.value;
}

form.addEventListener("input", ({ target }) => {
  target.classList.remove("is-invalid");
  if (target === applicant) fillAddress();
  if (target.closest("[data-live]")) editedSinceSent.add(target);
  else if (target === text || target.closest(".start-row, #antenna-table") || target.name.startsWith("distance")) refreshSoon();
});
// After markets.js has seen the change too.
form.addEventListener("change", () => {
  clearTimeout(timer);
  timer = setTimeout(refresh);
});
form.addEventListener("submit", async (event) => {
  const button = event.submitter;
  const isStart = button.value === "start";
  if (isStart && !timer && !waiting) return;
  event.preventDefault();
  if (!isStart) return refresh(button);
  if (timer) refresh();
  await queue;
  form.requestSubmit(button);
});
takeDrops(byId("drop"), file, refresh);
byId("show").hidden = true;
byId("errors")?.focus();
// The Back button restores the fields, and the result must be theirs.
window.addEventListener("pageshow", () => {
  if (performance.getEntriesByType("navigation")[0]?.type === "back_forward") refresh();
});
