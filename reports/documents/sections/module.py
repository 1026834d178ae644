"""A module's report: the gain allowed in each band, and the conditions for its hosts."""

from collections import defaultdict
from collections.abc import Iterator

from reports.display import as_given, gain_down
from reports.documents.authorities import FCC, ISED
from reports.documents.blocks import Block, Column, Heading, Paragraph, TableRow
from reports.documents.sections.assessed import Assessed, each_assessed
from reports.documents.sections.row_tables import table_of
from reports.documents.snapshot import Snapshot
from reports.documents.text import bold, joined, listed
from reports.exposure.groups import radio_and_band
from reports.exposure.results import PASSING
from reports.figures.allowed_gains import (
    HEADINGS,
    band_name,
    gain_figures,
    gain_notes,
    host_conditions,
)

_MOST_COMBINATIONS = 8
_COLUMNS = tuple(
    Column(heading, unit and f"({unit})", is_words=not unit) for heading, unit in HEADINGS
)


def as_supplied(text: str, snapshot: Snapshot) -> str:
    """What a sentence says that the applicant supplied, but for the gains that are solved."""
    is_solved = snapshot.conditions.solve_gain
    return text.replace("Antenna gains", "Gains that are not solved") if is_solved else text


def groups_in_brief(snapshot: Snapshot) -> str:
    """Many combinations of bands are counted, and not listed."""
    radios, together = {row.radio for row in snapshot.rows}, snapshot.conditions.together
    whole = [own for own in together if not any(radio_and_band(name, radios)[1] for name in own)]
    if (count := len(together) - len(whole)) <= _MOST_COMBINATIONS:
        return listed(map(" + ".join, together), "\n")
    counted = f"{count:,} combinations of bands"
    if snapshot.lab.attach_data:
        counted += ", which the PDF’s attached data lists"
    return listed((*map(" + ".join, whole), counted), "\n")


def allowed_gain_blocks(part: Assessed) -> Iterator[Block]:
    if not part.assessment.allowed_gains:
        return
    rows: list[TableRow] = [
        (*own[:-2], bold(own.allowed_gain_dbi), own.binds)
        for own in map(gain_figures, part.assessment.allowed_gains)
    ]
    yield from part.subheading("Highest antenna gain")
    yield table_of(part.caption(f"Highest antenna gain of each band, {part.at}"), _COLUMNS, rows)
    yield Paragraph(" ".join(gain_notes(part.assessment, part.rule_set)), "note")


def host_passages(snapshot: Snapshot) -> Iterator[list[Block]]:
    """Nothing for a market that is not cleared, where no gain may be relied on."""
    parts = [
        part
        for part in each_assessed(snapshot)
        if part.assessment.allowed_gains and part.assessment.verdict in PASSING
    ]
    if not parts:
        return
    markets_of: dict[str, list[str]] = {}
    for part in parts:
        for condition in (*host_conditions(part.assessment, snapshot.conditions), *_label(part)):
            markets_of.setdefault(condition, []).append(part.rule_set.market)
    blocks: list[Block] = [Heading("Conditions for the host’s maker", level=2)]
    for number, (condition, markets) in enumerate(markets_of.items(), 1):
        only = "" if len(markets) == len(parts) else f"{', '.join(dict.fromkeys(markets))}: "
        blocks.append(Paragraph(joined(f"{number}. ", bold(only), condition)))
    yield blocks
    for index, part in enumerate(parts):
        heading = [] if index else [Heading("Antenna statement for the manual", level=2)]
        yield [*heading, *_antenna_statements(part, len(snapshot.result.markets) > 1)]


def _label(part: Assessed) -> Iterator[str]:
    device = part.snapshot.device
    if device.fcc_id and FCC.owns(part.rule_set):
        yield f"The host is labelled “Contains FCC ID: {device.fcc_id}”."
    if device.ised_number and ISED.owns(part.rule_set):
        yield f"The host is labelled “Contains IC: {device.ised_number}”."


def _antenna_statements(part: Assessed, names_market: bool) -> Iterator[Block]:
    market, limits = part.rule_set.market, list(_antenna_limits(part))
    gains = "; ".join(
        f"{band}, {gain_down(dbi)} dBi"
        + f" with {as_given(db)} dB of cable loss or more" * (db > 0)
        for band, dbi, db in limits
    )
    text = f"Use only antennas whose gain is at most: {gains}."
    yield Paragraph(joined(bold(f"{market}\n" * names_market), text), "quote")
    if ISED.owns(part.rule_set):
        gains = " ; ".join(
            f"{band}, {gain_down(dbi).replace('.', ',')} dBi"
            + f" avec au moins {as_given(db).replace('.', ',')} dB de perte de câble" * (db > 0)
            for band, dbi, db in limits
        )
        text = f"N’utilisez que des antennes dont le gain ne dépasse pas : {gains}."
        yield Paragraph(joined(bold(f"{market}, en français\n" * names_market), text), "quote")


def _antenna_limits(part: Assessed) -> Iterator[tuple[str, float | None, float]]:
    """Each band's gain and cable loss. A band that is left out would seem to have no limit."""
    solved = part.assessment.allowed_gains
    yield from ((band_name(own), own.allowed_gain_dbi, own.cable_loss_db) for own in solved)
    radios, named = {own.radio for own in solved}, set(map(band_name, solved))
    given = defaultdict(list)
    for result, row in zip(part.results, part.snapshot.rows, strict=True):
        if result.radio in radios and row.gains_dbi and band_name(result) not in named:
            given[band_name(result)].append(row)
    for band, rows in given.items():
        yield band, min(min(r.gains_dbi) for r in rows), max(r.cable_loss_db for r in rows)
