// What the toolbar and the keys do to the selection.

import { counted } from "./dom.js";
import { withTexts } from "./row.js";

const textsOf = (columns, textOf) => Object.fromEntries(columns.map(({ key }) => [key, textOf(key)]));

export function clear({ sheet, selection }) {
  const blanks = textsOf(selection.inputs, () => "");
  sheet.edit(selection.rows.map((row) => ({ row, cells: withTexts(row.cells, blanks) })));
}

/** From the selection's top row or, if it has only one, from the row above. */
export function fillDown({ sheet, selection }) {
  const { top, bottom } = selection.range;
  const source = sheet.rows[top === bottom ? top - 1 : top];
  if (!source) return;
  const texts = textsOf(selection.inputs, (key) => source.cells[key] ?? "");
  sheet.edit(selection.rows.map((row) => ({ row, cells: withTexts(row.cells, texts) })));
}

export function insertRows({ sheet, selection }) {
  const { top, left } = selection.range;
  sheet.insert(top, selection.rows.length);
  selection.select({ row: top, column: left });
}

export function deleteRows(grid) {
  const { sheet, selection } = grid;
  const { top, left } = selection.range;
  const count = selection.rows.filter((row) => row.number).length;
  sheet.edit(selection.rows.map((row) => ({ row, cells: {}, removed: true })));
  selection.select({ row: top, column: left });
  if (count) grid.say(`${counted(count, "row")} deleted. Undo brings ${count > 1 ? "them" : "it"} back.`);
}

export const undo = (grid) => showStep(grid, grid.sheet.undo());
export const redo = (grid) => showStep(grid, grid.sheet.redo());

/** Writes `lines`, which are texts by column key, into the rows from `first`. False if too many. */
export function writeBlock(grid, first, lines) {
  const { sheet, settings } = grid;
  const written = sheet.rows.slice(first, first + lines.length).filter((row) => row.number).length;
  if (sheet.count - written + lines.length > settings.maxRows) {
    grid.say(`Nothing was added: an evaluation holds at most ${counted(settings.maxRows, "row")}.`);
    return false;
  }
  const rows = sheet.reach(first, lines.length);
  sheet.edit(rows.map((row, index) => ({ row, cells: withTexts(row.cells, lines[index]) })));
  return true;
}

function showStep(grid, { parts, skipped }) {
  const { columns, selection } = grid;
  const first = parts.find(({ row }) => !row.removed);
  if (first) {
    const column = columns.inputs.findIndex(({ key }) => first.before.cells[key] !== first.after.cells[key]);
    selection.select({ row: grid.arrangement.uncover(first.row), column });
  }
  if (skipped) grid.say(`Left alone: ${counted(skipped, "row")} that someone else has changed since.`);
}
