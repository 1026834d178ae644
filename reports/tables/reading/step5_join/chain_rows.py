"""A row for each chain: chains that transmit together become one row."""

import re
from collections import Counter
from collections.abc import Mapping
from functools import lru_cache

from reports.exposure.inputs import MAX_CHAINS
from reports.tables.channels import technology_of
from reports.tables.columns import CHAIN_GAIN_KEYS, CHAIN_POWER_KEYS
from reports.tables.reading.draft import Draft, as_cell, cells_of, sum_dbm
from reports.tables.reading.grid import Block
from reports.tables.reading.report import AS_WRITTEN, Report
from reports.tables.reading.step5_join.chain_words import ChainWords, chain_words
from reports.tables.reading.step5_join.chains import words_of
from reports.tables.reading.step5_join.matching import CHAIN_IN_TEXT, chain_named
from reports.tables.reading.step5_join.note_scopes import Notes
from reports.tables.reading.table import lines_named
from reports.tables.text import plain, tidy

_TOTAL = re.compile(r"total|sum|mimo|combined|all|[总總合].*|.*[0-9a-d] ?[+&].*")
_SIDES = dict.fromkeys(("left", "top", "front", "h", "horizontal"), 1)
_SIDES |= dict.fromkeys(("right", "bottom", "rear", "v", "vertical"), 2)
_OF_A_CHAIN = r"chain|branch|leg|lane|path|port|conn\w*|outputs?"
_LABELS = ("mode", "band", "radio")  # which may name the chain
_CASE = ("frequency", "channel", "antenna_set")
_TOGETHER_OR_ALONE = {
    "together": "They transmit together: add them",
    AS_WRITTEN: "Each transmits alone",
}
_OLD_MODE = re.compile(r"11[abg](?![a-z])|[fp]sk")


def join_chain_rows(block: Block, drafts: list[Draft], notes: Notes, report: Report) -> list[Draft]:
    groups, totals = _groups(block, drafts)
    if not groups:
        return drafts
    words = words_of([group[0] for group in groups], notes)
    names_mimo = any(chain_words(draft.cells.get("mode", "")).is_several for draft in drafts)
    together: list[list[Draft]] = []
    doubtful: list[list[Draft]] = []
    apart: list[list[Draft]] = []
    for group in groups:
        said = words.get(group[0], ChainWords())
        is_numbered = _chain(group[0]) is not None
        if (said.is_several and is_numbered) or _adds_up(group, totals.get(_case(group[0]))):
            together.append(group)
        elif said.count != 1 and not _is_single(group[0], names_mimo):
            (apart if _is_switched(group[0], block) else doubtful).append(group)
    if apart:
        where = lines_named(draft.line.number for group in apart for draft in group)
        report.warn(None, f"802.11b on {where} is assessed on one antenna at a time.")
    if together:
        where = lines_named(draft.line.number for group in together for draft in group)
        report.note(None, f"The chains on {where} transmit together, and are added.")
    if doubtful and _are_together(block, doubtful, report):
        together += doubtful
    gone: set[Draft] = set()
    for group in together:
        total = totals.pop(_case(group[0]), None)
        total = total if total and not total.faults and _adds_up(group, total) else None
        _merge(group, total, words.get(group[0], ChainWords()))
        gone.update(group[1:], [total] if total else [])
    return [draft for draft in drafts if draft not in gone]


def join_chain_tables(drafted: Mapping[Block, list[Draft]], report: Report) -> None:
    """A table or a sheet for each chain. The rows that are added leave their own tables."""
    cases: dict[object, dict[int, tuple[Block, Draft]]] = {}
    for block, drafts in drafted.items() if len(drafted) > 1 else ():
        if (chain := _chain_of_table(block, drafts)) is None:
            continue
        for draft in drafts:
            is_open = not (draft.faults or _is_single(draft, False) or _is_switched(draft, block))
            if is_open and (top := draft.top_dbm) is not None:
                labels, _, *rest = _case(draft)
                own = cases.setdefault((labels, *rest), {})
                if chain not in own or top > (own[chain][1].top_dbm or 0):
                    own[chain] = block, draft
    groups = [list(own.values()) for own in cases.values() if 1 < len(own) <= MAX_CHAINS]
    cells = [
        cell
        for group in groups
        for block, draft in group
        for cell in cells_of(block, [draft], "power" if "power" in draft.cells else "tune_up")
    ]
    question = "There is a table for each antenna, port or path, and they may be chains."
    if groups and report.ask(question, cells, _TOGETHER_OR_ALONE, AS_WRITTEN) == "together":
        for group in groups:
            drafts = [draft for _, draft in group]
            _merge(drafts, None, chain_words(drafts[0].cells.get("mode", "")))
        gone = {draft for group in groups for _, draft in group[1:]}
        for drafts in drafted.values():
            drafts[:] = [draft for draft in drafts if draft not in gone]


def _chain_of_table(block: Block, drafts: list[Draft]) -> int | None:
    """The one chain that all its rows are for."""
    match = _in_caption(block.sheet.name)
    named = chain_named(match[0].strip("-_,() ")) if match else None
    chains = set()
    for draft in drafts:
        own = _chain(draft)
        chains.add(named if own is None else own)
        if None in chains or draft.is_joined or not draft.cells.keys().isdisjoint(CHAIN_POWER_KEYS):
            return None
    return chains.pop() if len(chains) == 1 else None


def _is_single(draft: Draft, names_mimo: bool) -> bool:
    """Bluetooth and handsets switch antennas. So do old modes, if others are marked as MIMO."""
    technology = technology_of(*draft.labels[:3])
    is_old = _OLD_MODE.search(plain(draft.cells.get("mode", "")))
    return technology in ("BLE", "Bluetooth", "GSM", "WCDMA") or bool(names_mimo and is_old)


def _is_switched(draft: Draft, block: Block) -> bool:
    """802.11b has no MIMO, so its rows are alternatives unless the sheet calls them chains."""
    names = (*(each.heading for each in block.having("antenna")), draft.cells.get("antenna", ""))
    is_11b = re.fullmatch(r"(?:ieee ?)?(?:802\.)?11 ?b", plain(draft.cells.get("mode", "")))
    is_antenna = all(plain(name).startswith("ant") and "port" not in plain(name) for name in names)
    return bool(is_11b) and is_antenna and "directional_gain" not in draft.cells


def _chain(draft: Draft) -> int | None:
    if "antenna" in draft.cells:
        name = draft.cells["antenna"]
        return _SIDES.get(plain(name)) or chain_named(name)
    labels = " | ".join(draft.cells.get(key, "") for key in _LABELS)
    match = CHAIN_IN_TEXT.search(labels) or _in_caption(draft.caption)
    return chain_named(match[0].strip("-_,() ")) if match else None


def _in_caption(caption: str) -> re.Match[str] | None:
    nearest = caption.partition("|")[0]
    return CHAIN_IN_TEXT.search(nearest) if len(CHAIN_IN_TEXT.findall(nearest)) == 1 else None


@lru_cache(maxsize=4096)
def _without_chain(label: str) -> str:
    return tidy(CHAIN_IN_TEXT.sub("", label))


def _case(draft: Draft) -> tuple[object, ...]:
    captions = {CHAIN_IN_TEXT.sub("", part).strip() for part in draft.caption.split("|")} - {""}
    labels = tuple(_without_chain(draft.cells.get(key, "")) for key in _LABELS)
    return labels, frozenset(captions), *map(draft.cells.get, _CASE)


def _groups(block: Block, drafts: list[Draft]) -> tuple[list[list[Draft]], dict[object, Draft]]:
    """The rows that differ only in their chain, and the rows that give such rows' total."""
    groups: dict[object, list[Draft]] = {}
    totals: dict[object, Draft] = {}
    seen: Counter[object] = Counter()
    modes = {draft.caption for draft in drafts}
    modes |= {text for each in block.having(*_LABELS) for text in each.examples}
    in_modes = any(map(CHAIN_IN_TEXT.search, modes))
    for draft in (draft for draft in drafts if in_modes or "antenna" in draft.cells):
        if (
            draft.faults
            or draft.top_dbm is None
            or not draft.cells.keys().isdisjoint(CHAIN_POWER_KEYS)
        ):
            continue
        if (chain := _chain(draft)) is not None:
            seen[case := _case(draft), chain] += 1
            groups.setdefault((case, seen[case, chain]), []).append(draft)
        elif _TOTAL.fullmatch(plain(draft.cells.get("antenna", ""))):
            totals[_case(draft)] = draft
        elif _may_name_a_chain(block, draft):
            case = (*_case(draft), draft.cells.get("gain"), draft.cells.get("directional_gain"))
            seen[case, (name := draft.cells["antenna"])] += 1
            groups.setdefault((case, seen[case, name]), []).append(draft)
    return [group for group in groups.values() if 1 < len(group) <= MAX_CHAINS], totals


def _may_name_a_chain(block: Block, draft: Draft) -> bool:
    """Any name under "Port" may, and in a MIMO mode any beside a power that is no total."""
    source = draft.sources.get("power") or draft.sources.get("tune_up")
    if block.is_exported or "antenna" not in draft.cells or (source and source.says("total|sum")):
        return False
    is_headed = any(each.says(_OF_A_CHAIN) for each in block.having("antenna"))
    is_mimo = chain_words(draft.cells.get("mode", "")).is_several and not draft.lacks_gain
    return (is_headed or is_mimo) and not chain_words(draft.cells["antenna"])


def _adds_up(group: list[Draft], total: Draft | None) -> bool:
    stated, powers = (
        total and total.number("power"),
        [n for d in group for n in d.numbers(["power"])],
    )
    return isinstance(stated, float) and bool(powers) and abs(sum_dbm(powers) - stated) < 0.11


def _are_together(block: Block, groups: list[list[Draft]], report: Report) -> bool:
    drafts = [draft for group in groups for draft in group]
    named = [f.meaning.wording.words for f in block.having("antenna")] + [
        drafts[0].cells.get("antenna", drafts[0].caption)
    ]
    is_chain = (
        re.search("chain|path|port|core|stream", " ".join(named).lower()) and not block.is_exported
    )
    where = lines_named(draft.line.number for draft in drafts)
    question = f"The rows on {where} differ only in antenna, port or path, and may be chains."
    readings = _TOGETHER_OR_ALONE
    cells = cells_of(block, drafts, "antenna" if block.having("antenna") else "mode")
    return (
        report.ask(question, cells, readings, "together" if is_chain else AS_WRITTEN) == "together"
    )


def _merge(group: list[Draft], total: Draft | None, said: ChainWords) -> None:
    first = group[0]
    parts = [
        Draft(draft.line, dict(draft.cells))
        for draft in sorted(group, key=lambda d: _chain(d) or 0)
    ]
    cells = first.cells
    for key in ("power", "gain", "tune_up"):
        cells.pop(key, None)
    for part, power_key, gain_key in zip(parts, CHAIN_POWER_KEYS, CHAIN_GAIN_KEYS, strict=False):
        cells[power_key] = part.cells.get("power") or as_cell(part.top_dbm or 0)
        cells |= {gain_key: part.cells["gain"]} if "gain" in part.cells else {}
    if any("tune_up" in part.cells for part in parts):
        cells["tune_up"] = as_cell(sum_dbm(part.top_dbm or 0 for part in parts))
    for part in (*parts, *([total] if total else [])):
        for key in {"directional_gain", "eirp", "erp"}.intersection(part.cells):
            first.at_least(key, part.cells[key])
    if total and "tune_up" in total.cells:
        first.at_least("tune_up", total.cells["tune_up"])
    for key, pick, blank in (
        ("cable_loss", min, 0.0),
        ("duty", max, 100.0),
        ("distance", min, 1e9),
    ):
        if found := [n for part in parts for n in part.numbers([key]) or [blank]]:
            cells.pop(key, None)
            cells |= {key: f"{pick(found):.10g}"} if pick(found) != blank else {}
    if "antenna" in cells:
        cells["antenna"] = " + ".join(part.cells.get("antenna", "") for part in parts)
    else:
        cells |= {key: _without_chain(cells[key]) or cells[key] for key in _LABELS if key in cells}
    if said.kind == "correlated" and "mimo" not in cells:
        cells["mimo"] = said.kind
    first.printed, first.per_chain, first.is_joined = (), frozenset(), True
