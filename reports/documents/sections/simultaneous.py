"""Radios that transmit together: each one's share, and the sums written out."""

from collections.abc import Iterator
from dataclasses import replace

from reports.display import UNKNOWN
from reports.documents.blocks import Block, Column, Paragraph, TableRow, WideRow
from reports.documents.sections.assessed import Assessed
from reports.documents.sections.row_tables import field_strength, set_name, table_of, verdict_text
from reports.documents.text import bold, joined, listed
from reports.exposure.results import GroupResult
from reports.figures.sums import GroupFigures, ShareFigures, group_figures


def simultaneous_blocks(part: Assessed) -> Iterator[Block]:
    every = part.assessment.simultaneous
    sums = [group for group in every if group.is_worst]
    wanted = sums if part.shows_max_gain else map(_without_gains, sums)
    groups = [group_figures(group, part.rule_set) for group in wanted]
    if not groups:
        radios = {row.radio for row in part.assessment.rows if row.radio}
        if len(radios) > 1 and radios <= set(part.snapshot.conditions.alone):
            yield Paragraph("The radios never transmit at the same time, so no ratios are added.")
        return
    yield from part.subheading("Simultaneous transmission")
    units = {share.unit for group in groups for share in group.shares if share.share.ratio}
    unit = f"({min(units)})" if len(units) == 1 else ""
    value, bound = part.method.sum_terms
    columns = (
        Column("Radio", is_words=True),
        Column("Worst case", is_words=True),
        Column("Route"),
        Column({"S": "Power density"}.get(value, value) if unit else "Compared", unit),
        Column(bound if unit else "With", unit),
        Column("Ratio"),
        Column("Maximum gain", "(dBi)"),
    )
    rows = [row for group in groups for row in _group_rows(part, group, bool(unit))]
    yield table_of(part.caption("Co-location: sum of the worst ratios"), columns, rows)
    if len(groups) < len(every):
        text = f"Of the {len(every):,} combinations assessed, each band’s worst is shown."
        yield Paragraph(text, "note")
    if any(share.max_gain_dbi != UNKNOWN for group in groups for share in group.shares):
        yield Paragraph(
            "Maximum gains are by exposure alone: for a radio, with the others unchanged; for a "
            "group, with the same gain on every radio.",
            "note",
        )


def _without_gains(group: GroupResult) -> GroupResult:
    shares = tuple(replace(share, max_gain_dbi=None) for share in group.shares)
    return replace(group, shares=shares, max_gain_dbi=None)


def _group_rows(part: Assessed, group: GroupFigures, has_one_unit: bool) -> Iterator[TableRow]:
    yield WideRow(listed((set_name(group.result.antenna_set), group.radios), "  ·  "))
    if group.result.total_power_mw is None:
        yield from (_share_row(part, share, has_one_unit) for share in group.shares)
    headroom = (
        ("Margin", group.margin_db, "dB"),
        ("minimum distance", group.min_distance_cm, "cm"),
        ("maximum gain", group.max_gain_dbi, "dBi"),
    )
    known = listed((" ".join(item) for item in headroom if item[1] != UNKNOWN), "; ")
    is_sum = group.sum_of_ratios != UNKNOWN
    text = joined(
        "Sum of ratios:  " if is_sum else "",
        bold(group.written_out),
        "     ",
        verdict_text(group.result.verdict),
        known and f"\n{known}.",
    )
    yield WideRow(text, is_subheading=False)


def _share_row(part: Assessed, shown: ShareFigures, has_one_unit: bool) -> TableRow:
    case = UNKNOWN
    if (number := shown.share.row) is not None:
        row = part.snapshot.rows[number - 1]
        frequency = f"{row.frequency} MHz" if row.frequency else ""
        case = listed((row.mode, frequency, field_strength(row, " dBµV/m"))) or UNKNOWN
    unit = "" if has_one_unit or shown.share.ratio is None else f" {shown.unit}"
    route = shown.route if len(part.method.routes) > 1 or not has_one_unit else ""
    figures = shown.value + unit, shown.limit + unit, shown.ratio, shown.max_gain_dbi
    name = shown.share.radio if shown.share.band.endswith(" MHz") else shown.name  # `case` has that
    return name, case, route, *figures
