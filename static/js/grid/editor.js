// One input lies over the active cell and keeps the focus. While it is unseen it holds the cell's
// text, selected: so typing replaces the text, an input method works from the first key, and a
// screen reader reads the cell.

import { update } from "./dom.js";
import { textWidth } from "./measure.js";
import { withTexts } from "./row.js";
import { Suggestions } from "./suggestions.js";

const MAX_WIDTH = 400;

export class Editor {
  isOpen = false;
  arrowsMoveCaret = false; // after F2 or a double click

  constructor(input, grid) {
    this.input = input;
    this.grid = grid;
    this.suggestions = new Suggestions(input, () => this.commit());
    input.maxLength = grid.settings.maxCharacters;
    input.addEventListener("compositionstart", () => this.#begin());
    input.addEventListener("input", () => {
      this.#begin();
      this.place();
      this.suggest(input.value);
    });
    input.addEventListener("focus", () => this.place());
    // Looking a value up in another window leaves the cell open.
    input.addEventListener("blur", () => document.activeElement === input || this.commit());
  }

  focus() {
    this.input.focus({ preventScroll: true });
  }

  open() {
    this.#begin();
    this.arrowsMoveCaret = this.isOpen;
    if (this.isOpen) this.input.setSelectionRange(this.input.value.length, this.input.value.length);
  }

  suggest(typed) {
    const { settings, sheet, selection } = this.grid;
    const { key } = selection.column;
    const isLabel = key in settings.suggestions || key === "band" || key === "mode";
    const inRows = isLabel ? sheet.rows.flatMap(({ cells }) => cells[key] ?? []) : [];
    this.suggestions.show([...(settings.suggestions[key] ?? []), ...inRows], typed);
  }

  /** Stores the text in the active cell, or in every selected one. */
  commit({ everywhere = false } = {}) {
    if (!this.isOpen) return;
    const { sheet, selection } = this.grid;
    const text = this.suggestions.chosen ?? this.input.value;
    const [rows, columns] = everywhere ? [selection.rows, selection.inputs] : [[selection.row], [selection.column]];
    const texts = Object.fromEntries(columns.map(({ key }) => [key, text]));
    this.#end();
    sheet.edit(rows.map((row) => ({ row, cells: withTexts(row.cells, texts) })));
  }

  cancel() {
    this.#end();
    this.grid.sheet.edit([]);
  }

  place() {
    const { input } = this;
    const { selection, view, canEdit } = this.grid;
    const { row, column } = selection;
    const box = view.boxOf(selection.active);
    if (this.isOpen) box.width = Math.max(box.width, Math.min(MAX_WIDTH, textWidth(input.value) + 20));
    for (const [side, pixels] of Object.entries(box)) input.style[side] = `${pixels}px`;
    input.classList.toggle("is-open", this.isOpen);
    input.classList.toggle("is-pinned", column.pin === "left");
    if (this.isOpen) return;
    update(input, {
      value: this.grid.textOf(row, column),
      readOnly: !canEdit || "figure" in column,
      ariaLabel: `${column.heading}, ${row.number ? `row ${row.number}` : "new row"}`,
      ariaInvalid: this.grid.besideOf(row)?.problems[column.key] ? "true" : null,
    });
    if (document.activeElement === input) input.select();
  }

  #begin() {
    if (this.isOpen || this.input.readOnly) return;
    this.isOpen = true;
    this.grid.view.reveal(this.grid.selection.active);
    this.grid.redraw();
  }

  #end() {
    this.isOpen = this.arrowsMoveCaret = false;
    this.suggestions.hide();
  }
}
