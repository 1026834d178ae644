// Unsaved rows that need a decision: the saved cells beside the typed ones.

import { byId, counted, element, rebuild } from "./dom.js";

const MAX_SHOWN = 20;

export const undecided = ({ sheet, canEdit }) => sheet.unsaved.filter((row) => row.conflict || !canEdit);

export function showConflicts(grid) {
  const { canEdit } = grid;
  const rows = undecided(grid);
  const shown = rows.slice(0, MAX_SHOWN);
  const panel = byId("grid-conflicts");
  const signature = [canEdit, rows.length, shown.map((row) => [row.key, row.number, row.cells, row.conflict])];
  panel.hidden = !rows.length;
  rebuild(panel, JSON.stringify(signature), () => {
    if (!rows.length) return [];
    const title = canEdit
      ? `Someone else changed ${counted(rows.length, "row")} that you changed too. Nothing was overwritten.`
      : `Your changes to ${counted(rows.length, "row")} are not saved. This browser keeps them until the rows can change again.`;
    const all = () => undecided(grid);
    const forAll = canEdit ? choices(grid, all, "Keep all mine", "Use all theirs") : choices(grid, all, "", "Discard them");
    const head = ["Row", "Cell", "Saved now", "Yours", ...(canEdit ? ["Choose"] : [])].map((text) => element("th", {}, text));
    const table = element(
      "table",
      { className: "table table-sm figures" },
      element("thead", {}, element("tr", {}, ...head)),
      ...shown.map((row) => differences(grid, row)),
    );
    return [
      element("div", { className: "actions mb-2" }, element("strong", { role: "alert", className: "me-auto" }, title), ...(canEdit && rows.length === 1 ? [] : forAll)),
      element("div", { className: "grid-differences", tabIndex: 0, role: "group", ariaLabel: "What differs" }, table),
      rows.length > shown.length ? `And ${counted(rows.length - shown.length, "more row")}.` : "",
    ];
  });
}

function differences(grid, row) {
  const theirs = row.conflict?.cells ?? row.stored;
  const theyDeleted = row.conflict?.version === 0;
  const lines = grid.columns.all
    .filter(({ key }) => theirs[key] !== row.cells[key])
    .map(({ key, heading }) => {
      const isUntouched = !theyDeleted && row.cells[key] === row.stored[key];
      const yours = isUntouched ? "(not changed by you)" : (row.cells[key] ?? "(blank)");
      const texts = [heading, theyDeleted ? "(row deleted)" : (theirs[key] ?? "(blank)"), row.isBlank ? "(row deleted)" : yours];
      return element("tr", {}, ...texts.map((text) => element("td", {}, text)));
    });
  const rowSpan = lines.length;
  const name = row.number ? element("a", { href: `#row-${row.number}` }, `Row ${row.number}`) : "Deleted here";
  lines[0]?.prepend(element("th", { scope: "rowgroup", rowSpan }, name));
  if (grid.canEdit) {
    const buttons = choices(grid, () => [row], "Keep mine", "Use theirs");
    lines[0]?.append(element("td", { rowSpan }, element("div", { className: "actions" }, ...buttons)));
  }
  return element("tbody", {}, ...lines);
}

function choices(grid, rowsOf, mine, theirs) {
  const button = (label, useTheirs) => {
    const onclick = () => decide(grid, rowsOf(), useTheirs);
    return element("button", { className: "btn btn-sm btn-outline-secondary", onclick }, label);
  };
  return [mine && button(mine, false), button(theirs, true)];
}

/** Taking theirs is an edit like any other, so that Undo brings back what was typed. */
function decide({ sheet, editor }, rows, useTheirs) {
  for (const row of rows) {
    if (row.conflict) row.keepMine();
    row.sent = null;
  }
  sheet.edit(useTheirs ? rows.map((row) => ({ row, cells: row.stored, removed: !row.version })) : []);
  editor.focus();
}
