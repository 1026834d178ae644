"""The result at a glance: several rule sets side by side, and what they decide for each market."""

from collections.abc import Iterator, Sequence

from reports import display
from reports.documents.blocks import Block, Column, Paragraph, Table, TableRow, Together, WideRow
from reports.documents.sections.assessed import Assessed, each_assessed
from reports.documents.sections.row_tables import band_beside, table_of, verdict_text
from reports.documents.snapshot import Snapshot
from reports.documents.statements import manual_statements
from reports.documents.text import listed
from reports.figures.sums import group_figures

_MOST_SIDE_BY_SIDE = 7
_MOST_ROWS_UNSPLIT = 18
_MOST_BANDS = 40  # more are left to the results tables
_MARKET_COLUMNS = (
    Column("Market", is_words=True),
    Column("Assessed under", is_words=True),
    Column("User-manual distance", "(cm)"),
    Column("Result"),
)


def summary_blocks(snapshot: Snapshot) -> Iterator[Block]:
    parts = each_assessed(snapshot)
    if len(parts) < 2:
        yield from map(_at_a_glance, parts)
        return
    for start in range(0, len(parts), _MOST_SIDE_BY_SIDE):
        table = _side_by_side(parts[start : start + _MOST_SIDE_BY_SIDE])
        yield Together((table,)) if len(table.rows) <= _MOST_ROWS_UNSPLIT else table
    names = {rule_set.key: rule_set.name for rule_set in snapshot.rule_sets}
    kept = {own.market: own.distances_cm for own in manual_statements(snapshot)}
    rows = [
        (
            market.market,
            listed((names[key] for key in market.rules), "; "),
            listed(map(display.as_given, kept.get(market.market, ()))) or display.UNKNOWN,
            verdict_text(market.verdict),
        )
        for market in snapshot.result.markets
    ]
    yield table_of("Result for each market", _MARKET_COLUMNS, rows)
    if len(rows) < len(parts):
        yield Paragraph(
            "Where a market is assessed under several rule sets, meeting any one is enough, "
            "unless a limit is exceeded.",
            "note",
        )


def _at_a_glance(part: Assessed) -> Table:
    assessment = part.assessment
    cells = {
        Column("Assessed under", is_words=True): part.rule_set.name,
        Column("Distance", "(cm)"): part.distance,
        Column("Highest ratio"): display.ratio(assessment.highest_ratio),
        Column("Margin", "(dB)"): display.margin(assessment.margin_db),
        Column("Minimum distance", "(cm)"): display.distance_up(assessment.min_distance_cm),
    }
    row: TableRow = (*cells.values(), verdict_text(assessment.verdict))
    return table_of("Summary", (*cells, Column("Result")), [row])


def _side_by_side(parts: Sequence[Assessed]) -> Table:
    """Every assessment has the same bands and groups, in the same order."""
    assessments = [part.assessment for part in parts]
    rows: list[TableRow] = []
    if 0 < len(assessments[0].bands) <= _MOST_BANDS:
        rows.append(WideRow("Highest ratio of each band"))
        for bands in zip(*(assessment.bands for assessment in assessments), strict=True):
            band = bands[0]
            name = listed((band.antenna_set, band.radio, band_beside(band.radio, band.band)))
            rows.append((name, *(display.ratio(each.ratio) for each in bands)))
    if assessments[0].simultaneous:
        rows.append(WideRow("Sum of ratios, transmitting together"))
    for groups in zip(*(assessment.simultaneous for assessment in assessments), strict=True):
        if not any(group.is_worst for group in groups):
            continue
        shown = [group_figures(g, part.rule_set) for g, part in zip(groups, parts, strict=True)]
        name = listed((groups[0].antenna_set, shown[0].radios))
        rows.append((name, *(group.sum_of_ratios for group in shown)))
    rows += [
        WideRow("The device as a whole"),
        ("Highest ratio", *(display.ratio(each.highest_ratio) for each in assessments)),
        ("Margin (dB)", *(display.margin(each.margin_db) for each in assessments)),
    ]
    if len({part.at for part in parts}) > 1:
        rows.append(("Assessed", *(part.at for part in parts)))
    if any(part.method.has_headroom for part in parts):
        distances = (display.distance_up(each.min_distance_cm) for each in assessments)
        rows.append(("Minimum distance (cm)", *distances))
    rows.append(("Result", *(verdict_text(each.verdict) for each in assessments)))
    # Two rule sets may share a name, and would then share a heading.
    names = [part.rule_set.name for part in parts]
    keys = [f"({p.rule_set.key})" if names.count(p.rule_set.name) > 1 else "" for p in parts]
    columns = (Column(is_words=True), *map(Column, names, keys))
    return Table(columns, tuple(rows), "The rule sets side by side")
