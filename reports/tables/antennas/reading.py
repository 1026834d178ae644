"""Reads an antenna table with its ranges across or down. In doubt, the higher gain is taken.

Nothing here is stored: it fills the antenna grid, where a cell that cannot be read is marked.
"""

import re
from contextlib import suppress
from dataclasses import dataclass, field

from reports.exposure.names import name_key
from reports.tables.antennas.clipboard import Lines
from reports.tables.antennas.headings import FACTS, gain_units, heading_of, includes_loss
from reports.tables.antennas.layout import Layout, is_gain, layout_of
from reports.tables.antennas.ranges import pasted_range
from reports.tables.bounds import TableError
from reports.tables.cells import CellError, parse_gain, parse_loss
from reports.tables.text import plain, quoted, says_nothing

_NO_GAINS = (
    "No column holds a peak gain. Head one “Gain (dBi)”, or head each with its frequency range."
)

_NO_ANTENNA = re.compile(r"gain|增益|\bdg\b|correlated|^(?:average|avg|mean|min(?:imum)?)\W*$")
# These two can lower a result, so a heading that only suggests one is put to the user.
_PLAIN_HEADINGS = {
    "cable_loss_db": ("cable|feed|线|線", "the cable loss"),
    "antenna_set": (r"\bset\b", "the antenna set"),
}


@dataclass(slots=True)
class PastedAntenna:
    facts: dict[str, str] = field(default_factory=dict)  # by the keys of FACTS
    gains: dict[str, str] = field(default_factory=dict)  # by range


@dataclass(slots=True)
class AntennaTable:
    antennas: list[PastedAntenna]
    doubts: list[str]  # what was left out or chosen, for a person to check


def read_antenna_table(lines: Lines) -> AntennaTable:
    """Raises TableError."""
    return _Reader(layout_of(lines)).read()


class _Reader:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.found: dict[tuple[str, str], PastedAntenna] = {}
        self.doubts = [f"Not read: {quoted(note)}" for note in layout.notes]
        self.naming = layout.columns("name", "number", "model")[:1]
        self.ranging = layout.columns("frequency", "band")[:1]
        if layout.columns("low") and layout.columns("high"):
            self.ranging = [layout.columns("low")[0], layout.columns("high")[0]]
        if not (self.naming or self.ranging):
            self.naming = layout.columns("kind")[:1]
        self.gaining = layout.columns("gain")
        labels = {layout.headings[index].label for index in self.gaining}
        has_unknown = bool(layout.columns("unknown"))
        # With the ranges down and no column of names, each antenna has a column.
        self.is_turned = bool(self.ranging and not self.naming) and (
            len(labels) > 1 or (has_unknown and not self.gaining)
        )
        if self.is_turned:
            self.gaining = sorted(
                {*self.gaining, *filter(self._has_gains, layout.columns("unknown"))}
            )

    def read(self) -> AntennaTable:
        if not self.gaining:
            raise TableError(_NO_GAINS)
        above: list[str] = []
        for line in self.layout.data:
            above = self._with_merged_cells(line, above)
            for index in self.layout.columns("antenna_set"):
                if above[index] != line[index] and any(line[i] for i in self.naming):
                    self.doubts.append("An antenna with a blank set is put in the set above it.")
            self._read_line(above)
        self._note_columns()
        self._drop_counted_loss()
        self._tell_sets_apart()
        return AntennaTable(list(self.found.values()), list(dict.fromkeys(self.doubts)))

    def _has_gains(self, column: int) -> bool:
        return any(is_gain(line[column]) for line in self.layout.data)

    def _with_merged_cells(self, line: list[str], above: list[str]) -> list[str]:
        """As plain text, a cell that is merged downward is blank below its first line."""
        merged = self.layout.columns("antenna_set")
        if self.ranging and self.naming:
            merged += self.naming if any(line[i] for i in self.ranging) else self.ranging
        return [own or (above[i] if above and i in merged else "") for i, own in enumerate(line)]

    def _read_line(self, line: list[str]) -> None:
        layout = self.layout
        label = heading_of(
            [line[i] for i in self.ranging] if self.is_turned else [line[i] for i in self.naming]
        )
        # An antenna may well be called “Sector array”.
        is_figure = self.is_turned or _NO_ANTENNA.search(plain(label.text))
        if is_figure and label.role in ("other", *(("", "model") if self.is_turned else ())):
            self.doubts.append(f"The line {quoted(label.text)} is left out.")
            return
        facts = {key: line[i] for key in FACTS for i in layout.columns(key)[:1]}
        for index in self.gaining:
            heading = layout.headings[index]
            name = heading.label if self.is_turned else "".join(line[i] for i in self.naming)
            if self.is_turned or index == self.gaining[0]:
                antenna = self._antenna(
                    facts | {"name": f"Ant {name}" if name.isdecimal() else name}
                )
            for column in layout.columns("cable_loss_db"):
                self._take_loss(antenna, line[column])
            if self.is_turned and label.role == "cable_loss_db":
                self._take_loss(antenna, line[index])
            elif self.is_turned and label.role in FACTS:
                antenna.facts[label.role] = line[index]
            elif not says_nothing(line[index]):
                units = [own for own in line if re.fullmatch(r"(?i)\W*db\W*[id]\W*", own)]
                about = " ".join([heading.text, *units, *(line[i] for i in self.ranging)])
                gain = self._with_unit(line[index], about)
                self._take_gain(antenna, heading.range or self._range_of(line), gain)

    def _antenna(self, facts: dict[str, str]) -> PastedAntenna:
        # With no name, nothing says that two lines across are one antenna.
        name = name_key(facts["name"]) or ("" if self.ranging else f" {len(self.found)}")
        antenna = self.found.setdefault(
            (name, name_key(facts.get("antenna_set", ""))), PastedAntenna()
        )
        for key, text in facts.items():
            if key != "cable_loss_db" and not says_nothing(text):
                antenna.facts.setdefault(key, text)
        return antenna

    def _range_of(self, line: list[str]) -> str:
        text = "-".join(line[index] for index in self.ranging)
        about = plain(" ".join(self.layout.headings[index].text for index in self.ranging))
        return str(pasted_range(text, about) or text)

    def _with_unit(self, text: str, heading: str) -> str:
        """The cell's own unit holds, then its heading's, then one that a note gives."""
        elsewhere = [*self.layout.notes, self.layout.headings[0].text]
        units = gain_units(heading) or gain_units(" ".join(elsewhere))
        if "dBd" in gain_units(" ".join(self.layout.notes)):
            units |= {"dBd"}
        if gain_units(text) or units <= {"dBi"}:
            return text
        if len(units) > 1:
            raise TableError(
                f"The table speaks of both {' and '.join(sorted(units))}. "
                "Leave one unit in each gain’s heading, and paste it without its notes."
            )
        return f"{re.sub(r'(?i) ?db$', '', text.rstrip('* '))} {units.pop()}"

    def _take_gain(self, antenna: PastedAntenna, span: str, text: str) -> None:
        if (other := antenna.gains.setdefault(span, text)) != text:
            # One that cannot be read stays, so that it is marked.
            antenna.gains[span] = max(
                other, text, key=lambda own: parse_gain(own) if is_gain(own) else 1e9
            )
            self.doubts.append(
                f"{antenna.facts.get('name', 'An antenna')} has both {quoted(other)} and "
                f"{quoted(text)} at {span or 'one range'}. The higher is taken."
            )

    def _take_loss(self, antenna: PastedAntenna, text: str) -> None:
        if says_nothing(text) or (other := antenna.facts.setdefault("cable_loss_db", text)) == text:
            return
        with suppress(CellError):
            text = min(other, text, key=parse_loss)
            antenna.facts["cable_loss_db"] = text
            name = antenna.facts.get("name", "An antenna")
            self.doubts.append(f"{name} has several cable losses. The lowest is taken.")
            return
        antenna.facts["cable_loss_db"] = f"{other} or {text}"

    def _note_columns(self) -> None:
        read = {*self.naming, *self.ranging, *self.gaining}
        for index, heading in enumerate(self.layout.headings):
            is_known = heading.role in (*FACTS, "", "model", "number", "band")
            has_figures = any(
                re.search("(?i)[0-9]|db|loss", line[index]) for line in self.layout.data
            )
            if (plainly := _PLAIN_HEADINGS.get(heading.role)) and not re.search(
                plainly[0], plain(heading.text)
            ):
                self.doubts.append(f"The column {quoted(heading.text)} is taken as {plainly[1]}.")
            if index not in read and not is_known and has_figures:
                self.doubts.append(
                    f"The column {quoted(heading.text) if heading.text else index + 1} is left out."
                )

    def _drop_counted_loss(self) -> None:
        gains = [self.layout.headings[index] for index in self.gaining]
        net = {own.range for own in gains if own.includes_loss}
        gross = {own.range for own in gains if not (own.includes_loss or self.is_turned)}
        if net - gross or any(map(includes_loss, self.layout.notes)):
            for antenna in self.found.values():
                antenna.facts["cable_loss_db"] = "0"
            self.doubts.append("The gains include the cable loss, so no more loss is taken off.")

    def _tell_sets_apart(self) -> None:
        names = [name for name, _ in self.found]
        for (name, _), antenna in self.found.items():
            if name and names.count(name) > 1 and (own_set := antenna.facts.get("antenna_set")):
                antenna.facts["name"] += f" ({own_set})"
