"""Columns that are read, but whose heading has a second meaning."""

import re

from reports.tables.columns import HEADINGS
from reports.tables.reading import shapes
from reports.tables.reading.grid import Block, Field
from reports.tables.reading.report import LEAVE_OUT, LEFT_OUT, Report
from reports.tables.reading.step3_bind.figures import above_the_power_db, sizes
from reports.tables.reading.step3_bind.highest_gains import settle_highest_gain
from reports.tables.reading.step3_bind.unread_columns import CHAINS
from reports.tables.roles import CONDUCTED_ROLES, GAIN_ROLES, IGNORE, TUNE_UP_ROLES
from reports.tables.text import plain, quoted

_OF_EXPOSURE = ("density", "limit", "ratio", "threshold", "exclusion", "estimated_sar")
_OVER_A_DIPOLE = re.compile(r"dbd|(?:relative|referr?e\w+|over|respect).* dipole")
_OF_ONE_RULE = r"(?:by|per|for|from|meet|on) (?:\w+ )?(?:mpe|ei?rp|exposure|cap)"
_OF_A_TESTER = r"evm|mcs|rate|verdict|test|psd|mask"


def question_meanings(block: Block, report: Report) -> None:
    for each in block.fields:
        if each.chosen or each.question:
            continue
        is_of_exposure = block.having(*_OF_EXPOSURE) or each.says(r"exempt\w*|exclu\w+|sar|mpe")
        if each.role in ("margin", "passes") and not is_of_exposure:
            each.role = IGNORE  # Those of a power limit, which is not assessed here.
        elif each.role == "gain" and report.request.solve_gain and each.says(_OF_ONE_RULE):
            each.role = IGNORE  # A step of the sheet's own solution, and no antenna.
        elif each.has_numbers:
            for question in (
                _of_tolerance,
                _of_radiated,
                settle_highest_gain,
                _of_gain,
                _of_field,
                _of_streams,
            ):
                question(each, block, report)


def _of_tolerance(column: Field, block: Block, report: Report) -> None:
    if column.role != "tolerance" or column.meaning.wording.unit != "dBm":
        return
    bare = next(filter(shapes.is_plain_number, column.examples), "")
    if max(shapes.numbers_in(bare), default=0) <= 3:
        return
    if block.having(*TUNE_UP_ROLES):
        above = above_the_power_db(column, block)
        if above and 0 <= min(above) <= max(above) < min(sizes(column)) / 2:
            column.role = "tune_up_top"
    else:
        readings = {
            "top": ("The top of the tune-up range", "tune_up_top", "dBm"),
            "tolerance": ("A tolerance, to add to the power", "tolerance", "dB"),
        }
        doubt = f"holds {quoted(bare)}, which could be a tolerance or the top of the range"
        report.ask_column(block, column, doubt, readings, "")


def _of_radiated(column: Field, block: Block, report: Report) -> None:
    is_input = column.role == "eirp" or not block.having(*CONDUCTED_ROLES)
    if column.role in ("eirp", "stated_eirp") and is_input and not column.says("eirp"):
        readings = {
            "eirp": ("EIRP", column.role, column.unit),
            "erp": ("ERP", column.role.replace("eirp", "erp"), column.unit),
        }
        doubt = "could be EIRP or ERP, which differ by 2.15 dB"
        report.ask_column(block, column, doubt, readings, "erp")


def _of_gain(column: Field, block: Block, report: Report) -> None:
    gains = [each for each in block.having(*GAIN_ROLES) if each.role != "directional_gain"]
    added = {"add": ("Add it to the antenna's gain", "array_gain", "dB")}
    is_array = column.says("array|beamforming|bf|txbf")
    if column.role == "directional_gain" and is_array and gains:
        if not column.says("directional|dg|total|composite"):
            whole = {"whole": ("It is the whole directional gain", column.role, column.unit)}
            doubt = f"could include {gains[0].name} or be added to it"
            report.ask_column(block, column, doubt, added | whole, "add")
    elif column.role == "gain" and column.meaning.wording.unit == "dB":
        if others := [each for each in gains if each.meaning.wording.unit in ("dBi", "dBd")]:
            doubt = f"is in dB, so it may be meant to add to {others[0].name}"
            report.ask_column(block, column, doubt, added | LEFT_OUT, "add")
        elif any(_OVER_A_DIPOLE.search(plain(shapes.line_text(x))) for x in block.remarks):
            readings = {unit: (unit, "gain", unit) for unit in ("dBi", "dBd")}
            doubt = "could be in dBi or in dBd, which the sheet mentions"
            report.ask_column(block, column, doubt, readings, "dBd")


def _of_field(column: Field, block: Block, report: Report) -> None:
    if column.role == "field_distance" != column.meaning.role and column.unit != "m":
        readings = {"field": ("Where the field was measured", column.role, column.unit)}
        readings["separation"] = "The distance to the body", "distance", column.unit
        doubt = "could be where the field was measured, or the separation distance"
        report.ask_column(block, column, doubt, readings, "")


def _of_streams(column: Field, block: Block, report: Report) -> None:
    if column.role != "nss":
        return
    is_several = max(sizes(column), default=0) > 1 and not block.is_exported
    if is_several and not block.having("power_2", "gain_2", "chain_count", "mimo"):
        _of_streams_alone(column, block, report)
        if column.role != "nss":
            return
    if column.heading == HEADINGS["nss"] and not any(f.says(_OF_A_TESTER) for f in block.fields):
        return
    has_chains = block.having("power_2", "gain_2", "chain_count", "mimo", "antenna")
    if set(column.examples) == {"1"} or not has_chains or block.having("directional_gain"):
        column.role = IGNORE
        return
    readings = {
        LEAVE_OUT: ("The number tested: the mode allows one stream", IGNORE, ""),
        "fewest": ("The fewest that the mode allows", "nss", ""),
    }
    doubt = "may be the number of streams tested, and not the fewest that the mode allows"
    report.ask_column(block, column, doubt, readings, LEAVE_OUT)


def _of_streams_alone(column: Field, block: Block, report: Report) -> None:
    """Two streams need two chains, of which no other column tells."""
    powers = block.having(*CONDUCTED_ROLES)
    if any(each.per_chain and "stream" in plain(each.heading) for each in powers):
        column.role = "chain_count"
        return
    has_rows_of_chains = any(len(each.examples) > 1 for each in block.having("antenna"))
    is_whole = block.having("directional_gain") and all(f.says("total|sum") for f in powers)
    if not (has_rows_of_chains or is_whole or any(each.per_chain for each in powers)):
        doubt = "tells of several streams, and so of several chains, but there is one power"
        if report.ask_column(block, column, doubt, CHAINS | LEFT_OUT, LEAVE_OUT) == "per-chain":
            for each in powers:
                each.per_chain = True
