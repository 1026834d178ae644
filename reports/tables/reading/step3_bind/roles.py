"""Gives each column the role that its heading and its neighbours suggest."""

import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import zip_longest

from reports.exposure.inputs import MAX_CHAINS
from reports.tables.channels import technology_of
from reports.tables.columns import LABEL_KEYS
from reports.tables.files.sheet import Line
from reports.tables.headings import UNSURE, meaning_of
from reports.tables.reading import shapes
from reports.tables.reading.draft import MEASURED_KEYS
from reports.tables.reading.grid import Block, Field
from reports.tables.reading.markers import marker_of
from reports.tables.reading.step3_bind.by_cells import tell_by_cells
from reports.tables.reading.step3_bind.figures import above_the_power_db, sizes
from reports.tables.reading.step3_bind.upper_limits import USUAL_TOLERANCE_DB, may_bound_the_product
from reports.tables.roles import (
    CONDUCTED_ROLES,
    GAIN_ROLES,
    IGNORE,
    POWER_ROLES,
    RESULT_ROLES,
)
from reports.tables.text import plain, says_nothing

_CH = re.compile(r"\bch[ ._]?([0-9]+)\b", re.IGNORECASE)
_POSITION = r"^(?:low|mid|middle|mittlerer|high|upper)(?:er|est)?(?: ch| channel)?$"
_OF_ALL_CHAINS = r"mimo|total|sum\w*|combined|all|multi|dual|two|[2-8] (?:chain|port|path)"
_OF_ONE_CHAIN = "1 ?tx|siso|single|port|path|branch|pa|element"
_CONDITIONS = r"[tv] ?(?:nom|min|max|low|high)|[nlh][tv](?:[nlh][tv])?|normal|extreme|hot|cold|room"


def assign_roles(block: Block, chosen: Mapping[int, tuple[str, str]]) -> None:
    rows = _lines_with_figures(block)
    columns = list(zip_longest(*(line.cells for line in rows), fillvalue=""))
    for each in block.fields:
        cells = columns[each.index] if each.index < len(columns) else ()
        each.examples = tuple(filter(None, dict.fromkeys(cells)))
        each.role, each.unit = each.meaning.role, each.meaning.wording.unit
        each.per_chain = _is_per_chain(each)
        if each.role == IGNORE and not each.unit and each.examples:
            unit = shapes.unit_of(each.examples[0])  # as in "Upper limit | 29.5 dBm"
            each.unit = unit if unit == "dBm" else ""
    block.fields = [each for each in block.fields if each.heading or each.examples]
    _set_downlink_aside(block)
    _take_ch_as_chain(block)
    _take_gains_by_their_unit(block)
    _number_chains(block)
    _take_positions(block)
    _take_unnamed_powers(block)
    _tell_powers_apart(block)
    _set_lookalikes_aside(block)
    _tell_frequencies_apart(block)
    _tell_distances_apart(block)
    tell_by_cells(block)
    _mark_powers_of_one_chain(block)
    _keep_one_of_each_label(block)
    for each in block.fields:
        if each.index in chosen:
            each.role, each.unit = chosen[each.index]
            each.chosen, each.question = True, ""


def _lines_with_figures(block: Block) -> list[Line]:
    return [line for line in block.lines if shapes.has_number(line)] or block.lines


def _is_per_chain(column: Field) -> bool:
    """A power "je" or "par" something that we do not know is taken to be per chain."""
    wording = column.meaning.wording
    each = "je|pro|par|por" + "|per" * wording.is_foreign
    is_each = column.role in CONDUCTED_ROLES and column.says(rf"(?:{each}) (?!mode|band)\w+")
    return (wording.per_chain or is_each) and wording.chain is None


def _mark_powers_of_one_chain(block: Block) -> None:
    """Beside a count of chains, "Port power" is one port's."""
    for each in block.having("power", "tune_up", "tune_up_top"):
        is_one = each.says("chain") or (block.having("chain_count") and each.says(_OF_ONE_CHAIN))
        each.per_chain |= bool(is_one) and not each.says(_OF_ALL_CHAINS)


def _set_downlink_aside(block: Block) -> None:
    """A handset only receives on it. A base station transmits on it, and a booster on both."""
    downlink = [each for each in block.fields if each.says("downlink|dl")]
    others = {each.role for each in block.fields if each not in downlink}
    if others & POWER_ROLES:
        for each in downlink:
            each.role = UNSURE if each.role in POWER_ROLES else IGNORE


def _take_ch_as_chain(block: Block) -> None:
    """Where the frequencies run downward, CH0 and CH1 are no channels."""
    figures = block.having(*CONDUCTED_ROLES, "gain", "") if block.having("frequency") else []
    found = {each: match for each in figures if (match := _CH.search(each.heading))}
    if "".join(sorted({match[1] for match in found.values()})) in ("01", "12", "012", "0123"):
        for each in found:
            each.meaning = meaning_of(_CH.sub(r"Chain \1", each.heading))
            each.role = each.meaning.role


def _take_gains_by_their_unit(block: Block) -> None:
    """Under a bare "Main" or "Ant 1", cells such as "3 dBi" are no powers."""
    for each in (each for each in block.fields if each.role.startswith("power") and not each.unit):
        units = {shapes.unit_of(text) for text in each.examples[:50] if not says_nothing(text)}
        if units and units <= {"dBi", "dBd"} and each.meaning.wording.chain is not None:
            each.role = "gain"


def _number_chains(block: Block) -> None:
    """Labs count from 0, from 1 or from A."""
    chained = [each for each in block.fields if each.meaning.wording.chain is not None]
    if any(each.role in ("power", "gain") for each in chained):
        for each in chained:  # Beside "Ant 0", our own heading "Ant 1" is the second chain.
            each.role = re.sub("^(power|gain)_[0-9]$", r"\1", each.role)
    numbers = {
        role: sorted({each.meaning.wording.chain or 0 for each in chained if each.role == role})
        for role in ("power", "gain")
    }
    if len(numbers["power"]) != len(numbers["gain"]):
        numbers = dict.fromkeys(numbers, sorted({*numbers["power"], *numbers["gain"]}))
    for each in chained:
        if each.role in numbers:
            position = numbers[each.role].index(each.meaning.wording.chain or 0) + 1
            each.role = f"{each.role}_{position}" if position <= MAX_CHAINS else UNSURE
            if position > MAX_CHAINS:
                each.question = f"is a chain beyond the {MAX_CHAINS} that a row can have"
        elif each.role in ("tune_up", "tune_up_top"):
            each.role = "chain_tune_up"


def _take_positions(block: Block) -> None:
    """Under "Low channel" and "High channel", figures such as 23.1 are powers."""
    columns = [each for each in block.having("", IGNORE, "channel") if each.says(_POSITION)]
    figures = [size for each in columns for size in sizes(each)]
    is_of_powers = any(size % 1 for size in figures) and max(figures) < 60
    is_of_channels = len(columns) > 2 or all(each.says("ch|channel") for each in columns)
    if len(columns) > 1 and is_of_powers and is_of_channels and not block.having(*MEASURED_KEYS):
        for each in (each for each in columns if not each.unit):
            each.role = "power"


def _take_unnamed_powers(block: Block) -> None:
    """With no other power: a column for each mode or extreme condition, or the maker's limit."""
    has_rest = block.having("frequency", "channel", "band") and block.having(*GAIN_ROLES)
    if not has_rest or block.having(*POWER_ROLES):
        return
    for each in (each for each in block.having("") if each.unit == "dBm"):
        is_mode = technology_of(each.heading) or marker_of(each.heading)[0].mode
        is_case = each.says(rf"{_CONDITIONS}|mcs ?[0-9]+|[1-8] (?:tx )?slots?")
        each.role = "power" if is_mode or is_case else ""
    if not block.having("power", *RESULT_ROLES):
        for each in filter(may_bound_the_product, block.having(IGNORE)):
            each.role = IGNORE if each.says(r"min\w*|lower") else "tune_up_top"


def _tell_powers_apart(block: Block) -> None:
    for each in block.having("tolerance") if not block.having(*POWER_ROLES) else ():
        if any(
            re.match(r"[-+]?[0-9.,]+ ?(?:dbm ?)?(?:[±~]|\+/?-)", plain(t)) for t in each.examples
        ):
            each.role, each.unit = "tune_up", each.unit if each.unit != "dB" else "dBm"
    powers = block.having("power")
    for each in powers:
        is_top = each.says(r"max\w*") and not each.says(r"meas\w*|peak|total")
        others = [other for other in powers if not other.says(r"max\w*")]
        is_bare = each.says(r"^max\w*$") and any(
            target.says("target|nominal|typ\\w*") for target in block.having("tune_up")
        )
        is_bare |= is_top and any(target.says("typ|typical") for target in block.having("tune_up"))
        if is_bare or (is_top and others and block.having("tune_up", "tolerance")):
            each.role = "tune_up_top"
    for each in block.having(*CONDUCTED_ROLES):
        is_text = not each.has_numbers and not all(map(says_nothing, each.examples))
        is_spare = len(block.having(*POWER_ROLES)) > 1 or each.says("^typ$")  # German for "type"
        if is_text and not each.unit and is_spare:
            each.role = UNSURE if any(c.isdigit() for c in "".join(each.examples)) else IGNORE
    if block.having(*CONDUCTED_ROLES) and block.having(*GAIN_ROLES):
        for each in block.having(UNSURE, "stated_eirp", "stated_erp"):
            if each.role != UNSURE and not each.unit and _is_in_dbm(each, block):
                each.unit = "dBm"
            elif each.says("ei?rp") and (each.role == UNSURE or not each.unit):
                each.role = IGNORE  # A result that cannot be checked is no reason to ask.


def _is_in_dbm(result: Field, block: Block) -> bool:
    """From 15 dBm up, an EIRP in mW or W is nowhere near the same EIRP in dBm."""
    gains = [size for each in block.having(*GAIN_ROLES) for size in sizes(each)] or [0]
    above = above_the_power_db(result, block)
    is_near = all(min(gains) - 3 <= db <= max(gains) + 10 for db in above)
    return bool(above) and is_near and min(sizes(result), default=0) - max(above) >= 15


def _set_lookalikes_aside(block: Block) -> None:
    for each in block.having("power"):
        is_step = all(re.fullmatch("[0-9]{1,3}", text) for text in each.examples)
        has_rival = any(other.unit for other in block.having(*CONDUCTED_ROLES))
        is_setting = each.says("set") or (is_step and each.says("level|step|code"))
        if is_setting and has_rival and not each.unit:
            each.role = IGNORE
    for each in block.having(*CONDUCTED_ROLES):
        each.role = IGNORE if _is_the_supply(each, block) else each.role
    if block.having("directional_gain"):
        for each in block.having("array_gain"):
            each.role = IGNORE


def _is_the_supply(column: Field, block: Block) -> bool:
    """Watts of "input", far above the output or beside a voltage, are not the antenna's."""
    if column.unit != "W" or not column.says("input") or column.says(r"ant\w*|rf|feed\w*"):
        return False
    others = [each for each in block.fields if not each.says("input")]
    if any(each.says(r"amp\w*|pa|booster|ant\w* input") for each in others):
        return False
    above = above_the_power_db(column, replace(block, fields=others))
    has_voltage = any(each.says("voltage|current|supply") for each in block.fields)
    return bool(above) and min(above) > (1 if has_voltage else USUAL_TOLERANCE_DB + 3)


def _tell_frequencies_apart(block: Block) -> None:
    frequencies = block.having("frequency")
    wide = [each for each in frequencies if each.says("band|range")]
    labels = [text for each in block.having("mode", "radio") for text in each.examples]
    # GSM 850 transmits from 824 MHz, where the limit is lower.
    is_named = any({*each.examples} <= {"850", "900", "1800", "1900"} for each in wide[:1])
    is_named &= {technology_of(text) for text in labels} == {"GSM"}
    if len(wide) == 1 and (len(frequencies) > 1 or not wide[0].has_numbers or is_named):
        wide[0].role = IGNORE if block.having("band") else "band"
    for each in block.having("band")[: not block.having("frequency", "channel")]:
        ranges = (
            shapes.is_number(text) and re.search("[-~]", plain(text)) for text in each.examples
        )
        each.role = "frequency" if all(ranges) else "band"


def _tell_distances_apart(block: Block) -> None:
    fields = block.having("field_strength")
    if not any(each.has_numbers for each in fields):
        for each in block.having("field_distance"):
            each.role = IGNORE if each.says("field") else "distance"
    elif not block.having("field_distance") and not any(f.meaning.wording.distance for f in fields):
        for each in block.having("distance"):
            if each.says("separation|evaluation") or block.having(*CONDUCTED_ROLES):
                continue
            if not block.is_exported:
                each.role = "field_distance"


def _keep_one_of_each_label(block: Block) -> None:
    for role in (*LABEL_KEYS, "mimo", "limit", "ratio", "passes", "nss"):
        same = block.having(role)
        best = min(same, key=lambda each: not each.says(role), default=None)
        for each in same:
            each.role = role if each is best else IGNORE
