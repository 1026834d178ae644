// Selecting with the mouse: cells, rows by their numbers, and columns by their headings.

export function listenToPointer(grid) {
  const { view, editor, selection } = grid;
  const isOnCells = ({ target }) => view.table.contains(target) || (target === editor.input && !editor.isOpen);

  function reach(start, { row, column }) {
    if (start.inHead && start.column < 0) selection.selectColumns(0, grid.columns.inputs.length - 1);
    else if (start.inHead) selection.selectColumns(start.column, column);
    else if (start.column < 0) selection.selectRows(start.row, row);
    else selection.select(start, { row, column }, { row, column });
  }

  view.scroller.addEventListener("mousedown", (event) => {
    if (!isOnCells(event) || (event.button && event.target === editor.input)) return;
    event.preventDefault(); // the focus stays in the editor
    editor.commit();
    editor.focus();
    if (event.button) return;
    const hit = view.cellAt(event);
    if (event.target.matches(".grid-sorter")) return grid.arrangement.sortBy(grid.columns.shown[hit.column]);
    const { row, column } = selection.active;
    const start = event.shiftKey ? { ...hit, row, column: hit.column < 0 ? -1 : column } : hit;
    reach(start, hit);
    const drag = new AbortController();
    addEventListener("mousemove", (moved) => reach(start, view.cellAt(moved)), { signal: drag.signal });
    addEventListener("mouseup", () => drag.abort(), { signal: drag.signal });
  });

  view.scroller.addEventListener("dblclick", (event) => {
    const { inHead, column } = view.cellAt(event);
    if (isOnCells(event) && !inHead && column >= 0) editor.open();
  });
}
