"""Powers given for each chain, and MIMO that is named only in a mode or a caption."""

from collections.abc import Sequence
from functools import reduce
from operator import or_

from reports.exposure.inputs import TuneUp
from reports.exposure.units import to_db
from reports.tables.columns import CHAIN_GAIN_KEYS, CHAIN_POWER_KEYS
from reports.tables.reading.draft import Draft, as_cell, cells_of, sum_dbm
from reports.tables.reading.grid import Block, Field
from reports.tables.reading.report import AS_WRITTEN, Report
from reports.tables.reading.step5_join.chain_words import ChainWords, chain_words
from reports.tables.reading.step5_join.matching import chain_named, is_a_chain, names_one_chain
from reports.tables.reading.step5_join.note_scopes import Notes
from reports.tables.reading.step5_join.notes import applied
from reports.tables.reading.table import lines_named
from reports.tables.rows import read_cell
from reports.tables.text import quoted

ONE_GAIN = "but there is one gain."  # how that question ends
_ALL = frozenset(("all", "All", "ALL", "both", "Both", "BOTH"))
_NAMING = ("mimo", "mode", "antenna", "radio", "band", "antenna_set")
_COUNTS = ("2", "3", "4", "8")
_PER_CHAIN_OR_TOTAL = {"per-chain": "The powers are each chain's", AS_WRITTEN: "They are totals"}
_SAYS_TOTAL = "total|sum|combined|mimo"


def count_chains(block: Block, drafts: list[Draft], notes: Notes, report: Report) -> None:
    _note_per_chain(drafts, notes, report)
    words = words_of(drafts, notes)
    if not block.is_exported:
        _question_unclear_notes(drafts, words, notes, report)
        _question_missing_chains(block, words, report)
    _multiply(block, [draft for draft in drafts if draft.per_chain], words, report)
    tuned = [draft for draft in drafts if "tune_up" in draft.cells and not draft.is_joined]
    _question_tune_ups(block, tuned, words, report)
    _question_gains(block, words, notes, report)


def words_of(drafts: Sequence[Draft], notes: Notes) -> dict[Draft, ChainWords]:
    """For the rows of which anything is said: in their own cells first, then in the notes."""
    words = {}
    is_per_antenna = any(each.per_chain for each in notes.block.having("gain"))
    headed: dict[Field | None, ChainWords] = {
        own: said
        for own in {draft.sources.get("power") for draft in drafts}
        if own and (said := chain_words(own.heading)).is_several
    }
    for draft in drafts:
        cells = draft.cells
        found = [own for key in _NAMING if key in cells and (own := chain_words(cells[key]))]
        if headed and (source := draft.sources.get("power")) in headed:
            found.append(headed[source])
        if draft.antenna_count or is_per_antenna or cells.get("antenna") in _ALL:
            found.append(ChainWords(draft.antenna_count, is_several=True))
        if found:
            words[draft] = reduce(or_, found)
    for statements, rows in notes.groups("chains", drafts).items():
        said = reduce(or_, (chain_words(each.detail or each.text) for each in statements))
        words |= {draft: words.get(draft, ChainWords()) | said for draft in rows}
    return words


def _note_per_chain(drafts: list[Draft], notes: Notes, report: Report) -> None:
    for statements, own in notes.groups("per chain", drafts).items():
        for each in statements:
            # A note may call the table's only power its target.
            is_limited = each.detail and any(each.detail in draft.cells for draft in own)
            keys = {each.detail} if is_limited else {"power", "tune_up"}
            rows = {d: found for d in own if not d.is_joined and (found := _unless_total(d, keys))}
            if not rows:
                continue
            is_sure = each.is_sure and not each.is_inherited
            is_sure &= bool(each.value) or any(
                w.is_several for w in words_of(list(rows), notes).values()
            )
            question = f"{quoted(each.text)} may mean that the powers are per chain."
            if (is_sure and applied(each, "giving powers per chain", report)) or (
                report.ask(question, each.cells, _PER_CHAIN_OR_TOTAL, AS_WRITTEN) == "per-chain"
            ):
                for draft, found in rows.items():
                    draft.per_chain |= found


def _question_unclear_notes(
    drafts: list[Draft], words: dict[Draft, ChainWords], notes: Notes, report: Report
) -> None:
    """Under rows of several chains, a note that we cannot place may say "per chain"."""
    near = (*notes.footnotes, *(each for own in notes.beside.values() for each in own))
    footnotes = [each for each in near if each.kind == "unclear"][:50]
    rows = {
        draft: keys
        for draft in (drafts if footnotes else ())
        if "directional_gain" in draft.cells or words.get(draft, ChainWords()).is_several
        if not (draft.is_joined or draft.per_chain or draft.numbers(CHAIN_POWER_KEYS))
        and (keys := _unless_total(draft, {"power", "tune_up"}))
    }
    if rows and not notes.groups("per chain", drafts):
        question = f"{quoted(footnotes[0].text)} is not understood, and may mean “per chain”."
        cells = [cell for each in footnotes for cell in each.cells]
        if report.ask(question, cells, _PER_CHAIN_OR_TOTAL, AS_WRITTEN) == "per-chain":
            for draft, keys in rows.items():
                draft.per_chain |= keys


def _question_missing_chains(block: Block, words: dict[Draft, ChainWords], report: Report) -> None:
    """The mode tells of more chains than the row gives powers for."""
    short: dict[Draft, float] = {}
    named = [text for each in block.having("antenna") for text in each.examples]
    is_only_one = len(named) == 1 and not named[0].isdigit() and chain_named(named[0]) is not None
    for draft in (draft for draft in words if not draft.per_chain):
        said, cells = chain_words(draft.cells.get("mode", "")), draft.cells
        given = len(draft.numbers(CHAIN_POWER_KEYS)) * ("power" not in cells)
        is_one = any(each.says("siso") and not each.says("mimo") for each in draft.sources.values())
        is_one |= not draft.is_joined and is_a_chain(cells.get("antenna", ""))
        is_one |= not draft.is_joined and names_one_chain(f"{block.sheet.name} {draft.caption}")
        if is_only_one and not said.is_several and "gain_2" not in cells:
            said, is_one = words[draft], not draft.is_joined
        if said.is_several and 0 < (given := given or int(is_one)) < (said.count or 2):
            short[draft] = to_db((said.count or 2) / given)
    if not short:
        return
    where = lines_named(draft.line.number for draft in short)
    question = f"The MIMO mode on {where} has more chains than there are powers for."
    readings = {
        "others": "The others transmit as much",
        AS_WRITTEN: "The power is that of them all",
    }
    if report.ask(question, cells_of(block, short, "mode"), readings, AS_WRITTEN) == "others":
        for draft, decibels in short.items():
            draft.cells["tune_up"] = as_cell((draft.top_dbm or 0) + decibels)
            draft.is_joined = True


def _unless_total(draft: Draft, keys: set[str]) -> set[str]:
    has_chains = not draft.cells.keys().isdisjoint(CHAIN_POWER_KEYS)
    return {
        key
        for key in keys.intersection(draft.cells)
        if not (key == "power" and has_chains)
        and not draft.chain_tune_up
        and not (key in draft.sources and _is_total(draft.sources[key]))
    }


def _is_total(column: Field) -> bool:
    return column.says(_SAYS_TOTAL) and not column.says("not|before")


def _known_count(draft: Draft, said: ChainWords) -> int:
    """0 where the sheet does not tell."""
    powers = sum(key in draft.cells for key in CHAIN_POWER_KEYS)
    gains = sum(key in draft.cells for key in CHAIN_GAIN_KEYS)
    antenna = draft.cells.get("antenna", "")  # A bare 2 may be their number.
    is_one = not said.is_several and not antenna.isdigit() and chain_named(antenna) is not None
    return powers or said.count or gains or int(is_one)


def _multiply(
    block: Block, drafts: list[Draft], words: dict[Draft, ChainWords], report: Report
) -> None:
    counts = {draft: _known_count(draft, words.get(draft, ChainWords())) for draft in drafts}
    if unknown := [draft for draft, count in counts.items() if not count]:
        column = next(
            (each.name for each in block.fields if each.per_chain), "The power or tune-up"
        )
        where = lines_named(draft.line.number for draft in unknown)
        question = f"{column} is per chain, and the number of chains on {where} is not given."
        readings = {"1": "1 chain"} | {count: f"{count} chains" for count in _COUNTS}
        cells = cells_of(block, unknown, *sorted(unknown[0].per_chain))
        counts |= dict.fromkeys(unknown, int(report.ask(question, cells, readings, "2")))
    for draft, count in counts.items():
        cells_now = draft.cells
        if count > 1 and "tune_up" in draft.per_chain:
            draft.raise_by(to_db(count), ["tune_up"])
            draft.is_joined = True
        if count > 1 and cells_now.keys().isdisjoint(CHAIN_POWER_KEYS):
            if "power" in draft.per_chain and "power" in cells_now:
                cells_now |= dict.fromkeys(CHAIN_POWER_KEYS[:count], cells_now.pop("power"))
            elif "directional_gain" not in cells_now:
                _set_count(draft, count, words.get(draft, ChainWords()))
        draft.printed = (
            draft.printed
            if count == 1
            else tuple(p for p in draft.printed if not p.quantity.endswith(("d_mw", "r_mw")))
        )


def _set_count(draft: Draft, count: int, said: ChainWords) -> None:
    own = draft.cells.get("mimo", "")
    if not chain_words(own).count:
        draft.cells["mimo"] = (
            f"{count}TX {own or ('correlated' if said.kind == 'correlated' else '')}".strip()
        )


def _chains_dbm(draft: Draft, words: dict[Draft, ChainWords]) -> list[float]:
    """As given, or else equal shares of a total."""
    if not draft.cells.keys().isdisjoint(CHAIN_POWER_KEYS[1:]):
        return draft.numbers(CHAIN_POWER_KEYS)
    said, source = words.get(draft), draft.sources.get("power")
    if not (said and said.is_several and source and source.says(_SAYS_TOTAL)):
        return []
    count = said.count or 2
    return [total - to_db(count) for total in draft.numbers(["power"])] * count


def _question_tune_ups(
    block: Block, drafts: list[Draft], words: dict[Draft, ChainWords], report: Report
) -> None:
    """One tune-up beside several chains is their total, unless it lies at one chain's power."""
    below, around = [], []
    possible = (d for d in drafts if d in words or not d.cells.keys().isdisjoint(CHAIN_POWER_KEYS))
    several = {draft: own for draft in possible if len(own := _chains_dbm(draft, words)) > 1}
    for draft, chains in several.items():
        tune_up = read_cell("tune_up", draft.cells["tune_up"])
        source = draft.side_source or draft.sources.get("tune_up")
        if not isinstance(tune_up, TuneUp) or draft.chain_tune_up:
            continue
        if source and (
            source.says(_SAYS_TOTAL)
            or (not source.role.startswith("tune_up") and source.role != "tolerance")
        ):
            continue
        total, strongest = sum_dbm(chains), max(chains)
        if strongest - 0.005 <= tune_up.top_dbm < total - 0.5:
            below.append(draft)
        elif (source and source.says("siso|1 ?tx?|single")) or (
            strongest - 1 <= tune_up.top_dbm and tune_up.target_dbm <= (strongest + total) / 2
        ):
            around.append(draft)
    if not below + around:
        return
    where = lines_named(draft.line.number for draft in below + around)
    question = (
        f"The tune-up on {where} looks like one chain's, so it may be a target for each chain "
        "or antenna port, and not their total."
    )
    readings = {"per-chain": "It is each chain's", AS_WRITTEN: "It is the total"}
    assumed = "per-chain" if below and not block.is_exported else AS_WRITTEN
    cells = cells_of(block, below + around, "tune_up", "power_1", "power_2")
    if report.ask(question, cells, readings, assumed) == "per-chain":
        for draft, chains in several.items():
            draft.raise_by(to_db(len(chains)), ["tune_up"])


def _question_gains(
    block: Block, words: dict[Draft, ChainWords], notes: Notes, report: Report
) -> None:
    """With one power and one gain, the gain may be one antenna's or that of them all."""
    cases: dict[tuple[bool, bool], list[Draft]] = {}
    for draft, said in words.items():
        cells = draft.cells
        has_one_gain = cells.keys().isdisjoint(
            (*CHAIN_POWER_KEYS, *CHAIN_GAIN_KEYS[1:], "directional_gain")
        )
        is_named = "+" in cells.get("antenna", "") and "gain" not in cells
        if not said.is_several or not has_one_gain or is_named or draft.top_dbm is None:
            continue
        if said.kind in (None, "correlated") and not chain_words(cells.get("mimo", "")).count:
            cases.setdefault((said.kind == "correlated", bool(said.count)), []).append(draft)
    for (is_beamformed, is_counted), drafts in cases.items():
        where = lines_named(draft.line.number for draft in drafts)
        question = (
            f"The mode, antenna or caption of {where} tells of MIMO or several chains, {ONE_GAIN}"
        )
        readings = (
            {"each": "It is one antenna's: add the array gain"}
            if is_counted
            else {
                count: f"It is one antenna's, of {count}: add the array gain"
                for count in _COUNTS[:3]
            }
        )
        assumed = next(iter(readings)) if is_beamformed and not block.is_exported else AS_WRITTEN
        readings[AS_WRITTEN] = "It is the directional gain of all the chains"
        cells_shown = [
            c for group in notes.groups("chains", drafts) for each in group for c in each.cells
        ]
        cells_shown += cells_of(block, drafts, "mode", "gain")
        if (taken := report.ask(question, cells_shown, readings, assumed)) != AS_WRITTEN:
            for draft in drafts:
                draft.cells["mimo"] = f"{words[draft].count or taken}TX correlated"
