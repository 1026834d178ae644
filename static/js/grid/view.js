// Draws the rows that are in sight, reusing one screenful of elements.

import { element, rebuild, update } from "./dom.js";

const ROW_HEIGHT = 28;
const HEAD_HEIGHT = 54;
const OVERSCAN_ROWS = 6;
const CELL_PADDING = 6;

export class View {
  marked = null; // the row that a link led to

  constructor(scroller, grid) {
    this.scroller = scroller;
    this.grid = grid;
    this.table = scroller.querySelector("[role=grid]");
    this.head = this.table.querySelector(".grid-head");
    this.body = this.table.querySelector(".grid-body");
    this.table.style.setProperty("--row-height", `${ROW_HEIGHT}px`);
    this.table.style.setProperty("--head-height", `${HEAD_HEIGHT}px`);
  }

  get pageRows() {
    return Math.max(1, Math.floor((this.scroller.clientHeight - HEAD_HEIGHT) / ROW_HEIGHT));
  }

  /** Sizes the table at once, so that it can be scrolled before it is next painted. */
  layOut() {
    const { sheet, columns } = this.grid;
    const widths = [columns.numberWidth, ...columns.shown.map(({ width }) => width)];
    this.table.style.setProperty("--columns", widths.map((width) => `${width}px`).join(" "));
    this.table.style.width = `${columns.width}px`;
    this.table.style.height = `${HEAD_HEIGHT + sheet.rows.length * ROW_HEIGHT}px`;
    update(this.table, { ariaRowCount: `${sheet.rows.length + 1}`, ariaReadOnly: `${!this.grid.canEdit}` });
    // A pinned cell is made with its offset.
    rebuild(this.head, columns.shown.map((own) => [own.heading, own.pin, offsetOf(own)]).join(), () => {
      this.body.replaceChildren();
      const cells = this.#cells("columnheader", "columnheader");
      columns.shown.forEach(({ name, unit, help }, index) => {
        cells[index + 1].title = help;
        cells[index + 1].append(element("span", { className: "grid-sorter", title: `Sort by ${name}`, ariaHidden: "true" }));
        cells[index + 1].append(name, unit && " ", unit && element("small", {}, `(${unit})`));
      });
      return cells;
    });
  }

  paint() {
    const { sheet, columns, selection } = this.grid;
    const count = Math.min(sheet.rows.length, this.pageRows + 2 * OVERSCAN_ROWS);
    const wanted = Math.floor(this.scroller.scrollTop / ROW_HEIGHT) - OVERSCAN_ROWS;
    const first = Math.max(0, Math.min(wanted, sheet.rows.length - count));
    const cuts = columns.shown.map((column) => this.#cutOf(column));
    while (this.body.children.length > count) this.body.lastChild.remove();
    while (this.body.children.length < count) {
      this.body.append(element("div", { role: "row" }, ...this.#cells("rowheader", "gridcell")));
    }
    this.body.style.top = `${HEAD_HEIGHT + first * ROW_HEIGHT}px`;
    const range = selection.range;
    [...this.body.children].forEach((line, offset) => this.#paintRow(line, first + offset, range, cuts));
    const { sort } = this.grid.arrangement;
    columns.shown.forEach((column, index) => {
      const isChosen = index >= range.left && index <= range.right;
      update(this.head.children[index + 1], {
        className: classes(kindOf(column), isChosen && "is-chosen"),
        ariaSort: sort?.key === column.key ? (sort.sign > 0 ? "ascending" : "descending") : null,
      });
    });
  }

  /** The cell's box within the table. */
  boxOf({ row, column }) {
    const { left, width, pin, onLeft } = this.grid.columns.shown[column];
    const stuck = pin === "left" ? this.scroller.scrollLeft + onLeft : 0;
    return { left: Math.max(left, stuck), width, top: HEAD_HEIGHT + row * ROW_HEIGHT, height: ROW_HEIGHT };
  }

  /** The cell under the pointer. Row -1 is the head, and column -1 the row numbers. */
  cellAt({ clientX, clientY }) {
    const edges = [...this.head.children].map((cell) => cell.getBoundingClientRect());
    const y = clientY - this.table.getBoundingClientRect().top - HEAD_HEIGHT;
    const under = ({ pin }, index) => pin && edges[index + 1].left <= clientX && clientX < edges[index + 1].right;
    const pinned = this.grid.columns.shown.findIndex(under);
    const scrolling = edges.findLastIndex(({ left }, index) => left <= clientX && !this.grid.columns.shown[index - 1]?.pin) - 1;
    const beyond = clientX >= edges.at(-1).right ? edges.length - 2 : scrolling;
    return {
      row: Math.max(0, Math.floor(y / ROW_HEIGHT)),
      column: clientX < edges[0].right ? -1 : pinned < 0 ? beyond : pinned,
      inHead: clientY < edges[0].bottom,
    };
  }

  reveal(cell, marginRows = 0) {
    const { scroller, grid } = this;
    const { top } = this.boxOf(cell);
    const { left, width, pin, onLeft, onRight } = grid.columns.shown[cell.column];
    const within = (now, least, most) => Math.min(Math.max(now, least), most);
    const margin = marginRows * ROW_HEIGHT;
    const lowest = top + ROW_HEIGHT + margin - scroller.clientHeight;
    scroller.scrollTop = within(scroller.scrollTop, lowest, top - HEAD_HEIGHT - margin);
    if (pin === "right") return;
    const rightmost = left + width + onRight - scroller.clientWidth;
    scroller.scrollLeft = within(scroller.scrollLeft, rightmost, pin ? Infinity : left - onLeft);
  }

  /** On a small screen the page itself must scroll, for the last row and the notes under it. */
  revealFrame() {
    this.scroller.parentElement.scrollIntoView({ block: "nearest", behavior: "instant" });
  }

  /** Part of 149 would read as 14, so a column that is partly out of sight shows only dots. */
  #cutOf({ left, width, text, isNumeric, pin, onLeft, onRight }) {
    const { scrollLeft, clientWidth } = this.scroller;
    const [from, to] = [scrollLeft + onLeft, scrollLeft + clientWidth - onRight];
    if (pin === "right" || width > to - from) return "";
    const start = isNumeric ? left + width - CELL_PADDING - text : left + CELL_PADDING;
    if (start + text > to + 1) return "is-cut-right";
    return !pin && start < from - 1 ? "is-cut-left" : "";
  }

  #cells(firstRole, role) {
    const cells = this.grid.columns.shown.map((column) => {
      const cell = element("div", { role });
      cell.dataset.column = column.key;
      if (column.pin) cell.style[column.pin] = `${offsetOf(column)}px`;
      return cell;
    });
    return [element("div", { role: firstRole, className: "is-number" }, "Row"), ...cells];
  }

  #paintRow(line, index, range, cuts) {
    const { sheet, columns, selection } = this.grid;
    const row = sheet.rows[index];
    const beside = this.grid.besideOf(row);
    const isChosen = index >= range.top && index <= range.bottom;
    const severity = beside?.notes[0]?.[0];
    line.dataset.row = row.number || "";
    update(line, { ariaRowIndex: `${index + 2}`, className: classes(row === this.marked && "is-marked") });
    update(line.firstChild, {
      textContent: `${row.number || "·"}`,
      title: beside?.notes.map(([, message]) => message).join("\n") ?? "",
      className: classes("is-number", isChosen && "is-chosen", severity && `has-${severity}`),
    });
    columns.shown.forEach((column, at) => {
      const isSelected = isChosen && at >= range.left && at <= range.right;
      const isActive = row === selection.row && at === selection.active.column;
      const { text, title = "", look } = "figure" in column ? this.#result(row, beside, column) : input(row, column);
      update(line.children[at + 1], {
        textContent: text,
        title,
        ariaSelected: `${isSelected}`,
        ariaInvalid: look === "is-bad" ? "true" : null,
        className: classes(kindOf(column), look, text && cuts[at], isActive && "is-active"),
      });
    });
  }

  #result(row, beside, { figure, name, pin }) {
    const { columns } = this.grid;
    // With no room for the verdict, the pinned ratio takes its colour.
    const look = beside && pin && !columns.shown.at(-1).pin && `has-verdict verdict-${beside.verdict}`;
    if (name !== "Verdict") return { text: columns.figureOf(beside, figure), look };
    if (beside) return { text: beside.figures[figure], look: `has-verdict verdict-${beside.verdict}` };
    if (row.conflict) return { text: "Conflict", look: "has-verdict verdict-undetermined" };
    const isHeld = row.isUnsaved && (this.grid.sync.trouble || !this.grid.canEdit);
    if (isHeld) return { text: "Not saved", look: "has-verdict verdict-undetermined" };
    return { text: row.isBlank ? "" : "…" };
  }
}

function input(row, { key }) {
  const text = row.cells[key] ?? "";
  if (row.cells[key] !== row.stored[key]) return { text, look: "is-unsaved" };
  const problem = row.beside?.problems[key];
  if (problem) return { text, title: problem, look: "is-bad" };
  const implied = !row.isBlank && row.beside?.implied[key];
  return implied ? { text: implied, title: `Blank, so taken as ${implied}`, look: "is-implied" } : { text };
}

function kindOf(column) {
  return classes("figure" in column && "is-result", column.isNumeric && "number", column.pin && `is-pinned-${column.pin}`);
}

function offsetOf({ pin, onLeft, onRight }) {
  return { left: onLeft, right: onRight }[pin];
}

function classes(...names) {
  return names.filter(Boolean).join(" ");
}
