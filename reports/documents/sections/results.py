"""The worst cases under each rule set, and the room that they leave."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from reports.display import UNKNOWN
from reports.documents.blocks import Block, Chart, Heading, Paragraph
from reports.documents.charts import distance_chart, share_chart
from reports.documents.sections import fields
from reports.documents.sections.arithmetic import arithmetic_table
from reports.documents.sections.assessed import Assessed, each_assessed
from reports.documents.sections.inputs import every_result
from reports.documents.sections.module import allowed_gain_blocks
from reports.documents.sections.row_tables import Field, row_table
from reports.documents.sections.simultaneous import simultaneous_blocks
from reports.documents.snapshot import Snapshot
from reports.exposure.methods.wording import Column
from reports.exposure.results import RowResult
from reports.figures.results import RowFigures

_CAPTIONS = {
    "mode": "Worst case of each mode and band",
    "band": "Worst case of each band",
    "worst": "Worst case of all modes",
}
_MOST_COLUMNS = 7  # between the frequency and the ratio
_RESTATED = ("gain_numeric", "power_mw")
_BEFORE_LOSS = ("distance_cm", "body_part", "power_dbm", "power_mw", "gain_dbi", "gain_numeric")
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
        yield from allowed_gain_blocks(part)
        yield from _worst_cases(part)
        yield from arithmetic_table(part)
        yield from simultaneous_blocks(part)
        yield from _margins(part)
        if snapshot.options.charts:
            yield from _charts(part)
        yield from every_result(part)


def _worst_cases(part: Assessed) -> Iterator[Block]:
    shown = part.figures(part.chosen_rows)
    if part.method.has_headroom or part.assessment.simultaneous:
        yield from part.subheading("Power density" if part.method.has_headroom else "Each radio")
    for batch in part.batches(part.chosen_rows):
        caption = batch.caption(_CAPTIONS[part.snapshot.options.results])
        own = part.figures(batch.results)
        yield row_table(part.caption(caption), own, _worst_case_fields(part, batch.columns, own))
    notes = []
    if part.assessment.allowed_gains:
        notes.append("A band whose gain is solved is assessed at its allowed gain.")
    elif part.uses_gain and any(row.gain_dbi is not None for row in part.chosen_rows):
        notes.append("Gains are supplied by the applicant.")
    if any(figures.row.tune_up for figures in shown):
        notes.append("Power includes the tune-up tolerance that the applicant supplied.")
    if any(figures.row.chain_count > 1 for figures in shown):
        gain = " and gain is directional" if part.uses_gain else ""
        notes.append(f"For several chains, power is their sum{gain}.")
    if any(row.gain_dbi is None and row.eirp_dbm is not None for row in part.chosen_rows):
        notes.append("A row with no gain is assessed from its radiated power.")
    notes += part.method.notes(part.results)
    if notes:
        yield Paragraph(" ".join(notes), "note")
    if part.rule_set.prints_fields and any(row.e_v_m for row in part.chosen_rows):
        caption = part.caption(f"Field strengths and their reference levels, {part.at}")
        yield row_table(caption, shown, [fields.FREQUENCY, *fields.FIELD_STRENGTHS])


def _worst_case_fields(
    part: Assessed, columns: list[Column], shown: Sequence[RowFigures]
) -> list[Field]:
    """Loss and duty go before what they enter into. A wide table drops what is only restated."""
    uses_gain = any(own.figure == "gain_dbi" for own in columns)
    extras = fields.loss_and_duty([figures.row for figures in shown], uses_gain)
    for figure in _RESTATED:
        if len(columns) + len(extras) > _MOST_COLUMNS:
            columns = [own for own in columns if own.figure != figure]
    inputs = [own for own in columns if own.figure in _BEFORE_LOSS]
    before = fields.of_columns(inputs)
    after = fields.of_columns(own for own in columns if own not in inputs)
    has_room = not part.method.has_headroom and len(columns) + len(extras) < _MOST_COLUMNS
    margin = [fields.MARGIN] if has_room else []
    return [fields.FREQUENCY, *before, *extras, *after, fields.RATIO, *margin, fields.RESULT]


def _margins(part: Assessed) -> Iterator[Block]:
    rows = [row for row in _margin_rows(part) if row.ratio is not None]
    is_wanted = part.snapshot.options.margins and not part.assessment.allowed_gains
    if not (is_wanted and part.method.has_headroom and rows):
        return
    frequency = replace(fields.FREQUENCY, value=_frequency_of_mode)
    columns = [frequency, fields.MARGIN, fields.MIN_DISTANCE]
    caption = "Margin and minimum distance of each transmitter"
    note = "The minimum distance is where the ratio reaches 1, rounded up"
    if part.rule_set.mobile_only:
        note += "; at or below 6 GHz it does not permit use nearer than 20 cm"
    sums = " It allows for co-location."
    if part.shows_max_gain:
        columns.append(fields.MAX_GAIN)
        caption = "Margin, minimum distance and maximum gain of each transmitter"
        note += (
            ". The maximum gain is each antenna’s, for every mode of the band, rounded down. "
            "It is by exposure alone: limits on radiated power may allow less"
        )
        sums = " Both allow for co-location."
    yield from part.subheading("Margins")
    yield row_table(part.caption(caption), part.figures(rows), columns)
    yield Paragraph(f"{note}.{sums if part.assessment.simultaneous else ''}", "note")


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
    snapshot, bound = part.snapshot, part.method.bound
    if svg := share_chart(part.assessment):
        yield Chart(svg, part.caption(f"Each radio’s share of the {bound}"))
    if svg := distance_chart(part.assessment, part.rule_set, snapshot.rows):
        yield Chart(svg, part.caption("The worst case against distance"))
