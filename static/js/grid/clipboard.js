// Copy, cut and paste. A heading never becomes a row, and no pasted cell is dropped unasked.

import { blockText, columnHeaded, headingTest, readBlock } from "./blocks.js";
import { clear, writeBlock } from "./commands.js";
import { byId, counted } from "./dom.js";

const isFilled = (text) => text.trim() !== "";

export function listenToClipboard(grid) {
  const { editor, selection, columns } = grid;

  function copy(event) {
    if (editor.isOpen) return;
    const { left, right } = selection.range;
    const copied = columns.shown.slice(left, right + 1);
    const lines = selection.rows.map((row) => copied.map((column) => grid.textOf(row, column)));
    event.clipboardData.setData("text/plain", `${blockText(lines)}\n`);
    event.preventDefault();
    if (event.type === "cut") grid.run(clear);
  }

  editor.input.addEventListener("copy", copy);
  editor.input.addEventListener("cut", copy);
  editor.input.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text/plain");
    if (editor.isOpen && !/[\t\n]/.test(text.trim())) return;
    event.preventDefault();
    editor.commit();
    if (text) grid.run(() => paste(grid, text));
  });
}

function paste(grid, text) {
  const { columns, selection, settings } = grid;
  const lines = readBlock(text);
  if (lines.some((line) => line.some((cell) => cell.length > settings.maxCharacters))) {
    return grid.say(`Nothing was pasted: a cell holds at most ${counted(settings.maxCharacters, "character")}.`);
  }
  const under = columns.inputs.slice(selection.range.left);
  if (!under.length) return grid.say("Results are calculated, so nothing can be pasted over them.");
  const isHeading = headingTest(columns.all, under);
  const isOneCell = lines.length === 1 && lines[0].length === 1 && !/[,;].*[,;]/.test(text);
  const data = isOneCell ? lines : lines.filter((line) => !isHeading(line));
  if (data.length < lines.length) return pasteByHeading(grid, text, lines, data, under);
  const width = lines.reduce((most, line) => Math.max(most, line.findLastIndex(isFilled) + 1), 0);
  if (width <= under.length) return write(grid, repeated(lines, selection), under);
  const cause = `The block has ${counted(width, "column")}, and the grid has ${under.length} from this cell on.`;
  askWhatToDo(grid, text, cause, `Paste the first ${counted(under.length, "column")}`, () => write(grid, lines, under));
}

function pasteByHeading(grid, text, lines, data, under) {
  const kept = new Set(data);
  const headings = lines.filter((line) => !kept.has(line));
  const [first] = headings;
  const named = first.map((heading) => columnHeaded(heading, grid.columns.all));
  const unknown = first.filter((heading, index) => isFilled(heading) && !named[index]);
  const known = named.filter(Boolean);
  const isNote = (line) => known.length > 1 && line.filter(isFilled).length === 1;
  const isClear =
    !data.some(isNote) &&
    first === lines[0] &&
    !unknown.length &&
    new Set(known).size === known.length &&
    headings.every((line) => line.join() === first.join()) &&
    data.every((line) => line.every((cell, index) => named[index] || !isFilled(cell)));
  if (!data.length) return grid.say("Nothing was pasted: the block has only headings.");
  if (isClear) return write(grid, data, named, " by heading");
  const listed = unknown.slice(0, 5).map((heading) => `“${heading.trim().slice(0, 60)}”`).join(", ");
  const cause =
    !listed && data.some(isNote)
      ? "The block has a line of one cell, which may be a note on the rows."
      : `The block has headings that the grid cannot match to its own${listed && `: ${listed}`}.`;
  const choice = "Paste here without headings, in the grid’s units";
  askWhatToDo(grid, text, cause, choice, () => write(grid, data, under));
}

/** As in a spreadsheet, a block fills a selection that is a whole number of times its size. */
function repeated(lines, selection) {
  const [height, width] = [selection.rows.length, selection.inputs.length];
  const times = (size, wanted) => (wanted % size ? 1 : wanted / size);
  const across = lines.map((line) => Array(times(line.length, width)).fill(line).flat());
  return Array(times(lines.length, height)).fill(across).flat();
}

function write(grid, lines, targets, how = "") {
  const { selection, columns } = grid;
  const { top } = selection.range;
  const textsOf = (line) => line.flatMap((text, index) => (targets[index] ? [[targets[index].key, text]] : []));
  const texts = lines.map((line) => Object.fromEntries(textsOf(line)));
  if (!writeBlock(grid, top, texts)) return;
  const written = columns.inputs.flatMap(({ key }, index) => (texts.some((own) => key in own) ? [index] : []));
  selection.select({ row: top, column: written[0] ?? 0 }, { row: top + lines.length - 1, column: written.at(-1) ?? 0 });
  if (lines.length > 1 || how) grid.say(`${counted(lines.length, "row")} pasted${how}.`);
}

function askWhatToDo(grid, text, cause, choice, pasteAnyway) {
  const dialog = byId("paste-dialog");
  byId("paste-cause").textContent = cause;
  const form = dialog.querySelector("form");
  form.elements.text.value = text;
  Object.assign(byId("paste-anyway"), {
    textContent: choice,
    async onclick() {
      // What the grid drops (headings, notes, columns) stays with the evaluation, for the reviewer.
      this.disabled = true;
      const refusal = await keep(form);
      this.disabled = false;
      if (refusal) return byId("paste-cause").replaceChildren(refusal);
      dialog.close();
      grid.run(pasteAnyway);
    },
  });
  dialog.showModal();
}

/** Why the form's text could not be kept, if it could not. */
async function keep(form) {
  const request = { method: "POST", body: new FormData(form), redirect: "error" };
  const answer = await fetch(form.dataset.keepUrl, request).catch(() => null);
  if (answer?.ok) return "";
  return (await answer?.json().catch(() => null))?.error ?? "The server could not keep the pasted text. Try again.";
}
