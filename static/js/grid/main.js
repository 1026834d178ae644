// Starts the grid of power rows. Its script does no RF arithmetic: results come from the server.

import { listenToClipboard } from "./clipboard.js";
import * as commands from "./commands.js";
import { byId, counted } from "./dom.js";
import { Grid } from "./grid.js";
import { Keys } from "./keys.js";
import { guardLeaving } from "./leaving.js";
import { listenToPointer } from "./pointer.js";
import { listenToPresets } from "./presets.js";

const grid = new Grid(JSON.parse(byId("grid-settings").textContent));
const rowNumberIn = (hash) => Number(/^#row-(\d+)$/.exec(hash)?.[1]);

function listenToToolbar() {
  for (const button of document.querySelectorAll("[data-command]")) {
    button.addEventListener("click", () => grid.run(commands[button.dataset.command]));
  }
  byId("grid-rules").addEventListener("change", ({ target }) => grid.sync.showRules(target.value));
  const [chains, ...groups] = document.querySelectorAll("[data-group]");
  const showColumns = () => {
    const ticked = groups.filter((box) => box.checked).map((box) => box.dataset.group);
    Object.assign(grid.columns, { chains: Number(chains.value), groups: new Set(ticked) });
    grid.layOut();
  };
  for (const control of [chains, ...groups]) {
    control.addEventListener("change", () => {
      showColumns();
      const column = grid.columns.inputs.findLastIndex((own) => own.group === control.dataset.group);
      if (column > 0) grid.view.reveal({ row: grid.selection.active.row, column });
    });
  }
  showColumns();
  for (const button of document.querySelectorAll("dialog [data-close]")) {
    button.addEventListener("click", () => button.closest("dialog").close());
  }
}

function listenToRowLinks() {
  addEventListener("hashchange", () => rowNumberIn(location.hash) && grid.showRow(rowNumberIn(location.hash)));
  // A second click on one link changes no hash.
  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[href]");
    if (link?.pathname !== location.pathname || !rowNumberIn(link.hash)) return;
    event.preventDefault();
    history.replaceState(null, "", link.hash);
    grid.showRow(rowNumberIn(link.hash));
  });
}

grid.sync.addEventListener("open", () => {
  const recovered = grid.store.recover();
  new Keys(grid);
  for (const listen of [listenToPointer, listenToClipboard, listenToPresets, guardLeaving]) listen(grid);
  listenToToolbar();
  listenToRowLinks();
  grid.arrangement.listen();
  grid.editor.input.hidden = false;
  if (rowNumberIn(location.hash)) grid.showRow(rowNumberIn(location.hash));
  else if (document.activeElement === document.body) grid.editor.focus();
  if (recovered) grid.say(`Unsaved changes to ${counted(recovered, "row")} were recovered from this browser.`);
});
grid.sync.read();
