"""A sheet's own EIRP, power or gain that is above ours may hold something that we have not read."""

import math
from dataclasses import replace

from reports.exposure.inputs import Printed, Row
from reports.exposure.power import emission_of
from reports.exposure.units import DIPOLE_GAIN_DB, to_db
from reports.tables.headings import meaning_of
from reports.tables.reading.draft import Draft, as_cell
from reports.tables.reading.grid import Block
from reports.tables.reading.report import AS_WRITTEN, Report
from reports.tables.reading.table import lines_named
from reports.tables.text import quoted

_SLACK_DB = 0.1
_COMPARED = ("eirp_dbm", "eirp_mw", "erp_dbm", "erp_mw", "power_mw", "measured_mw", "gain_numeric")
_NAMES = {"eirp": "EIRP", "erp": "ERP", "power": "power", "measured": "power", "gain": "gain"}
_NAMES["density"] = "power density"
_TOLERANCES_DB = 0.4, 4.2
_CHAINS_DB = to_db(3), to_db(4)


def question_higher_results(block: Block, rows: dict[Draft, Row], report: Report) -> list[Draft]:
    """Gives the drafts that were raised."""
    excesses: dict[Draft, tuple[float, Printed]] = {}
    for draft, row in rows.items():
        compared = [printed for printed in row.printed if printed.quantity in _COMPARED]
        if compared and (found := _excess_db(row, compared)):
            excesses[draft] = found
    excesses = excesses or _densities_above(rows, report.request.distance_cm)
    if not excesses:
        return []
    headings = dict.fromkeys(printed.heading for _, printed in excesses.values())
    columns = {each.heading: each.index for each in block.fields}
    cells = [block.cell(d.line, columns[printed.heading]) for d, (_, printed) in excesses.items()]
    where = lines_named(draft.line.number for draft in excesses)
    most_db = max(excess for excess, _ in excesses.values())
    what = " or ".join(sorted({_NAMES[p.quantity.partition("_")[0]] for _, p in excesses.values()}))
    question = (
        f"{', '.join(map(quoted, headings))} on {where} is up to {most_db:.2f} dB above the {what} "
        "that the row gives, so it may hold a tolerance or a gain that no column shows."
    )
    readings = {"stated": "Assess the sheet's higher figure", AS_WRITTEN: "It is a misprint"}
    if report.ask(question, cells, readings, AS_WRITTEN) == AS_WRITTEN:
        return []
    for draft, (excess_db, printed) in excesses.items():
        if (emission := emission_of(rows[draft])) and emission.power_dbm is not None:
            if printed.quantity in ("power_mw", "measured_mw") or emission.gain_dbi is None:
                draft.cells["tune_up"] = as_cell(emission.power_dbm + excess_db)
            else:
                draft.cells["directional_gain"] = as_cell(emission.gain_dbi + excess_db)
    return list(excesses)


def _densities_above(rows: dict[Draft, Row], own_cm: float) -> dict[Draft, tuple[float, Printed]]:
    """A slip is in one row or in a unit. What we have not read raises them all, and alike."""
    found = {}
    for draft, row in rows.items():
        printed = next((each for each in row.printed if each.quantity == "density_mw_cm2"), None)
        emission = emission_of(replace(row, duty_percent=100.0)) if printed else None
        if not printed or not emission or emission.eirp_dbm is None or printed.value <= 0:
            return {}
        area_cm2 = 4 * math.pi * (row.distance_cm or own_cm) ** 2
        excess_db = to_db(printed.value * area_cm2) - emission.eirp_dbm
        least_db = excess_db + to_db(max(1 - printed.rounding / printed.value, 1e-9))
        is_tolerance = least_db >= _TOLERANCES_DB[0] and excess_db <= _TOLERANCES_DB[1]
        if not (is_tolerance or any(abs(excess_db - db) < _SLACK_DB for db in _CHAINS_DB)):
            return {}
        found[draft] = excess_db, printed
    gaps_db = [excess_db for excess_db, _ in found.values()]
    return found if gaps_db and max(gaps_db) - min(gaps_db) < 0.5 else {}


def _excess_db(row: Row, compared: list[Printed]) -> tuple[float, Printed] | None:
    emission = emission_of(replace(row, duty_percent=100.0) if row.duty_percent < 100 else row)
    if emission is None or emission.power_dbm is None or emission.gain_dbi is None:
        return None
    if emission.eirp_dbm is None:
        return None
    ours = {"eirp": emission.eirp_dbm, "erp": emission.eirp_dbm - DIPOLE_GAIN_DB}
    ours["gain"] = max((emission.gain_dbi, *row.gains_dbi))
    found = []
    for printed in compared:
        own = ours.get(printed.quantity.partition("_")[0], emission.power_dbm)
        if meaning_of(printed.heading).says(r"time \w+|frame|source based"):
            own += to_db(row.duty_percent / 100)
        least, stated = printed.value - printed.rounding, printed.value
        if not printed.quantity.endswith("dbm"):
            least, stated = (to_db(max(value, 1e-30)) for value in (least, stated))
        if least > own + _SLACK_DB:
            found.append((min(stated - own, 60), printed))
    return max(found, key=lambda pair: pair[0], default=None)
