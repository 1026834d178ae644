// A pasted block as lines of a limit table. Nothing is dropped or shifted unasked.

import { readBlock } from "./grid/blocks.js";

const MOST_LINES = 200;
const numbersIn = (texts) => texts.join(" ").match(/\d+(?:\.\d+)?/g)?.join(", ") ?? "";

// Text copied from a PDF has spaces for tabs, and its units stand apart from their numbers.
const words = (text) => text.replace(/([≤≥<>=])\s+/g, "$1").replace(/\s+(?=(?:mW|[kMG]Hz|mm)\b)/g, "").split(/\s+/);

/**
 * `headings` are those from the cell pasted into to the table's right edge. In a grid they are
 * numbers, which a pasted heading must repeat. Null where the text is a single cell.
 */
export function pastedCells(text, headings, startsLine, isGrid) {
  let lines = readBlock(text).map((line) => line.map((cell) => cell.trim())).filter((line) => line.some(Boolean));
  const isSpaced = isGrid && !text.includes("\t");
  if (isSpaced) lines = lines.map(([line]) => words(line));
  if (lines.length < 2 && (lines[0]?.length ?? 0) < 2) return null;

  const isHeading = (line) => !/\d/.test(line[0]) || (isGrid && /\dmm$/.test(line[0].replace(" ", "")));
  while (startsLine && lines.length && isHeading(lines[0])) {
    const pasted = numbersIn(lines.shift());
    if (isGrid && pasted && pasted !== numbersIn(headings)) {
      return { refusal: `Nothing was pasted: its columns are headed ${pasted}, and this table’s ${numbersIn(headings)}.` };
    }
  }
  const widths = lines.map((line) => line.findLastIndex(Boolean) + 1);
  if (Math.max(...widths) > headings.length) {
    return { refusal: `Nothing was pasted: it has ${Math.max(...widths)} columns, and only ${headings.length} fit from this cell.` };
  }
  if (isSpaced && new Set(widths).size > 1) {
    return { refusal: "Nothing was pasted: its lines differ in length, so a figure could land in the wrong column." };
  }
  if (lines.length > MOST_LINES) return { refusal: `Nothing was pasted: a table has at most ${MOST_LINES} lines.` };
  return { lines: lines.map((line) => line.slice(0, headings.length)) };
}
