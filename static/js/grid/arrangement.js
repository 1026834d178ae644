// Sorting and filtering. They change what is shown, never the stored order or a row's number.
// As in a spreadsheet they are applied once, so that no row moves away while it is being corrected.

import { byId, counted, update } from "./dom.js";

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const VERDICTS = ["exempt", "complies", "not-exempt", "undetermined", "exceeds"];
const STATES = {
  "": () => true,
  failing: ({ verdict }) => VERDICTS.indexOf(verdict) > 1,
  findings: ({ notes }) => notes.length > 0,
};
const byName = new Intl.Collator("en", { numeric: true, sensitivity: "base" }).compare;
const folded = (text) => text.normalize("NFKC").toLowerCase();

export class Arrangement {
  sort = null; // {key, sign}

  constructor(grid) {
    this.grid = grid;
    this.words = byId("grid-filter");
    this.state = byId("grid-state");
  }

  listen() {
    const { editor, sync } = this.grid;
    this.words.addEventListener("input", () => this.#apply());
    this.words.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.isComposing) return;
      event.preventDefault();
      editor.focus();
    });
    this.state.addEventListener("change", () => this.#apply());
    sync.addEventListener("rules", () => this.isOn && this.#apply());
    byId("grid-sort").addEventListener("click", () => this.sortBy(this.grid.selection.column));
    byId("grid-show-all").addEventListener("click", () => {
      this.clear();
      editor.focus();
    });
    if (this.isOn) this.#apply(); // typed while the rows were on their way
  }

  get isOn() {
    return Boolean(this.sort || this.words.value.trim() || this.state.value);
  }

  /** One way, then the other, then as stored. A result starts with its worst. */
  sortBy(column) {
    const { key } = column;
    const first = "figure" in column ? -1 : 1;
    const sign = this.sort?.key !== key ? first : this.sort.sign === first ? -first : 0;
    this.sort = sign ? { key, sign } : null;
    this.#apply();
    this.grid.editor.focus();
  }

  clear() {
    [this.sort, this.words.value, this.state.value] = [null, "", ""];
    this.#apply();
  }

  /** The row's index, once nothing hides it. */
  uncover(row) {
    if (!this.grid.sheet.rows.includes(row)) this.clear();
    return this.grid.sheet.rows.indexOf(row);
  }

  show() {
    const { sheet, columns } = this.grid;
    const sorted = columns.shown.find(({ key }) => key === this.sort?.key);
    const count = this.isOn ? sheet.rows.filter((row) => row.number).length : 0;
    const parts = [count < sheet.count && `${count.toLocaleString("en")} of ${counted(sheet.count, "row")}`, sorted && `by ${sorted.name}`];
    update(byId("grid-arranged"), { textContent: this.isOn ? parts.filter(Boolean).join(", ") : "" });
    update(byId("grid-show-all"), { hidden: !this.isOn });
  }

  #apply() {
    const { sheet, columns, editor, selection } = this.grid;
    editor.commit();
    const tests = folded(this.words.value).split(/\s+/).filter(Boolean).map((word) => this.#testFor(word));
    const isInState = STATES[this.state.value];
    let rows = sheet.all.filter((row) => !row.removed && !row.isBlank);
    rows = rows.filter((row) => (!row.beside || isInState(row.beside)) && tests.every((test) => test(row)));
    const column = columns.shown.find(({ key }) => key === this.sort?.key);
    if (column) rows = sorted(rows, (row) => this.#valueOf(row, column), this.sort.sign);
    sheet.arrange(this.isOn ? rows : null);
    const top = { row: 0, column: selection.active.column };
    selection.select(top, top, null);
    this.grid.view.scroller.scrollTop = 0;
  }

  /** A word may name its column, as in channel:6. A number matches only a whole one. */
  #testFor(word) {
    const { shown, inputs } = this.grid.columns;
    const [, name, rest] = /^([^:]+):(.+)$/.exec(word) ?? [];
    const named = name ? shown.filter((own) => folded(own.name).replaceAll(" ", "").startsWith(name)) : [];
    const [wanted, among] = named.length ? [rest, named] : [word, [...inputs, shown.at(-1)]];
    const whole = /^\d+$/.test(wanted) && new RegExp(`(?<![\\w.])${wanted}(?!\\.?\\d)`);
    const matches = (text) => (whole ? whole.test(text) : folded(text).includes(wanted));
    return (row) => among.some((column) => matches(this.#textOf(row, column)));
  }

  #textOf(row, column) {
    return this.grid.textOf(row, column) || (row.beside?.implied[column.key] ?? "");
  }

  #valueOf(row, column) {
    if (column.name === "Verdict") return row.beside && VERDICTS.indexOf(row.beside.verdict);
    const text = this.#textOf(row, column);
    // The server converts what was typed in another unit.
    return column.isNumeric ? (row.beside?.values?.[column.key] ?? numberIn(text)) : text || null;
  }
}

/** Rows with no value come last either way. */
function sorted(rows, valueOf, sign) {
  const values = new Map(rows.map((row) => [row, valueOf(row)]));
  return rows.toSorted((one, other) => {
    const [a, b] = [values.get(one), values.get(other)];
    if (a === null || b === null) return (a === null) - (b === null);
    return sign * (typeof a === "string" ? byName(a, b) : a - b);
  });
}

function numberIn(text) {
  const raised = (digit) => SUPERSCRIPTS.indexOf(digit);
  const number = parseFloat(text.replace(/\s*×\s*10/, "e").replace(/[−⁻]/g, "-").replace(/[⁰¹²³⁴-⁹]/g, raised));
  return Number.isNaN(number) ? null : number;
}
