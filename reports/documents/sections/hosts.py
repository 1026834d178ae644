"""The modules that a host contains, and the reports that it rests on."""

from collections.abc import Iterator

from reports.display import UNKNOWN, decibels, gain_down
from reports.documents.blocks import Block, Column, Heading, Paragraph, TableRow, facts
from reports.documents.sections.row_tables import table_of
from reports.documents.sections.signing import day
from reports.documents.snapshot import Snapshot
from reports.documents.text import listed
from reports.exposure.host_gains import Fitted, fitted_rows
from reports.exposure.modules import Module

_SOURCE = (
    "Each module’s power and bands are taken from the report that is cited, and were not measured "
    "again. They are assessed here with the host’s antennas and distances, and its other radios."
)
_GAINS = "Gains are of all chains together, less the cable loss. Each band shows its closest case."


def modules_section(snapshot: Snapshot) -> Iterator[Block]:
    if not snapshot.modules:
        return
    yield Heading("Modules")
    yield Paragraph(_SOURCE)
    for module in snapshot.modules:
        ids = (
            module.fcc_id and f"FCC ID: {module.fcc_id}",
            module.ised_number and f"IC: {module.ised_number}",
        )
        issued = f"issued on {day(module.issued_on)} by {module.laboratory}"
        yield facts(
            [
                ("Module", listed((module.name, module.product, module.model_names))),
                ("Its applicant", module.applicant),
                ("The host’s label", listed((f"Contains {own}" for own in ids if own), "\n")),
                ("Its report", f"{module.report}, {issued}"),
                ("Its radios here", listed(module.radios)),
                ("Restrictions in this host", module.restrictions),
            ]
        )
        yield from _gains(snapshot, module)


def _gains(snapshot: Snapshot, module: Module) -> Iterator[Block]:
    """One market after another, since a solved gain differs between them."""
    closest: dict[tuple[str, str], dict[str, Fitted]] = {}
    for rule_set, assessment in zip(snapshot.rule_sets, snapshot.result.assessments, strict=True):
        for own in fitted_rows(module, snapshot.rows, rule_set.market, assessment):
            if own.gain_dbi is not None and own.allowed_dbi is not None:
                band = closest.setdefault((own.result.radio, own.result.band), {})
                band[rule_set.market] = max(band.get(rule_set.market, own), own, key=_excess_db)
    markets = list(dict.fromkeys(market for band in closest.values() for market in band))
    columns = [Column("Radio", is_words=True), Column("Band", is_words=True)]
    columns += (
        Column(market, unit) for market in markets for unit in ("Host (dBi)", "Allowed (dBi)")
    )
    rows: list[TableRow] = [
        (*names, *(cell for market in markets for cell in _cells(band.get(market))))
        for names, band in closest.items()
    ]
    if rows:
        yield table_of(f"Antenna gain in the host, and as {module.report} allows", columns, rows)
        yield Paragraph(_GAINS, "note")


def _excess_db(own: Fitted) -> float:
    return (own.gain_dbi or 0) - (own.allowed_dbi or 0)


def _cells(own: Fitted | None) -> tuple[str, str]:
    return (decibels(own.gain_dbi), gain_down(own.allowed_dbi)) if own else (UNKNOWN, UNKNOWN)
