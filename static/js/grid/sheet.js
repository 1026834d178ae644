// The rows in their order, with undo. It fires "edit" for the user's changes and "change" for all.

import { NOTHING, Row, sameCells } from "./row.js";

const SPARE_ROWS = 24;

export class Sheet extends EventTarget {
  all = []; // removed rows too
  rows = []; // as shown
  used = 0; // the rows up to the last that is not blank
  count = 0; // the rows that are not blank
  unsaved = [];
  done = [];
  undone = [];
  #arranged = null; // the rows that a sort or filter shows, and all that it looked at

  /** Shows `rows` in their order, then any that are added later. With null, all as stored. */
  arrange(rows) {
    const last = this.all.findLastIndex((row) => !row.isBlank);
    const known = new Set(this.all.filter((row, index) => index <= last && !row.removed));
    this.#arranged = rows && { rows, known };
    this.settle();
  }

  /** One step of Undo. Each edit is {row, cells} and perhaps `removed`. */
  edit(edits) {
    const step = edits
      .map(({ row, cells, removed = false }) => ({
        row,
        era: row.era,
        before: { cells: row.cells, removed: row.removed },
        after: { cells, removed },
      }))
      .filter(({ row, after }) => row.removed !== after.removed || !sameCells(row.cells, after.cells));
    if (step.length) {
      this.done.push(step);
      this.undone = [];
    }
    this.#apply(step, "after");
  }

  /** These two return the parts of the step, and those that someone else's change has ruled out. */
  undo() {
    return this.#travel(this.done, this.undone, "before");
  }

  redo() {
    return this.#travel(this.undone, this.done, "after");
  }

  /** The `count` rows from `first`, for which the table grows. */
  reach(first, count) {
    while (this.rows.length < first + count) this.#append();
    return this.rows.slice(first, first + count);
  }

  insert(index, count) {
    const added = Array.from({ length: count }, () => Object.assign(new Row(), { removed: true }));
    const at = this.all.indexOf(this.rows[index]);
    this.all = this.all.slice(0, at).concat(added, this.all.slice(at));
    const place = this.#arranged?.rows.indexOf(this.rows[index]) ?? -1;
    if (place >= 0) {
      this.#arranged.rows.splice(place, 0, ...added);
      for (const row of added) this.#arranged.known.add(row);
    }
    this.edit(added.map((row) => ({ row, cells: row.cells })));
  }

  /** Takes the server's rows and order. A row that it lacks stays above the one that it was above. */
  merge(served) {
    const keys = new Set(served.map(({ key }) => key));
    const known = new Map();
    let above = [];
    for (const row of this.all) {
      above.push(row);
      if (keys.has(row.key)) {
        known.set(row.key, above);
        above = [];
      } else row.hear(NOTHING);
    }
    const groups = served.map((theirs) => {
      const group = known.get(theirs.key) ?? [new Row(theirs.key)];
      group.at(-1).hear(theirs);
      return group;
    });
    this.all = groups.flat().concat(above);
  }

  /** Each unsaved row, with the key of the next row that the server has. */
  anchors() {
    const anchors = new Map();
    let next = null;
    for (const row of this.all.toReversed()) {
      if (row.isUnsaved) anchors.set(row, next);
      if (row.version) next = row.key;
    }
    return anchors;
  }

  /** To be called after any change to rows. */
  settle() {
    this.rows = this.all.filter((row) => !row.removed);
    this.count = 0;
    for (const row of this.rows) row.number = row.isBlank ? 0 : ++this.count;
    if (this.#arranged) {
      const { rows, known } = this.#arranged;
      this.rows = [...rows.filter((row) => !row.removed), ...this.rows.filter((row) => !known.has(row))];
    }
    this.used = this.rows.findLastIndex((row) => row.number) + 1;
    this.reach(this.used, SPARE_ROWS);
    this.unsaved = this.all.filter((row) => row.isUnsaved);
    this.dispatchEvent(new Event("change"));
  }

  #append() {
    this.all.push(new Row());
    this.rows.push(this.all.at(-1));
  }

  #travel(from, to, side) {
    const step = from.pop();
    if (!step) return { parts: [], skipped: 0 };
    const parts = step.filter(({ row, era }) => row.era === era);
    if (parts.length) to.push(parts);
    this.#apply(parts, side);
    return { parts, skipped: step.length - parts.length };
  }

  #apply(parts, side) {
    for (const part of parts) Object.assign(part.row, part[side]);
    this.settle();
    this.dispatchEvent(new Event("edit"));
  }
}
