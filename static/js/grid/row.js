// One power row: what is typed here, what the server holds, and what lies between the two.

export const NOTHING = Object.freeze({ version: 0, cells: {}, beside: null });

export function sameCells(one, other) {
  if (one === other) return true;
  const keys = Object.keys(one);
  return keys.length === Object.keys(other).length && keys.every((key) => one[key] === other[key]);
}

/** `cells` with `texts` written over them. Cells are never changed in place, and never blank. */
export function withTexts(cells, texts) {
  const tidy = (text) => text.replace(/\p{Cs}/gu, "").replace(/\s+/g, " ").trim();
  const entries = Object.entries({ ...cells, ...texts }).map(([key, text]) => [key, tidy(text)]);
  return Object.fromEntries(entries.filter(([, text]) => text));
}

// crypto.randomUUID needs HTTPS, which a lab's own network may lack.
export function newKey() {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  const hex = Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
  return hex.replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

export class Row {
  version = 0; // 0: the server has no such row
  stored = NOTHING.cells; // the cells at that version
  beside = null; // and their results
  cells = NOTHING.cells;
  removed = false; // a deleted row keeps its place, for Undo
  sent = null; // a change not yet answered, which goes again as it is before any later one
  conflict = null; // the row as someone else left it
  era = 0; // rises when someone else changes the row; Undo does not reach back past that
  number = 0; // from 1, as findings count; 0 for a blank row

  constructor(key = newKey()) {
    this.key = key;
  }

  get isBlank() {
    for (const _ in this.cells) return false; // spares a list of keys for each of thousands of rows
    return true;
  }

  get isUnsaved() {
    return Boolean(this.sent || this.conflict) || !sameCells(this.cells, this.stored);
  }

  /** The server has stored what was sent. More may have been typed since. */
  acknowledge(served) {
    if (sameCells(this.cells, this.sent.cells)) this.cells = served.cells;
    this.sent = null;
    this.#standOn(served);
  }

  /** News of the stored row. It replaces nothing that is unsaved. */
  hear(served) {
    if (this.sent) {
      if (sameCells(this.sent.cells, served.cells)) this.acknowledge(served);
    } else if (served.version === this.version && sameCells(served.cells, this.stored)) {
      this.beside = served.beside;
      this.conflict = null;
    } else if (sameCells(this.cells, this.stored) || sameCells(this.cells, served.cells)) {
      this.#rebase(served, served.cells);
    } else {
      this.conflict = served;
    }
  }

  /** Ends a conflict: the cells changed here go over theirs, and their other changes stay. */
  keepMine() {
    const theirs = this.conflict;
    const keys = Object.keys({ ...this.stored, ...this.cells });
    const changed = keys.filter((key) => this.cells[key] !== this.stored[key]);
    const mine = Object.fromEntries(changed.map((key) => [key, this.cells[key] ?? ""]));
    const isWhole = this.isBlank || !theirs.version;
    this.#rebase(theirs, isWhole ? this.cells : withTexts(theirs.cells, mine));
  }

  #rebase(served, cells) {
    this.#standOn(served);
    this.cells = cells;
    this.removed = this.isBlank;
    this.era += 1;
  }

  #standOn({ version, cells, beside }) {
    // A row that came back under its old key would count its versions again, and so could be
    // overwritten from a tab that is out of date.
    if (!version) this.key = newKey();
    Object.assign(this, { version, stored: cells, beside, conflict: null });
  }
}
