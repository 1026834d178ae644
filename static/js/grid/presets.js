// The dialog that adds the usual modes and channels below the last row.

import { writeBlock } from "./commands.js";
import { byId, counted, element } from "./dom.js";

// A band that a market splits has a tick for each part.
const labelOf = ({ label, band }) => label ?? band;

export function listenToPresets(grid) {
  const { presets, suggestions } = grid.settings;
  const dialog = byId("presets-dialog");
  const form = dialog.querySelector("form");
  const { preset, radio, antenna, add } = form.elements;
  const chosen = () => presets[preset.selectedIndex];

  function offer() {
    const { lines, pick_bands: pickBands } = chosen();
    byId("preset-bands").replaceChildren(...checkboxes("band", lines.map(labelOf), !pickBands));
    byId("preset-modes").replaceChildren(...checkboxes("mode", lines.flatMap(({ modes }) => modes), true));
    radio.value = chosen().radio;
  }

  function rows() {
    const ticked = new FormData(form);
    const lines = chosen().lines.filter((line) => ticked.getAll("band").includes(labelOf(line)));
    return lines.flatMap(({ band, modes, cells, channels = [], frequencies_mhz: frequencies = [] }) => {
      const places = [...channels.map((n) => ({ channel: `${n}` })), ...frequencies.map((n) => ({ frequency: `${n}` }))];
      const labels = { radio: radio.value, band, antenna: antenna.value, ...cells };
      const wanted = modes.filter((mode) => ticked.getAll("mode").includes(mode));
      return wanted.flatMap((mode) => places.map((place) => ({ ...labels, mode, ...place })));
    });
  }

  function count() {
    const { length } = rows();
    Object.assign(add, { textContent: `Add ${counted(length, "row")}`, disabled: !length });
  }

  preset.append(...presets.map(({ name }) => new Option(name)));
  antenna.append(...suggestions.antenna.map((name) => new Option(name)));
  byId("preset-radios").append(...suggestions.radio.map((name) => new Option(name)));
  preset.addEventListener("change", offer);
  form.addEventListener("change", count);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    dialog.close();
    grid.run(({ sheet, columns, selection }) => {
      const [first, added] = [sheet.used, rows()];
      if (!writeBlock(grid, first, added)) return;
      selection.select({ row: first, column: columns.inputs.findIndex(({ key }) => key === "power") });
      grid.view.reveal(selection.active, Math.floor(grid.view.pageRows / 2));
      grid.say(`${counted(added.length, "row")} added. Type each one’s power, then Enter.`);
    });
  });
  byId("open-presets")?.addEventListener("click", () => dialog.showModal()); // a reader has no button
  offer();
  count();
}

function checkboxes(name, values, checked) {
  return [...new Set(values)].map((value) => {
    const box = element("input", { type: "checkbox", className: "form-check-input", name, value, checked });
    return element("label", { className: "form-check" }, box, value);
  });
}
