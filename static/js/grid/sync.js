// Saves each edit at once, one request at a time, and reads what others have changed.

import { get, getPreloaded, post, Trouble } from "./requests.js";
import { NOTHING } from "./row.js";

const BATCH_ROWS = 500;
const PAUSE_MS = 500; // the whole table is assessed only when typing pauses
const RETRY_MS = 3000;
const POLL_MS = 10_000;

export class Sync extends EventTarget {
  table = null; // its rule sets and the headings of its results
  summary = null; // the overall verdict and the findings
  rules = "";
  readOnly = "";
  trouble = null;
  isTyping = () => false;
  #basis = "";
  #rowsVersion = 0;
  #summaryStamp = "";
  #csrfToken = "";
  #isSaving = false;
  #isOutdated = false; // every row's result, by the last save
  #turn = 0; // a read is out of date if another request began after it
  #timer = 0;

  constructor(sheet, settings) {
    super();
    this.sheet = sheet;
    this.settings = settings;
    sheet.addEventListener("edit", () => this.save());
    const refresh = () => (this.table || this.trouble) && !document.hidden && this.read();
    for (const name of ["focus", "online", "pageshow", "visibilitychange"]) addEventListener(name, refresh);
  }

  get isCurrent() {
    return this.#summaryStamp === this.#stamp && !this.sheet.unsaved.length;
  }

  get #stamp() {
    return `${this.#basis}/${this.#rowsVersion}`;
  }

  showRules(key) {
    this.rules = key;
    this.#turn += this.settings.firstUrls.length; // what was preloaded is under other rules
    this.#dropResults();
    this.sheet.settle();
    this.read();
  }

  async save() {
    if (this.#isSaving) return;
    const rows = this.readOnly ? [] : this.#nextBatch();
    if (!rows.length) return this.#readIn(this.#isOutdated ? 0 : PAUSE_MS);
    const rules = this.rules;
    this.#isSaving = true;
    this.#summaryStamp = "";
    this.#turn += 1;
    const request = post(this.settings.saveUrl, { rules, changes: rows.map((row) => row.sent) }, this.#csrfToken);
    this.sheet.settle();
    try {
      this.#takeOutcome(rows, await request, rules);
    } catch (error) {
      for (const row of rows) {
        if (!error.wasRefused) row.sent.inDoubt = true;
        else if (!row.sent.inDoubt) row.sent = null;
      }
      return this.#fail(error);
    } finally {
      this.#isSaving = false;
    }
    this.trouble = null;
    this.sheet.settle();
    this.dispatchEvent(new Event("saved"));
    this.save();
  }

  async read() {
    if (this.#isSaving) return;
    clearTimeout(this.#timer);
    const turn = ++this.#turn;
    const { readUrl, firstUrls } = this.settings;
    const preloaded = firstUrls[turn - 1];
    const query = { rules: this.rules, rows: this.#stamp, summary: this.#summaryStamp };
    try {
      const answer = await (preloaded ? getPreloaded(preloaded) : get(readUrl, query));
      if (turn !== this.#turn) return;
      this.#takeNews(answer);
    } catch (error) {
      if (turn === this.#turn) this.#fail(error);
      return;
    }
    if (!this.readOnly && this.sheet.unsaved.some((row) => !row.conflict)) return this.save();
    this.trouble = null;
    this.sheet.settle();
    this.#readIn(turn < firstUrls.length ? 0 : POLL_MS);
  }

  /** Changes in doubt go alone, since a new row's place depends on whether they were stored. */
  #nextBatch() {
    const waiting = this.sheet.unsaved.filter((row) => !row.conflict);
    const inDoubt = waiting.filter((row) => row.sent);
    const rows = (inDoubt.length ? inDoubt : waiting).slice(0, BATCH_ROWS);
    const anchors = this.sheet.anchors();
    for (const row of rows) {
      row.sent ??= { key: row.key, version: row.version, cells: row.cells, before: anchors.get(row) };
    }
    return rows;
  }

  #takeOutcome(rows, { saved, conflicts, changed, rowsVersion, outdatesAll }, rules) {
    for (const row of rows) {
      const isSaved = row.key in saved;
      const served = (isSaved ? saved : conflicts)[row.key] ?? NOTHING;
      if (isSaved) row.acknowledge(served);
      else {
        row.sent = null;
        row.hear(served);
      }
      if (rules !== this.rules) row.beside = null;
    }
    this.#isOutdated = outdatesAll;
    if (outdatesAll) this.#dropResults();
    // After any other step someone else has saved too, and the next read brings the whole table.
    if (changed && rowsVersion === this.#rowsVersion + 1) this.#rowsVersion = rowsVersion;
  }

  #dropResults() {
    this.#basis = "";
    for (const row of this.sheet.all) row.beside = null;
  }

  #takeNews({ user, csrfToken, readOnly, basis, rowsVersion, summary, rows, ...table }) {
    if (user !== this.settings.user) {
      throw new Trouble("Someone else has signed in with this browser.", { needsSignIn: true });
    }
    this.#csrfToken = csrfToken;
    this.readOnly = readOnly;
    if (rows && this.isTyping()) {
      // The open cell was begun on the old row, so it is saved against that row's version.
      this.#summaryStamp = "";
      return;
    }
    if (rows) {
      const shown = this.table;
      [this.table, this.rules, this.#basis, this.#rowsVersion] = [table, table.rules, basis, rowsVersion];
      this.sheet.merge(rows);
      this.sheet.settle();
      if (shown?.rules !== table.rules) this.dispatchEvent(new Event(shown ? "rules" : "open"));
    }
    if (summary) [this.summary, this.#summaryStamp] = [summary, this.#stamp];
  }

  #fail(error) {
    if (!(error instanceof Trouble)) throw error;
    // At once the first time: a read brings the token of a new sign-in, or why saving is refused.
    this.#readIn(this.trouble ? RETRY_MS : 0);
    this.trouble = error;
    this.sheet.settle();
  }

  #readIn(delayMs) {
    clearTimeout(this.#timer);
    const isWanted = () => !document.hidden || this.sheet.unsaved.length;
    this.#timer = setTimeout(() => isWanted() && this.read(), delayMs);
  }
}
