// The notices above the toolbar, which come and go whenever the server answers.

import { showConflicts, undecided } from "./conflicts.js";
import { byId, update } from "./dom.js";

/** The page scrolls by their height. If the rows moved, a click on its way would hit another row. */
export function showNotices(grid) {
  const wereHidden = byId("grid-trouble").hidden && byId("grid-conflicts").hidden;
  if (wereHidden && !grid.sync.trouble && !undecided(grid).length) return; // measuring costs a layout
  const top = () => grid.view.scroller.getBoundingClientRect().top;
  const before = top();
  showTrouble(grid);
  showConflicts(grid);
  scrollBy({ top: top() - before, behavior: "instant" });
}

function showTrouble({ sheet, sync: { trouble }, store }) {
  byId("grid-trouble").hidden = !trouble;
  byId("grid-sign-in").hidden = !trouble?.needsSignIn;
  const kept = store.hasFailed
    ? "Keep this tab open: the browser has no room to store what you typed."
    : "What you typed is kept in this browser, and is saved as soon as it can be.";
  const advice = sheet.unsaved.length ? kept : "The rows shown may be out of date.";
  update(byId("grid-trouble-text"), { textContent: trouble ? `${trouble.message} ${advice}` : "" });
}
