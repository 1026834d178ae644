// How wide a cell's text is, so that its column can show all of it.

const FONT = "550 13px Inter, system-ui, sans-serif"; // between the cells' weight and the verdicts'
const TABULAR_EXTRA = 0.3; // a canvas has no tabular figures
const context = document.createElement("canvas").getContext("2d");
const known = new Map();

export function textWidth(text) {
  if (!known.has(text)) {
    const shape = text.replace(/\d/g, "0");
    if (!known.has(shape)) {
      context.font = FONT;
      known.set(shape, Math.ceil(context.measureText(shape).width + TABULAR_EXTRA * shape.length));
    }
    known.set(text, known.get(shape));
  }
  return known.get(text);
}

export function onTypefaceLoaded(listener) {
  document.fonts.addEventListener("loadingdone", () => {
    known.clear();
    listener();
  });
}
