"""A separate table of tune-ups or of antennas, joined to the rows that each line is about."""

from reports.exposure.inputs import MAX_CHAINS, TuneUp
from reports.tables.columns import CHAIN_GAIN_KEYS, CHAIN_POWER_KEYS
from reports.tables.reading.draft import Draft, as_cell, cells_of, size_of
from reports.tables.reading.grid import Block
from reports.tables.reading.report import LEAVE_OUT, Report
from reports.tables.reading.step5_join.matching import (
    Subject,
    bandwidths_of,
    chain_named,
    fit,
    subject_of,
)
from reports.tables.reading.table import lines_named
from reports.tables.roles import GAIN_ROLES
from reports.tables.rows import read_cell

_MOST_COMPARISONS = 500_000  # After these, a row with no line of its very own matches none.
_GAIN_KEYS = sorted(GAIN_ROLES)


class SideTable:
    def __init__(self, block: Block, drafts: list[Draft]) -> None:
        self.block, self.drafts = block, drafts
        self.lines: dict[Subject, list[Draft]] = {}
        for draft in drafts:
            self.lines.setdefault(subject_of(draft, is_side=True), []).append(draft)
        self.found: dict[Subject, list[Draft]] = {}
        self.widths = bandwidths_of(block, drafts)
        self.rows: list[Draft] = []
        self.matched: set[Draft] = set()

    def lines_for(self, draft: Draft) -> list[Draft]:
        row = subject_of(draft, is_side=False)
        if row not in self.found:
            is_large = len(self.found) * len(self.lines) > _MOST_COMPARISONS
            subjects = ([row] if row in self.lines else []) if is_large else self.lines
            fits = {side: score for side in subjects if (score := fit(side, row))}
            best = max(fits.values(), default=None)
            # Of antennas all count that could serve; of tune-ups, those that name it most closely.
            self.found[row] = [
                line
                for side, score in fits.items()
                for line in self.lines[side]
                if score == best or (best and score[1] == best[1] and not line.lacks_gain)
            ]
        return self.found[row]

    def _of_its_width(self, lines: list[Draft], mhz: frozenset[float]) -> list[Draft]:
        """Where some line is for the row's bandwidth, those for other bandwidths are not."""
        if not any(self.widths[line] & mhz for line in lines):
            return lines
        return [
            line
            for line in lines
            if not self.widths[line] or self.widths[line] & mhz or not line.lacks_gain
        ]

    def give_to(self, block: Block, drafts: list[Draft], report: Report) -> None:
        pairs = [(draft, self.lines_for(draft)) for draft in drafts]
        if any(self.widths.values()):
            widths = bandwidths_of(block, drafts)
            pairs = [(draft, self._of_its_width(lines, widths[draft])) for draft, lines in pairs]
        self.rows += drafts
        for draft, lines in pairs:
            self.matched.update(lines)
            _take_tune_up(draft, lines)
        if self.block.having("distance"):
            self._give_distances(pairs, report.request.distance_cm)
        if not all(line.lacks_gain for line in self.drafts):
            self._give_gains(pairs, report)

    def question_unmatched(self, report: Report) -> None:
        """Lines that name no row may be for rows that found no line, or for an untested mode."""
        spare = [x for x in self.drafts if x not in self.matched and "tune_up" in x.cells]
        if not spare:
            return
        rows = [draft for draft in self.rows if "tune_up" not in draft.cells]
        label, assumed = "Give the highest to the rows that have no tune-up", "highest"
        top_dbm = max(size_of("tune_up", line.cells["tune_up"]) for line in spare)
        if not rows and all((draft.top_dbm or 0) < top_dbm - 0.01 for draft in self.rows):
            rows, label, assumed = self.rows, "Assess every row at the highest", LEAVE_OUT
        where = lines_named(line.line.number for line in spare)
        question = f"The tune-up on {where} is for a mode or band that no row names alike."
        cells = cells_of(self.block, spare, "tune_up")
        readings = {"highest": label, LEAVE_OUT: "Leave it out"}
        if not rows:
            report.warn(None, f"{question} It is not assessed.")
        elif report.ask(question, cells, readings, assumed) == "highest":
            for draft in rows:
                _take_tune_up(draft, spare)

    def _give_distances(self, pairs: list[tuple[Draft, list[Draft]]], own_cm: float) -> None:
        """Only one that is nearer: a farther one may be that of another antenna."""
        for draft, lines in pairs:
            found = {cm: line for line in lines if (cm := line.number("distance"))}
            if found and (least := min(found)) < (draft.number("distance") or own_cm):
                draft.cells["distance"] = f"{least:.10g}"
                draft.stated_distance = tuple(cells_of(self.block, [found[least]], "distance"))

    def _give_gains(self, pairs: list[tuple[Draft, list[Draft]]], report: Report) -> None:
        higher: dict[Draft, list[Draft]] = {}
        for draft, lines in pairs:
            lines = [line for line in lines if line.numbers(_GAIN_KEYS)]  # noqa: PLW2901
            if lines and draft.lacks_gain:
                _take_gains(draft, lines)
                if loss_db := min(line.number("cable_loss") or 0 for line in lines):
                    draft.cells.setdefault("cable_loss", f"{loss_db:.10g}")
            elif (
                lines
                and (own := draft.numbers(_GAIN_KEYS))
                and _gain(max(lines, key=_gain)) > max(own) + 0.06
            ):
                higher[draft] = lines
        if higher:
            lines = list(dict.fromkeys(max(own, key=_gain) for own in higher.values()))
            cells = [cell for line in lines for cell in self.block.cells(line.line)]
            where = lines_named(draft.line.number for draft in higher)
            question = f"The table of antennas gives a higher gain than {where} of the powers."
            readings = {"higher": "Assess the higher gain", LEAVE_OUT: "Keep the rows' gains"}
            if report.ask(question, cells, readings, LEAVE_OUT) == "higher":
                for draft, own_lines in higher.items():
                    key = "directional_gain" if "directional_gain" in draft.cells else "gain"
                    best = max(own_lines, key=_gain)
                    key = "directional_gain" if "directional_gain" in best.cells else key
                    draft.cells[key] = f"{_gain(best):.10g}"


def _gain(line: Draft) -> float:
    return max(line.numbers(_GAIN_KEYS))


def _take_tune_up(draft: Draft, lines: list[Draft]) -> None:
    if tuned := [line for line in lines if "tune_up" in line.cells]:
        line = max(tuned, key=lambda each: size_of("tune_up", each.cells["tune_up"]))
        chains = sum(key in draft.cells for key in CHAIN_POWER_KEYS)
        is_one_chain = chains == 1 or chain_named(draft.cells.get("antenna", "")) is not None
        text = line.chain_tune_up if is_one_chain and line.chain_tune_up else line.cells["tune_up"]
        draft.at_least("tune_up", text)
        if draft.cells["tune_up"] == text:
            draft.has_tolerance, draft.side_source = line.has_tolerance, line.sources["tune_up"]
            of_chain = chains > 1 and chain_named(line.cells.get("antenna", "")) is not None
            draft.per_chain |= {"tune_up"} if of_chain else line.per_chain & {"tune_up"}
    elif (
        plus_db := max((line.tolerance for line in lines), default=0)
    ) and not draft.has_tolerance:
        own = read_cell("tune_up", draft.cells.get("tune_up", ""))
        target_dbm = (
            own.target_dbm if isinstance(own, TuneUp) else None if own else draft.measured_dbm
        )
        if target_dbm is not None:
            draft.cells["tune_up"], draft.has_tolerance = f"{as_cell(target_dbm)}±{plus_db:g}", True


def _take_gains(draft: Draft, lines: list[Draft]) -> None:
    chains = [n for n, key in enumerate(CHAIN_POWER_KEYS) if key in draft.cells]
    numbers = [chain_named(line.cells.get("antenna", "")) for line in lines]
    named = sorted({number for number in numbers if number is not None})
    if chains and None not in numbers and max(chains) < len(named):
        for line, number in zip(lines, numbers, strict=True):
            if (chain := named.index(number or 0)) in chains:
                draft.at_least(CHAIN_GAIN_KEYS[chain], f"{_gain(line):.10g}")
        return
    own, source = chain_named(draft.cells.get("antenna", "")), draft.sources.get("power")
    if own is None and 1 < len(named) <= MAX_CHAINS and source and source.says("total|combined"):
        draft.antenna_count = len(named)
    for line in lines:
        columns = {
            f.meaning.wording.chain: key
            for key, f in line.sources.items()
            if key in CHAIN_GAIN_KEYS
        }
        if own in columns:
            draft.at_least("gain", line.cells[columns[own]])
            continue
        for key in GAIN_ROLES.intersection(line.cells):
            is_spread = key in CHAIN_GAIN_KEYS and not chains
            if (
                key != "directional_gain"
                or (len(chains) != 1 and own is None)
                or len(line.numbers(_GAIN_KEYS)) == 1
            ):
                draft.at_least("gain" if is_spread else key, line.cells[key])
    gains = draft.numbers(["gain", *CHAIN_GAIN_KEYS])
    if gains and "directional_gain" in draft.cells:
        draft.at_least("directional_gain", f"{max(gains):.10g}")
