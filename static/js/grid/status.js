// All that stands around the cells: the state of saving, the verdict, and notes on the active row.

import { byId, counted, element, rebuild, update } from "./dom.js";
import { showNotices } from "./notices.js";

// The server has escaped users' text in the verdict and the findings.
const parsed = (html) => element("template", { innerHTML: html }).content.childNodes;

export function showStatus(grid) {
  showSaving(grid);
  showNotices(grid);
  if (!grid.sync.table) return;
  showSummary(grid);
  showTools(grid);
  grid.arrangement.show();
  showNotes(grid);
}

function showSaving({ sheet, sync, editor, canEdit }) {
  const isHeld = sync.trouble || !canEdit || sheet.unsaved.every((row) => row.conflict);
  let [state, text] = ["saved", "All changes saved"];
  if (sheet.unsaved.length && isHeld) [state, text] = ["held", `${counted(sheet.unsaved.length, "row")} not saved`];
  else if (sheet.unsaved.length) [state, text] = ["busy", "Saving…"];
  else if (editor.isOpen) [state, text] = ["busy", "Editing"];
  else if (!sync.table) [state, text] = ["busy", "Opening…"];
  else if (!canEdit) [state, text] = ["locked", sync.readOnly];
  update(byId("grid-saving"), { textContent: text, className: `grid-saving is-${state}` });
}

function showSummary({ sync, sheet, editor }) {
  const isCurrent = sync.isCurrent && !editor.isOpen;
  const waiting = sheet.unsaved.length || editor.isOpen ? "No verdict until changes are saved" : "Assessing…";
  const { verdict = "", findings = "" } = sync.summary ?? {};
  rebuild(byId("grid-verdict"), isCurrent ? verdict : waiting, () => (isCurrent ? parsed(verdict) : [waiting]));
  rebuild(byId("grid-findings"), findings, () => parsed(findings));
  update(byId("grid-findings"), { ariaBusy: `${!isCurrent}` });
}

function showTools({ sheet, sync, canEdit }) {
  const { ruleSets, rules } = sync.table;
  const choice = byId("grid-rules");
  rebuild(choice, JSON.stringify([ruleSets, rules]), () =>
    ruleSets.map(([key, name]) => new Option(name, key, false, key === rules)),
  );
  choice.parentElement.hidden = ruleSets.length < 2;
  const idle = { undo: !sheet.done.length, redo: !sheet.undone.length };
  for (const button of document.querySelectorAll("[data-command], #open-presets")) {
    update(button, { disabled: !canEdit || Boolean(idle[button.dataset.command]) });
  }
}

function showNotes(grid) {
  const { selection, settings, sync, sheet, canEdit, message } = grid;
  const { row, column } = selection;
  const beside = grid.besideOf(row);
  const problem = beside?.problems[column.key];
  const notes = problem ? [["error", problem]] : (beside?.notes ?? []);
  const start = "Type the first row, paste a block from a spreadsheet, or add presets. ";
  const help = `${sheet.count || !canEdit ? "" : start}${column.heading}: ${column.help}`;
  update(byId("grid-message"), { textContent: message });
  rebuild(byId("grid-notes"), JSON.stringify([notes, help]), () => [
    ...notes.map(([severity, text]) => element("span", { className: `is-${severity}` }, `${text} `)),
    notes.some(([severity]) => severity === "error") ? "" : help,
  ]);
  // A stored row's number holds only while nothing above it waits to be saved.
  const number = beside && sheet.unsaved.length === 0 ? row.number : 0;
  rebuild(byId("grid-links"), [number, row.key, sync.table.rules, canEdit].join(), () => {
    if (!number) return [];
    const href = `${settings.arithmeticUrl.replace("RULES", sync.table.rules)}${number}/`;
    const form = element("a", { href: `${location.pathname}${row.key}/`, ariaLabel: `Edit row ${number} in a form` }, "Edit in a form");
    const source = element("a", { href: `${location.pathname}../sources/rows/${number}/` }, "Source line");
    return [element("a", { href }, `Arithmetic of row ${number}`), source, canEdit ? form : ""];
  });
}
