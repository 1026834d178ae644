"""What a host takes from a module's issued report. The report may be from any file."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from reports.documents.snapshot import Snapshot
from reports.exposure.bands import cellular_bands_of
from reports.exposure.groups import radio_and_band
from reports.exposure.inputs import Row
from reports.exposure.modules import Allowance, Module, Transmission, level_dbm
from reports.exposure.names import spelt_alike
from reports.exposure.power import Emission, band_of, emission_of
from reports.exposure.results import PASSING
from reports.tables.combinations import MAX_GROUPS
from reports.tables.rows import read_row
from reports.tables.text import tidy
from reports.workflow.evaluations.groups import GENERIC_MODE, distinct, states_of
from reports.workflow.refusals import Refused
from reports.workflow.rows.storing import cells_to_store, check_room

_MAX_CHARACTERS = 500


class Line(NamedTuple):
    number: int
    cells: dict[str, str]
    row: Row
    emission: Emission


class Extract(NamedTuple):
    module: Module
    lines: list[Line]


def extract(theirs: Snapshot) -> Extract:
    """A generic transmitter stood for the host's own radios, so it is left behind."""
    report, device = theirs.report, theirs.device
    if report.issued_on is None:
        raise Refused("That is a draft. A host can rest only on an issued report.")
    lines, together, alone = _read(theirs)
    radios = tuple(dict.fromkeys(own.row.radio for own in lines))
    own_groups = [
        [name for name in group if radio_and_band(name, radios)[0] in radios] for group in together
    ]
    module = Module(
        laboratory=_text(theirs.lab.name),
        number=_text(report.number),
        revision=report.revision,
        issued_on=report.issued_on,
        applicant=_text(device.applicant),
        product=_text(device.product),
        model_names=_text(device.model_names),
        fcc_id=_text(device.fcc_id),
        ised_number=_text(device.ised_number),
        inner_fcc_ids=tuple(
            _text(own) for m in theirs.modules for own in (m.fcc_id, *m.inner_fcc_ids)
        ),
        inner_ised_numbers=tuple(
            _text(own) for m in theirs.modules for own in (m.ised_number, *m.inner_ised_numbers)
        ),
        cleared=tuple(_text(own.market) for own in theirs.result.markets if own.verdict in PASSING),
        radios=radios,
        together=tuple(map(tuple, distinct(states_of(radios, own_groups, alone)))),
        transmissions=_transmissions(theirs, lines),
    )
    return Extract(module, lines)


def _read(theirs: Snapshot) -> tuple[list[Line], list[list[str]], list[str]]:
    """From the cells, which this version may read more strictly than the one that issued it."""
    counts = {len(theirs.cells), *(len(own.rows) for own in theirs.result.assessments)}
    is_whole = len(counts) == 1 and len(theirs.rule_sets) == len(theirs.result.assessments)
    if not is_whole or len(theirs.conditions.together) > MAX_GROUPS:
        raise Refused("The report’s data is damaged: its parts do not agree.")
    check_room(len(theirs.cells))
    antennas, typed = (
        {own.name: own for own in theirs.antennas},
        list(map(cells_to_store, theirs.cells)),
    )
    read = [read_row(own, antennas, need_radio=True, need_gain=False) for own in typed]
    rows, conditions = spelt_alike(read, theirs.conditions)
    lines = []
    for number, (cells, row) in enumerate(zip(typed, rows, strict=True), 1):
        if (emission := emission_of(row)) is None:
            cause = " ".join(own.message for own in row.problems)
            raise Refused(f"Row {number} of that report cannot be assessed. {cause}".strip())
        if row.mode != GENERIC_MODE:
            lines.append(Line(number, cells, row, emission))
    if not lines:
        raise Refused("That report has no power rows of its own.")
    together = [list(map(_text, group)) for group in conditions.together]
    return lines, together, list(conditions.alone)


def _transmissions(theirs: Snapshot, lines: list[Line]) -> tuple[Transmission, ...]:
    strongest: dict[object, Transmission] = {}
    for line in lines:
        row, emission, band = line.row, line.emission, band_of(line.row)
        allowances = tuple(dict.fromkeys(_allowances(theirs, line)))
        is_cellular = bool(cellular_bands_of(row))
        is_capped = is_cellular or any(own.cap_eirp_dbm is not None for own in allowances)
        level = level_dbm(row, emission)
        own = Transmission(
            row.radio, band, emission.frequency, emission.power_dbm, level, is_capped, allowances
        )
        over_power_db = round(level - (emission.power_dbm or 0), 6)
        alike = replace(own, power_dbm=None, level_dbm=over_power_db)
        if alike not in strongest or level > strongest[alike].level_dbm:
            strongest[alike] = own
    return tuple(strongest.values())


def _allowances(theirs: Snapshot, line: Line) -> Iterator[Allowance]:
    """As they were issued, since those are what the module's grant rests on."""
    deciding = {key for own in theirs.result.markets for key in own.decided_by or own.rules}
    for rule_set, assessment in zip(theirs.rule_sets, theirs.result.assessments, strict=True):
        own = assessment.rows[line.number - 1]
        if rule_set.key not in deciding or own.verdict not in PASSING:
            continue
        gain_dbi = None if own.gain_dbi is None else own.gain_dbi - line.row.cable_loss_db
        cap_dbm = None
        if not (own.cap_gain_dbi is None or own.solved_gain_dbi is None or gain_dbi is None):
            cap_dbm = (own.power_dbm or 0) + gain_dbi + own.cap_gain_dbi - own.solved_gain_dbi
        figures = gain_dbi, own.distance_cm or assessment.distance_cm, cap_dbm
        if not all(math.isfinite(figure) and abs(figure) < 1e9 for figure in figures if figure):
            raise Refused(f"The report’s data is damaged in row {line.number}.")
        yield Allowance(_text(rule_set.market), *figures)


def _text(text: str) -> str:
    return tidy(text)[:_MAX_CHARACTERS]
