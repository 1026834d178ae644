"""Turns one line of a lab's table into a power row's cells, and the results that it states."""

from collections.abc import Iterable

from reports.exposure.inputs import Printed, Problem, Span
from reports.tables.columns import CHAIN_POWER_KEYS, COLUMN_BY_KEY, LABEL_KEYS
from reports.tables.quantities import CellError
from reports.tables.reading.draft import Draft, Entry, highest, size_of
from reports.tables.reading.grid import Block
from reports.tables.reading.step4_draft import printed
from reports.tables.reading.step4_draft.corrections import FOLDED_ROLES, Given, fold_in
from reports.tables.reading.step4_draft.tune_ups import take_tune_up, tolerance_db
from reports.tables.reading.step4_draft.values import Values
from reports.tables.roles import GAIN_ROLES, IGNORE, RADIATED_ROLES, RESULT_ROLES, TUNE_UP_ROLES
from reports.tables.rows import read_cell
from reports.tables.text import quoted

# Every column of a power row is taken as it is written, but for these.
_PUT_TOGETHER = {*LABEL_KEYS, "frequency", "tune_up", "field_strength", "distance"}
_CONDUCTED_KEYS = frozenset(("power", "tune_up", *CHAIN_POWER_KEYS))


class Drafter:
    def __init__(self, block: Block, is_side: bool) -> None:
        self.values, self.is_side = Values(block), is_side
        self.fields = [each for each in block.fields if each.role not in (IGNORE, *LABEL_KEYS)]
        roles = {each.role for each in self.fields}
        self.plain = [key for key in COLUMN_BY_KEY if key in roles - _PUT_TOGETHER]
        self.results = [role for role in RESULT_ROLES if role in roles]
        self.has_radiated = not roles.isdisjoint(RADIATED_ROLES)
        self.has_folded = not roles.isdisjoint(FOLDED_ROLES)
        self.has_restated = any(
            f.restates or (f.role == "power" and f.unit != "dBm") for f in self.fields
        )
        self.per_chain = {
            "power" if f.role == "power" else "tune_up"
            for f in block.having("power", "tolerance", *TUNE_UP_ROLES)
            if f.per_chain
        }

    def draft(self, draft: Draft) -> Draft:
        given = self._entries(draft)
        restated = _set_aside_restated(draft, given) if self.has_restated else []
        if "frequency" in given:
            _take_frequency(draft, given["frequency"])
        if self.is_side and "tolerance" in given and given.keys().isdisjoint(TUNE_UP_ROLES):
            draft.tolerance = tolerance_db(given["tolerance"][0])
        if not draft.tolerance:
            take_tune_up(draft, given)
        for key in self.plain:
            if key in given:
                draft.take(key, highest(key, given[key]))
        if "distance" in given:
            draft.take(
                "distance", min(given["distance"], key=lambda e: size_of("distance", e.text))
            )
        if self.per_chain:
            draft.per_chain = self._per_chain(draft)
        if self.has_folded:
            fold_in(draft, given)
        if self.has_radiated:
            restated += _take_radiated(draft, given)
        restated += [entry for role in self.results for entry in given.get(role, ())]
        if restated:
            draft.printed = _printed(sorted(restated, key=lambda e: e.column.index), draft, given)
        return draft

    def _per_chain(self, draft: Draft) -> frozenset[str]:
        """Beside a target per chain, a maximum is per chain too, unless it says "total"."""
        return frozenset(
            key
            for key in ("power", "tune_up")
            if (source := draft.sources.get(key))
            and not draft.chain_tune_up
            and (
                source.per_chain
                or (key in self.per_chain and not source.says("total|sum|combined|mimo"))
            )
        )

    def _entries(self, draft: Draft) -> Given:
        given: Given = {}
        line = draft.line
        for column in self.fields:
            if not (cell := line.cell(column.index)):
                continue
            is_spanned = column.index in line.spanned
            if is_spanned and not self._shares_merged_cell(column.index, column.role):
                continue
            try:
                if text := self.values.standalone(column, cell):
                    given.setdefault(column.role, []).append(Entry(column, text))
            except CellError as error:
                if column.role not in RESULT_ROLES and not column.restates:
                    draft.refuse(column, f"{quoted(cell)} {error}")
            if is_spanned and column.role in CHAIN_POWER_KEYS and column.role in given:
                draft.cautions.append("One power is merged over several chains. Each is given it.")
        return given

    def _shares_merged_cell(self, index: int, role: str) -> bool:
        """One cell may serve several chains, or power and tune-up, but not two kinds of thing."""
        left = next((each.role for each in self.fields if each.index == index - 1), "")
        return any({left, role} <= kind for kind in (_CONDUCTED_KEYS, GAIN_ROLES))


def _set_aside_restated(draft: Draft, given: Given) -> list[Entry]:
    """Such as mW beside dBm. Where the dBm cell is blank, the mW cell is the input."""
    restated = []
    for role, entries in list(given.items()):
        if role in RESULT_ROLES or not any(entry.column.restates for entry in entries):
            continue
        family = ("tune_up", "tune_up_top") if role.startswith("tune_up") else (role,)
        if any(not e.column.restates for each in family for e in given.get(each, ())):
            restated += [entry for entry in entries if entry.column.restates]
            given[role] = [entry for entry in entries if not entry.column.restates]
            if not given[role]:
                del given[role]
    is_in_watts = [not e.text[-1].isdigit() for e in given.get("power", ())] == [True]
    if is_in_watts and ("tune_up" in given or "tune_up_top" in given):
        trial = Draft(draft.line, {})
        take_tune_up(trial, dict(given))
        if printed.is_top_in_watts(given["power"][0], trial.cells.get("tune_up", "")):
            del given["power"]
    return restated


def _take_frequency(draft: Draft, entries: list[Entry]) -> None:
    draft.take("frequency", entries[0])
    if len(entries) > 1:
        spans = [read_cell("frequency", entry.text) for entry in entries]
        for entry, span in zip(entries, spans, strict=True):
            if isinstance(span, Problem):
                draft.take("frequency", entry)
                return
        whole = Span(min(span.low_mhz for span in spans), max(span.high_mhz for span in spans))
        draft.cells["frequency"] = str(whole)


def _take_radiated(draft: Draft, given: Given) -> list[Entry]:
    """Beside a conducted power and a gain, EIRP is the sheet's own result; else it is the input."""
    cells, results = draft.cells, []
    is_whole = not (_CONDUCTED_KEYS.isdisjoint(cells) or GAIN_ROLES.isdisjoint(cells))
    for key in ("eirp", "erp"):
        if entries := given.get(f"stated_{key}"):
            if is_whole:
                results += entries
                # With no tune-up of its own, the row has its tolerance only in this figure.
                tuned = [e for e in entries if e.column.says("tuneup|tolerance")]
                if tuned and "tune_up" not in cells:
                    draft.take(key, highest(key, tuned + given.get(key, [])))
            else:
                draft.take(key, highest(key, entries + given.get(key, [])))
                results += entries if "field_strength" in given and key == "eirp" else []
    if entries := given.get("field_strength"):
        entry = highest("field_strength", entries)
        distance = entry.column.meaning.wording.distance
        if not is_whole or entry.column.unit != "V/m":
            draft.take("field_strength", entry)
            if distance and "field_distance" not in cells:
                draft.take("field_distance", Entry(entry.column, distance))
    return results


def _printed(entries: Iterable[Entry], draft: Draft, given: Given) -> tuple[Printed, ...]:
    powers = given.get("power", [])
    found = (printed.printed_of(entry, powers, draft.cells) for entry in entries)
    return tuple(filter(None, found))
