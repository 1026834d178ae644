// Holds the grid's parts together, and redraws them when one changes.

import { Arrangement } from "./arrangement.js";
import { Columns } from "./columns.js";
import { byId } from "./dom.js";
import { Editor } from "./editor.js";
import { onTypefaceLoaded } from "./measure.js";
import { Selection } from "./selection.js";
import { Sheet } from "./sheet.js";
import { showStatus } from "./status.js";
import { UnsavedStore } from "./storage.js";
import { Sync } from "./sync.js";
import { View } from "./view.js";

export class Grid {
  message = ""; // on the last command; it goes when the selection moves
  #frame = 0;

  constructor(settings) {
    this.settings = settings;
    this.sheet = new Sheet();
    this.sync = new Sync(this.sheet, settings);
    this.store = new UnsavedStore(this.sheet, settings.storageKey);
    this.columns = new Columns(settings.columns);
    this.arrangement = new Arrangement(this);
    this.view = new View(byId("grid"), this);
    this.editor = new Editor(byId("grid-editor"), this);
    this.selection = new Selection(this.sheet, this.columns, (sight) => {
      if (sight) this.view.reveal(sight);
      this.say("");
    });
    this.sync.isTyping = () => this.editor.isOpen;
    this.sheet.addEventListener("change", () => {
      this.store.keep();
      this.layOut();
    });
    this.sync.addEventListener("saved", () => this.#paint()); // Someone is waiting for the result.
    this.view.scroller.addEventListener("scroll", () => {
      if (!this.sync.table) return;
      this.view.paint();
      if (this.selection.column.pin) this.editor.place();
    });
    onTypefaceLoaded(() => {
      this.columns.measureAgain();
      this.layOut();
    });
    new ResizeObserver(() => this.layOut()).observe(this.view.scroller);
  }

  get canEdit() {
    return Boolean(this.sync.table) && !this.sync.readOnly;
  }

  /** A row's results, unless they might not be those of the cells in sight. */
  besideOf(row) {
    const isBeingTyped = this.editor.isOpen && row === this.selection.row;
    return row.isUnsaved || isBeingTyped ? null : row.beside;
  }

  textOf(row, column) {
    return ("figure" in column ? this.columns.figureOf(this.besideOf(row), column.figure) : row.cells[column.key]) ?? "";
  }

  /** Runs a command that changes rows, if they may change. */
  run(command) {
    this.editor.focus();
    if (this.canEdit) command(this);
    else this.say(this.sync.readOnly);
  }

  say(message) {
    this.message = message;
    this.redraw();
  }

  /** Goes to the row that findings know by this number. */
  showRow(number) {
    this.editor.commit();
    this.view.marked = this.sheet.all.find((own) => !own.removed && own.number === number);
    if (!this.view.marked) return this.say(`There is no row ${number}.`);
    const row = this.arrangement.uncover(this.view.marked);
    const problems = this.view.marked.beside?.problems ?? {};
    this.selection.select({ row, column: this.columns.inputs.findIndex(({ key }) => key in problems) });
    this.view.reveal(this.selection.active, Math.floor(this.view.pageRows / 2) - 1);
    this.view.revealFrame();
    this.editor.focus();
  }

  layOut() {
    if (this.sync.table) {
      this.columns.update(this.sheet.all, this.sync.table.resultHeadings, this.view.scroller.clientWidth);
      this.selection.follow();
      this.view.layOut();
    }
    this.redraw();
  }

  /** The editor moves at once, since the next key may come before the next frame. */
  redraw() {
    if (this.sync.table) this.editor.place();
    showStatus(this);
    this.#frame ||= requestAnimationFrame(() => this.#paint());
  }

  #paint() {
    cancelAnimationFrame(this.#frame);
    this.#frame = 0;
    if (this.sync.table) this.view.paint();
  }
}
