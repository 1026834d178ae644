"""A row's radio, band, mode and antenna, which are typed once and fill downward."""

from collections.abc import Iterable

from reports.tables.columns import LABEL_KEYS
from reports.tables.files.sheet import Line
from reports.tables.reading.grid import Block
from reports.tables.reading.report import Report
from reports.tables.reading.table import lines_named
from reports.tables.text import plain, quoted, says_nothing

FILLED_DOWN = ("radio", "band", "mode", "antenna")
DITTO = ('"', "''", "〃", "”", "same", "same as above", "ditto", "同上", "↑")


class Labels:
    def __init__(self, block: Block, report: Report) -> None:
        self.block, self.report = block, report
        self.fields = {each.role: each for each in block.having(*LABEL_KEYS)}
        texts = (text for each in self.fields.values() for text in each.examples)
        self.has_signs = any(text.lower() in DITTO or says_nothing(text) for text in texts)
        self.above: dict[str, str] = {}
        self.filled: dict[str, list[int]] = {}
        self.blank_sets: list[tuple[Line, str]] = []

    def of(self, line: Line, headed_by: Iterable[Line]) -> dict[str, str]:
        """`headed_by` are the lines of labels alone since the last row."""
        for caption in headed_by:
            cells = caption.own_cells()
            fields = (f for f in self.block.having(*FILLED_DOWN) if f.index in cells)
            self._carry({each.role: cells[each.index] for each in fields})
        typed = {role: text for role, f in self.fields.items() if (text := line.cell(f.index))}
        if not self.has_signs and len(typed) == len(self.fields):
            self.above |= typed
            return typed
        dittos = [role for role, text in typed.items() if text.lower() in DITTO]
        if dittos:
            typed = {role: text for role, text in typed.items() if role not in dittos}
        self._carry(typed)
        for role in self.fields.keys() - typed.keys():
            if role not in self.above or role == "channel" or says_nothing(self.above[role]):
                continue
            if role in FILLED_DOWN or role in dittos or self._is_same_set(line):
                typed[role] = self.above[role]
                self.filled.setdefault(role, []).append(line.number)
        return {role: text for role, text in typed.items() if not says_nothing(text)}

    def tell_what_was_filled(self) -> None:
        for role, numbers in self.filled.items():
            name = self.fields[role].name
            self.report.note(None, f"{name} was filled in from above on {lines_named(numbers)}.")

    def _is_same_set(self, line: Line) -> bool:
        column, above = self.fields["antenna_set"], self.above["antenna_set"]
        if plain(above) == "all":
            return False
        if not self.blank_sets or self.blank_sets[-1][1] != above:
            self.blank_sets.append((line, above))
        question = (
            f"{column.name} is blank under {quoted(above)}, which could mean that antenna set or "
            "all sets. Write the set's name, or “all”."
        )
        readings = {"same": f"The set {quoted(above)}", "all": "All sets"}
        cell = self.block.cell(self.blank_sets[-1][0], column.index)
        return self.report.ask(question, [cell], readings, "") == "same"

    def _carry(self, labels: dict[str, str]) -> None:
        """A new radio inherits none of the labels that stand to its right."""
        if "radio" in labels and labels["radio"] != self.above.get("radio"):
            for role in FILLED_DOWN:
                if role in self.above and self.fields[role].index > self.fields["radio"].index:
                    del self.above[role]
        self.above |= labels
