"""What was assessed: the device, its antennas and, if asked for, every row."""

from collections.abc import Iterator

from reports.display import UNKNOWN, decibels
from reports.documents.blocks import Block, Column, Heading, Paragraph, TableRow, facts
from reports.documents.sections import fields
from reports.documents.sections.assessed import Assessed, each_assessed
from reports.documents.sections.chains import chain_gains_table, chain_powers
from reports.documents.sections.front import condition_facts, device_facts
from reports.documents.sections.module import as_supplied, groups_in_brief
from reports.documents.sections.row_tables import Field, row_table, table_of
from reports.documents.snapshot import Snapshot
from reports.documents.text import listed
from reports.exposure.power import radiated_dbm

_ANTENNA_COLUMNS = (
    Column("Antenna", is_words=True),
    Column("Antenna set", is_words=True),
    Column("Type", is_words=True),
    Column("Maker", is_words=True),
    Column("Frequency", "(MHz)"),
    Column("Gain", "(dBi)"),
    Column("Cable loss", "(dB)"),
)
_COMPARED_ON_A_LINE = 3  # a value, its limit and their ratio
_SUPPLIED = "Antenna gains and tune-up ranges are supplied by the applicant."


def device_section(snapshot: Snapshot) -> Iterator[Block]:
    yield Heading("Equipment under test")
    radios = listed(row.radio for row in snapshot.rows)
    groups = groups_in_brief(snapshot)
    yield facts(
        [
            *device_facts(snapshot),
            ("Radios", radios),
            ("Transmitting together", groups),
            *condition_facts(snapshot),
        ]
    )


def antenna_table(snapshot: Snapshot) -> Iterator[Block]:
    rows: list[TableRow] = []
    in_sets = any(antenna.antenna_set for antenna in snapshot.antennas)
    for antenna in snapshot.antennas:
        rows.append(
            (
                antenna.name,
                antenna.antenna_set or ("All" if in_sets else ""),
                antenna.kind or UNKNOWN,
                antenna.maker or UNKNOWN,
                "\n".join(str(gain.frequency) for gain in antenna.gains) or UNKNOWN,
                "\n".join(decibels(gain.gain_dbi) for gain in antenna.gains) or UNKNOWN,
                decibels(antenna.cable_loss_db or None),
            )
        )
    if rows:
        yield table_of("Antennas", _ANTENNA_COLUMNS, rows)
        yield Paragraph("Antenna data is supplied by the applicant.", "note")


def power_section(snapshot: Snapshot) -> Iterator[Block]:
    if not (snapshot.options.power_table and snapshot.rows and snapshot.rule_sets):
        return
    part = each_assessed(snapshot)[0]
    columns = [fields.CHANNEL, fields.FREQUENCY]
    if has_one_table(snapshot):
        caption = f"Power and result of every row, {part.at}"
        columns += [*fields.MEASURED, fields.ASSESSED, fields.GAIN_DBI, fields.EIRP]
        columns += [*fields.comparison(part.columns), fields.RESULT]
    else:
        caption = "Power and gain of every row"
        columns += _all_inputs(snapshot)
    yield Heading("Conducted power")
    yield row_table(caption, part.figures(part.results), columns, numbered=True)
    yield Paragraph(as_supplied(_SUPPLIED, snapshot), "note")
    yield from chain_gains_table(part)


def every_result(part: Assessed) -> Iterator[Block]:
    """Each row's result, where neither the power table nor the worst cases give it."""
    snapshot = part.snapshot
    is_shown = has_one_table(snapshot) or len(part.chosen_rows) == len(snapshot.rows)
    if snapshot.options.power_table and not is_shown:
        for batch in part.batches(part.results):
            columns = [fields.FREQUENCY, *[fields.EIRP] * part.uses_gain]
            columns += [*fields.comparison(batch.columns), fields.MARGIN, fields.RESULT]
            caption = part.caption(listed(("Result of every row", batch.routes), ": "))
            yield row_table(caption, part.figures(batch.results), columns, numbered=True)


def has_one_table(snapshot: Snapshot) -> bool:
    """Whether each row's power and its result fit on one line."""
    compared = [len(fields.comparison(part.columns)) for part in each_assessed(snapshot)]
    return (
        compared == [_COMPARED_ON_A_LINE]
        and not fields.loss_and_duty(snapshot.rows)
        and all(row.chain_count == 1 and radiated_dbm(row) is None for row in snapshot.rows)
    )


def _all_inputs(snapshot: Snapshot) -> list[Field]:
    return [
        *chain_powers(snapshot.rows),
        fields.RADIATED,
        *fields.MEASURED,
        fields.ASSESSED,
        fields.GAIN_DBI,
        *fields.loss_and_duty(snapshot.rows),
    ]
