// Which columns show, how wide they are, and which stay in view.

import { textWidth } from "./measure.js";

const MIN_RESULT_WIDTHS = [62, 78, 66, 128];
const MIN_WIDTHS = { radio: 90, band: 64, mode: 90, antenna: 76, frequency: 84, tune_up: 72, mimo: 96 };
const MAX_WIDTH = 1600; // more than any cell that can be read needs
const PADDING = 14;
const MOST_PINNED = 0.58; // of the room
const COMPARED = 1; // the result whose unit may differ from row to row

const chainOf = (key) => Number(/_(\d)$/.exec(key)?.[1] ?? 1);
const widthOf = (columns) => columns.reduce((sum, { width }) => sum + width, 0);

export class Columns {
  chains = 0; // asked for; those that rows use show in any case
  groups = new Set(); // likewise
  inputs = [];
  shown = []; // the inputs, then the results
  numberWidth = 48;
  // These never shrink, so that no column goes while someone is working in it.
  #used = new Set();
  #widest = new Map();
  #measured = new WeakSet();
  #unit = null; // of COMPARED, where it is written in the cells

  constructor(all) {
    this.all = all;
  }

  /** For when the typeface has come. */
  measureAgain() {
    this.#widest.clear();
    this.#measured = new WeakSet();
  }

  update(rows, resultHeadings, roomWidth) {
    const unit = rows.some(({ beside }) => beside?.unit) ? resultHeadings[COMPARED][1] : null;
    if (unit !== this.#unit) this.#measured = new WeakSet();
    this.#unit = unit;
    for (const row of rows) this.#measure(row);
    const used = (group) => this.all.filter((own) => own.group === group && this.#used.has(own.key));
    const chains = Math.max(this.chains, ...used("chains").map(({ key }) => Math.max(2, chainOf(key))));
    const isShown = ({ group, key }) => {
      if (group === "chains") return chainOf(key) <= chains;
      return group === "common" || this.groups.has(group) || (group === "radiated" ? used(group).length : this.#used.has(key));
    };
    this.inputs = this.all.filter(isShown).map((column) => this.#sized(column, MIN_WIDTHS[column.key]));
    const results = resultHeadings.map((heading, figure) => {
      const [name, unit] = figure === COMPARED && this.#unit ? ["Compared", ""] : heading;
      const help = "Calculated by the server from the saved row.";
      const column = { key: `result-${figure}`, name, unit, heading: unit ? `${name} (${unit})` : name, help, figure };
      return this.#sized(column, MIN_RESULT_WIDTHS[figure]);
    });
    this.shown = [...this.inputs, ...results];
    this.numberWidth = Math.max(48, 28 + 9 * `${rows.length}`.length);
    this.#spread(roomWidth);
    this.#pin(results, roomWidth);
  }

  figureOf(beside, figure) {
    const text = beside?.figures[figure] ?? "";
    return figure === COMPARED && this.#unit && /\d/.test(text) ? `${text} ${beside.unit ?? this.#unit}` : text;
  }

  #measure({ cells, beside }) {
    if (!this.#measured.has(cells)) {
      this.#measured.add(cells);
      for (const key in cells) {
        this.#used.add(key);
        this.#note(key, cells[key]);
      }
    }
    if (!beside || this.#measured.has(beside)) return;
    this.#measured.add(beside);
    for (const key in beside.implied) this.#note(key, beside.implied[key]);
    beside.figures.forEach((_, figure) => this.#note(`result-${figure}`, this.figureOf(beside, figure)));
  }

  #note(key, text) {
    const width = textWidth(text);
    if (width > (this.#widest.get(key) ?? 0)) this.#widest.set(key, width);
  }

  #sized(column, least = 56) {
    // A heading has two lines, under the mark for sorting, and smaller letters.
    const lines = column.unit ? [column.name, `(${column.unit})`] : column.name.split(" ");
    const heading = Math.max(...lines.map(textWidth)) - 3;
    const text = this.#widest.get(column.key) ?? 0;
    const isNumeric = Boolean(column.unit) || ["channel", "nss"].includes(column.key) || column.figure < 3;
    return { ...column, isNumeric, text, width: Math.min(MAX_WIDTH, Math.max(least, Math.max(heading, text) + PADDING)) };
  }

  #spread(roomWidth) {
    const spare = Math.max(0, roomWidth - this.numberWidth - widthOf(this.shown));
    const share = Math.floor(spare / this.inputs.length);
    for (const column of this.inputs) column.width += share;
    this.inputs[0].width += spare - share * this.inputs.length;
    this.width = this.numberWidth;
    for (const column of this.shown) {
      column.left = this.width;
      this.width += column.width;
    }
  }

  /** Sets each column's `pin`, and the widths that pinned ones cover on its left and right. */
  #pin(results, roomWidth) {
    const place = this.#used.has("channel") || !this.#used.has("frequency") ? "channel" : "frequency";
    const labels = this.inputs.filter(({ key }) => key === "mode" || key === place);
    const choices = [[...labels, ...results], [...labels, ...results.slice(2)], [...labels, results[2]], labels, labels.slice(1)];
    const pinned = choices.find((own) => this.numberWidth + widthOf(own) <= MOST_PINNED * roomWidth) ?? [];
    for (const column of pinned) column.pin = "figure" in column ? "right" : "left";
    this.shown.forEach((column, index) => {
      column.onLeft = this.numberWidth + widthOf(this.shown.slice(0, index).filter(({ pin }) => pin === "left"));
      column.onRight = widthOf(this.shown.slice(index + 1).filter(({ pin }) => pin === "right"));
    });
  }
}
