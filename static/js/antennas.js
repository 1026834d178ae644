// Keys and pasting for the antenna grid, which is an ordinary form. The server reads what is pasted.

const MAX_HTML = 400_000; // so that the form can still be kept if the sign-in has expired
const form = document.getElementById("antennas");
const lines = [...form.querySelectorAll("[data-line]")].map((line) => [...line.querySelectorAll("input:not([type])")]);
lines[0].unshift(...Array(lines[1].length - lines[0].length)); // the ranges stand over the gains only
let isLeaving = false;

function placeOf(input) {
  const line = lines.findIndex((own) => own.includes(input));
  return line < 0 ? null : { line, column: lines[line].indexOf(input) };
}

function show(input) {
  const { value, placeholder, dataset: { seen } } = input;
  const wide = (value.match(/[^\u0000-\u2e7f]|[A-Z]/g) ?? []).length;
  input.style.width = `calc(${Math.max(5, (value || placeholder).length + wide * 0.8)}ch + 1.1rem)`;
  if (seen === undefined) return;
  input.classList.toggle("is-unsaved", value !== seen);
  input.nextElementSibling?.remove();
  if (seen && value !== seen) input.after(Object.assign(document.createElement("small"), { textContent: `was ${seen}` }));
}

lines.flat().filter(Boolean).forEach(show);
form.addEventListener("input", ({ target }) => placeOf(target) && show(target));

form.addEventListener("keydown", (event) => {
  const { target, key, shiftKey } = event;
  const at = placeOf(target);
  if (!at || event.isComposing || event.ctrlKey || event.metaKey || event.altKey) return;
  const { selectionStart, selectionEnd, value } = target;
  const [down, right] =
    {
      Enter: [shiftKey ? -1 : 1, 0],
      ArrowUp: [-1, 0],
      ArrowDown: [1, 0],
      ArrowLeft: !shiftKey && selectionStart === 0 && [0, value.length].includes(selectionEnd) ? [0, -1] : null,
      ArrowRight: !shiftKey && selectionEnd === value.length && [0, value.length].includes(selectionStart) ? [0, 1] : null,
    }[key] ?? [];
  if (down === undefined) return;
  event.preventDefault();
  const next = lines[at.line + down]?.[at.column + right];
  next?.focus();
  next?.select();
});

form.addEventListener("paste", (event) => {
  const [text, html] = ["text/plain", "text/html"].map((type) => event.clipboardData.getData(type));
  const at = placeOf(event.target);
  if (!/[\t\n]/.test(text.trim()) || (!at && form.elements.text.value.trim())) return;
  event.preventDefault();
  form.elements.text.value = text;
  form.elements.html.value = html.length > MAX_HTML ? html.slice(html.search(/<body/i)).replace(/ style=("[^"]*"|'[^']*')/g, "") : html;
  form.elements.at.value = at ? `${at.line - 1} ${at.column}` : "";
  delete form.dataset.sentAt;
  form.requestSubmit(document.getElementById("read-table"));
});

form.addEventListener("submit", () => (isLeaving = true));
form.querySelector("a.btn").addEventListener("click", () => (isLeaving = true));
addEventListener("pageshow", () => {
  isLeaving = false;
  form.elements.html.value = form.elements.at.value = "";
});
addEventListener("beforeunload", (event) => {
  const hasNewRange = lines[0].some((input) => input && input.value !== input.defaultValue);
  if (!isLeaving && (hasNewRange || form.querySelector(".is-unsaved, table :checked"))) event.preventDefault();
});
