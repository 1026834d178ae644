"""The worst cases under each rule set, and the room that they leave."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from reports.display import UNKNOWN, as_given
from reports.documents.blocks import Block, Chart, Heading, Paragraph
from reports.documents.charts import distance_chart, share_chart
from reports.documents.sections import fields
from reports.documents.sections.arithmetic import arithmetic_table
from reports.documents.sections.assessed import Assessed, each_assessed
from reports.documents.sections.inputs import every_result
from reports.documents.sections.row_tables import Field, row_table
from reports.documents.sections.simultaneous import simultaneous_blocks
from reports.documents.snapshot import Snapshot
from reports.exposure.results import RowResult
from reports.figures.results import RowFigures

_CAPTIONS = {
    "mode": "Worst case of each mode and band",
    "band": "Worst case of each band",
    "worst": "Worst case of all modes",
}
_ALL_MODES = "All modes"
_MOST_MODES_WITH_MARGINS = 40  # with more, only their bands' margins are printed


def results_section(snapshot: Snapshot) -> Iterator[Block]:
    yield Heading("Results")
    if not (snapshot.rows and snapshot.rule_sets):
        yield Paragraph("Nothing has been assessed: that needs a power row and a rule set.")
        return
    for part in each_assessed(snapshot):
        if len(snapshot.rule_sets) > 1:
            yield Heading(part.rule_set.name, level=2)
        yield from _worst_cases(part)
        yield from arithmetic_table(part)
        yield from simultaneous_blocks(part)
        yield from _margins(part)
        if snapshot.options.charts:
            yield from _charts(part)
        yield from every_result(part)


def _worst_cases(part: Assessed) -> Iterator[Block]:
    shown, distance = part.figures(part.chosen_rows), as_given(part.assessment.distance_cm)
    extras = fields.loss_and_duty([figures.row for figures in shown])
    columns = [fields.FREQUENCY, fields.POWER_DBM, fields.POWER_MW, fields.GAIN_DBI]
    if part.rule_set.is_exemption:
        columns.remove(fields.POWER_MW)
        columns += [*extras, fields.EIRP]
        if part.rule_set.kind == "fcc-exemption":
            columns[-1] = Field("ERP", "dBm", lambda figures: figures.erp_dbm)
        columns += [*fields.comparison(part.rule_set), fields.MARGIN]
    else:
        columns += [*(extras or [fields.GAIN_NUMERIC]), fields.EIRP]
        columns += fields.comparison(part.rule_set)
    caption = part.caption(f"{_CAPTIONS[part.snapshot.options.results]}, at {distance} cm")
    yield from part.subheading("Exemption" if part.rule_set.is_exemption else "Power density")
    yield row_table(caption, shown, [*columns, fields.RESULT])
    notes = []
    if any(row.gain_dbi is not None for row in part.chosen_rows):
        notes.append("Gains are supplied by the applicant.")
    if any(figures.row.tune_up for figures in shown):
        notes.append("Power includes the tune-up tolerance that the applicant supplied.")
    if any(figures.row.chain_count > 1 for figures in shown):
        notes.append("For several chains, power is their sum and gain is directional.")
    if any(row.gain_dbi is None and row.eirp_dbm is not None for row in part.chosen_rows):
        notes.append("A row with no gain is assessed from its radiated power.")
    if notes:
        yield Paragraph(" ".join(notes), "note")
    if part.rule_set.prints_fields and any(row.e_v_m for row in part.chosen_rows):
        caption = part.caption(f"Field strengths and their reference levels, at {distance} cm")
        yield row_table(caption, shown, [fields.FREQUENCY, *fields.FIELD_STRENGTHS])


def _margins(part: Assessed) -> Iterator[Block]:
    rows = [row for row in _margin_rows(part) if row.ratio is not None]
    if part.rule_set.is_exemption or not rows:
        return
    frequency = replace(fields.FREQUENCY, value=_frequency_of_mode)
    columns = [frequency, fields.MARGIN, fields.MIN_DISTANCE, fields.MAX_GAIN]
    caption = "Margin, minimum distance and maximum gain of each transmitter alone"
    yield from part.subheading("Margins")
    yield row_table(part.caption(caption), part.figures(rows), columns)
    note = "The minimum distance is where the ratio reaches 1, rounded up"
    if part.rule_set.mobile_only:
        note += "; at or below 6 GHz it does not permit use nearer than 20 cm"
    yield Paragraph(
        f"{note}. The maximum gain is by exposure alone, rounded down: limits on radiated power "
        "may allow less.",
        "note",
    )


def _frequency_of_mode(shown: RowFigures) -> str:
    return UNKNOWN if shown.result.mode == _ALL_MODES else shown.frequency_mhz


def _margin_rows(part: Assessed) -> list[RowResult]:
    """The chosen rows and, where a band has several modes, what holds for all of them."""
    chosen, bands = part.chosen_rows, part.assessment.bands
    if part.snapshot.options.results != "mode":
        return list(chosen)
    modes = Counter((row.antenna_set, row.radio, row.band) for row in chosen)
    if len(chosen) > _MOST_MODES_WITH_MARGINS:
        return [replace(band, mode=_ALL_MODES) for band in bands]
    shared = (band for band in bands if modes[band.antenna_set, band.radio, band.band] > 1)
    return [*chosen, *(replace(band, mode=_ALL_MODES) for band in shared)]


def _charts(part: Assessed) -> Iterator[Block]:
    snapshot, bound = part.snapshot, "threshold" if part.rule_set.is_exemption else "limit"
    if svg := share_chart(part.assessment):
        yield Chart(svg, part.caption(f"Each radio’s share of the {bound}"))
    if svg := distance_chart(part.assessment, part.rule_set, snapshot.rows, snapshot.conditions):
        yield Chart(svg, part.caption("The worst case against distance"))
