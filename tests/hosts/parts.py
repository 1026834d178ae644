"""Expected ratios are 10^(EIRP/10) mW / (4π·20² cm²), over 1 mW/cm² or f/1500."""

import math

from reports.models import Antenna
from reports.workflow.devices.changes import save_antenna
from reports.workflow.evaluations.snapshots import snapshot_of
from reports.workflow.review.guards import obstacles
from tests.fixtures_review import fresh

MODULE_ROWS = [
    {"radio": "LTE", "band": "B2", "frequency": "1850-1910", "tune_up": "25"},
    {"radio": "LTE", "band": "B30", "frequency": "2305-2315", "tune_up": "25"},
    {"radio": "LTE", "band": "B71", "frequency": "663-698", "tune_up": "25"},
    {"radio": "NR", "band": "n71", "frequency": "663-698", "tune_up": "25"},
]


def ratio(eirp_dbm, mhz=1500):
    return 10 ** (eirp_dbm / 10) / (4 * math.pi * 400) / (mhz / 1500)


def with_antenna(device, name, gains):
    antenna = device.antennas.filter(name=name).first() or Antenna(device=device, name=name)
    save_antenna(antenna, [(*span, dbi) for span, dbi in gains.items()], antenna.version)


def result_of(evaluation):
    return snapshot_of(fresh(evaluation)).result


def sums_of(evaluation):
    groups = result_of(evaluation).assessments[0].simultaneous
    return {" + ".join(own.radios): own.sum_of_ratios for own in groups}


def found(evaluation):
    return {own.code: own.message for own in result_of(evaluation).findings}


def blocks(evaluation):
    return " ".join(obstacles(fresh(evaluation), snapshot_of(fresh(evaluation))))


def edit(evaluation, band, /, **cells):
    for row in evaluation.rows.filter(cells__band=band):
        row.cells = {key: text for key, text in (row.cells | cells).items() if text}
        row.save()
