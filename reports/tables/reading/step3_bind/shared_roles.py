"""Columns that share a role: one restates another, or the highest counts, or it asks."""

import re
from collections import defaultdict
from dataclasses import replace

from reports.tables.columns import CHAIN_POWER_KEYS
from reports.tables.reading.grid import Block, Field, names
from reports.tables.reading.report import LEFT_OUT, ColumnReading, Report
from reports.tables.reading.step3_bind.figures import above_the_power_db
from reports.tables.roles import (
    GAIN_ROLES,
    POWER_ROLES,
    RESULT_ROLES,
    ROLES,
    TUNE_UP_ROLES,
)
from reports.tables.text import plain

_LOW, _HIGH = r"low\w*|start|from|min\w*|begin", r"high\w*|upper|stop|to|end|max\w*"
_MARKS = r"\b(?:[0-9]+|[a-z]|left|right|top|bottom|front|rear|horizontal|vertical|first|second)\b"
_ALTERNATIVES = (
    r"mcs|rate|802|v?ht|he|eht|dh|rb|slots?|ch\w*(?<!chain)|band|sample|run|test|unit|^l$"
)
_TELLS_ALTERNATIVES = (
    rf"{_ALTERNATIVES}|[0-9]|peak|\bpk\b|\bav|rms|mean|m(?:ax|in|id)|low|high|meas|read|result|level"
    r"|cond|out|power|total|sum|burst|frame|pep|carrier|corr|actual|final|worst|siso|mimo|cdd|bf"
    r"|[fp]sk|qam|ofdm|dsss|cck|[gh]s[mdu]|gprs|edge|rmc|\b(?:[lmh]|le|br|edr|ble|bt|am|fm|cw)\b"
    r"|nom|norm|extrem|temp|volt|hot|cold|room|\b[nlh][tv]|batt|mains|[ad]c\b|poe|usb"
    r"|before|after|old|new|orig|full|reduc|spot|verif|indoor|outdoor|fcc|ised|\b(?:ce|eu|us|ic)\b"
)
_MOST_IMBALANCE_DB = 3
_OF_ANY_GAIN = r"\b(?:ant\w*|gains?|g|peak|max\w*|in|of|value|tx|directional|dg)\b"
_ALL_COUNT = (*RESULT_ROLES, "distance", "offset", "multiplier", "other_chain", "tolerance")
_HIGHEST_COUNTS = POWER_ROLES | GAIN_ROLES | {"frame_power", "frame_tune_up"}


def settle_shared_roles(block: Block, report: Report) -> None:
    """For columns that share a role. Units must be settled first."""
    groups = defaultdict(list)
    for each in block.fields:
        if each.role in ROLES and ROLES[each.role].quantity:
            groups["tune_up" if each.role == "tune_up_top" else each.role].append(each)
    for role, same in groups.items():
        standard = next(iter(quantity.units)) if (quantity := ROLES[role].quantity) else ""
        best = min(same, key=lambda f: (f.unit not in (standard, ""), not f.unit.startswith("dB")))
        for each in same:
            same_detector = each.says("peak|pk") <= any(
                other.says("peak|pk") or not other.says("average|avg?|rms|mean")
                for other in same
                if other.unit == best.unit
            )
            in_other_unit = bool(each.unit and best.unit) and each.unit != best.unit
            twins = [other for other in same if other.unit == best.unit]
            each.restates = in_other_unit and same_detector and not _says_more(each, twins, block)
        rivals = [each for each in same if not each.restates]
        is_meant = role != "cable_loss" and all(each.chosen for each in rivals[1:])
        if len(rivals) > 1 and not is_meant:
            _settle(role, rivals, block, report)


def _says_more(column: Field, twins: list[Field], block: Block) -> bool:
    """Whether it is another quantity: a total beside a power, or the gain of another antenna."""

    def only_it_says(pattern: str) -> bool:
        return column.says(pattern) and not any(t.says(pattern) for t in twins)

    if column.role in GAIN_ROLES:
        names = [set(re.sub(_OF_ANY_GAIN, "", f.meaning.wording.words).split()) for f in twins]
        own = set(re.sub(_OF_ANY_GAIN, "", column.meaning.wording.words).split())
        return bool(own) and all(name and name.isdisjoint(own) for name in names)
    if column.role not in POWER_ROLES or block.having("tolerance"):
        return False
    if column.role.startswith("tune_up"):
        has_range = any(re.search("[±+~]", plain(text)) for t in twins for text in t.examples)
        is_target = all(twin.says("target|nominal") for twin in twins)
        return is_target and not has_range and only_it_says("tuneup|max\\w*|tolerance")
    if block.having(*TUNE_UP_ROLES, *CHAIN_POWER_KEYS):
        return False
    is_measured = all(twin.says("meas\\w*") for twin in twins)
    return only_it_says("total|sum|tuneup") or (is_measured and only_it_says("max\\w*"))


def _settle(role: str, rivals: list[Field], block: Block, report: Report) -> None:
    distinct = len({plain(each.heading) for each in rivals}) == len(rivals)
    if role in _ALL_COUNT or (role in ("stated_eirp", "stated_erp") and distinct):
        return
    if distinct and (role == "chain_tune_up" or (role == "tune_up" and not _may_be_chains(rivals))):
        return
    if role == "frequency" and rivals[0].says(_LOW) and rivals[-1].says(_HIGH):
        report.note(block.line_number, f"{names(rivals)} are read as one frequency range.")
    elif role in _HIGHEST_COUNTS and distinct and not (role == "power" and _may_be_chains(rivals)):
        message = f"The highest of {names(rivals)} is assessed in each row; they are not added."
        if role != "power" or not _are_added(rivals, block, report):
            report.warn(block.line_number, message)
    else:
        for each in rivals[1:]:
            readings: dict[str, ColumnReading] = {}
            if role == "power":
                readings["chain"] = "Another chain's power, which adds", "other_chain", each.unit
            if role in _HIGHEST_COUNTS:
                readings["highest"] = "An alternative: the highest counts", each.role, each.unit
            doubt = (
                f"is a second column of {ROLES[role].name.lower()}, beside {rivals[0].name}. "
                "Number them if they are chains, or keep one"
            )
            report.ask_column(block, each, doubt, readings | LEFT_OUT, "")


def _are_added(rivals: list[Field], block: Block, report: Report) -> bool:
    """Powers of one size, told apart by words that we do not know, may be sent together."""
    words = [set(each.meaning.wording.words.split()) for each in rivals]
    own = [" ".join(each - set.intersection(*words)) for each in words]
    if not all(own) or any(re.search(_TELLS_ALTERNATIVES, each) for each in own):
        return False
    gaps_db = above_the_power_db(rivals[-1], replace(block, fields=rivals[:1]))
    if block.having(*CHAIN_POWER_KEYS) or max(map(abs, gaps_db), default=99) > _MOST_IMBALANCE_DB:
        return False
    question = f"{names(rivals)} are alike, and may be chains or carriers that are sent together."
    readings = {"together": "Add them", "highest": "They are alternatives: the highest counts"}
    if report.ask(question, block.column_cells(*rivals), readings, "highest") == "highest":
        return False
    for each in rivals[1:]:
        each.role = "other_chain"
    return True


def _may_be_chains(rivals: list[Field]) -> bool:
    """Whether two headings differ only in a number, a letter or a side, as C0 and C1 do."""
    plain_words = [
        (words, re.sub(_MARKS, "#", words))
        for each in rivals
        if not each.says(_ALTERNATIVES) and (words := each.meaning.wording.words)
    ]
    letters = {mark for words, _ in plain_words for mark in re.findall(_MARKS, words)}
    if "l" in letters and letters <= {*"lmh"}:  # low, middle and high
        return False
    return len({words for words, _ in plain_words}) > len({stem for _, stem in plain_words})
