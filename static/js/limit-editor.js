// Redraws the plot and marks bad cells as the admin types. The server reads every limit.

import { pastedCells } from "./limit-paste.js";

const editor = document.getElementById("limit-editor");
const plot = document.getElementById("plot");
const pasteMessage = document.getElementById("paste-message");
const inputsOf = (line) => [...line.querySelectorAll("input")];
let edits = 0;
let unsaved = editor.querySelector("[role=alert]") !== null;
let timer;

function mark(line, errors) {
  for (const input of inputsOf(line)) {
    const invalid = input.name.replace(/^\w+-/, "") in errors;
    input.classList.toggle("is-invalid", invalid);
    input.setAttribute("aria-invalid", invalid);
  }
  const messages = [...new Set(Object.values(errors))].map((textContent) =>
    Object.assign(document.createElement("div"), { textContent }));
  line.querySelector(".line-errors").replaceChildren(...messages);
}

async function check() {
  const sent = edits;
  const fields = new FormData(editor);
  const answer = await fetch(editor.dataset.check, {
    method: "POST",
    headers: { "Content-Type": "application/json", "X-CSRFToken": fields.get("csrfmiddlewaretoken") },
    body: JSON.stringify([...fields]),
  }).then((response) => response.json()).catch(() => ({}));
  if (sent !== edits) return;
  if (!answer.plot) {
    // An outdated curve would vouch for limits that nobody has checked.
    plot.textContent = `${answer.error ?? "The server did not answer."} The plot cannot be drawn, but what you typed is still here.`;
    return;
  }
  plot.innerHTML = answer.plot;
  editor.querySelectorAll(".limit-lines tbody").forEach((line, index) => mark(line, answer.errors[index]));
}

function addBlankLine(table) {
  const last = table.lastElementChild;
  const line = last.cloneNode(true);
  for (const element of line.querySelectorAll("input, button, .line-errors")) {
    for (const name of ["aria-label", "aria-describedby", "id"]) {
      const value = element.getAttribute(name);
      if (value) element.setAttribute(name, value.replace(/\d+/, (number) => Number(number) + 1));
    }
  }
  for (const input of inputsOf(line)) input.value = "";
  mark(line, {});
  table.append(line);
}

function changed() {
  for (const table of editor.querySelectorAll(".limit-lines")) {
    if (inputsOf(table.lastElementChild).some((input) => input.value)) addBlankLine(table);
  }
  for (const unit of editor.querySelectorAll("[data-unit]")) unit.textContent = editor.elements.unit.value;
  unsaved = true;
  edits += 1;
  clearTimeout(timer);
  timer = setTimeout(check, 250);
}

function paste(event) {
  const table = event.target.closest(".limit-lines");
  if (!table) return;
  let line = event.target.closest("tbody");
  const left = inputsOf(line).indexOf(event.target);
  const headings = [...table.querySelectorAll("th")].slice(left).map((heading) => heading.textContent);
  const text = event.clipboardData.getData("text/plain");
  const block = pastedCells(text, headings, left === 0, table.matches(".limit-grid"));
  if (!block) return;
  event.preventDefault();
  pasteMessage.textContent = block.refusal ?? `${block.lines.length} ${block.lines.length === 1 ? "line" : "lines"} pasted.`;
  if (block.refusal) return;
  for (const cells of block.lines) {
    cells.forEach((cell, index) => { inputsOf(line)[left + index].value = cell; });
    if (!line.nextElementSibling) addBlankLine(table);
    line = line.nextElementSibling;
  }
  changed();
}

for (const button of editor.querySelectorAll(".btn-close")) button.hidden = false;
editor.addEventListener("input", changed);
editor.addEventListener("paste", paste);
editor.addEventListener("click", ({ target }) => {
  if (!target.matches(".btn-close")) return;
  const line = target.closest("tbody");
  line.nextElementSibling.querySelector("input").focus();
  line.remove();
  changed();
});
editor.addEventListener("submit", () => { unsaved = false; });
addEventListener("beforeunload", (event) => { if (unsaved) event.preventDefault(); });

// Typing may have begun before this script arrived.
if (inputsOf(editor).some((input) => input.type === "text" && input.value !== input.defaultValue)) changed();
