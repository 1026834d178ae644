"""The Inputs sheet: each power row as values. A column that no row uses is left out."""

from collections.abc import Iterator

from reports.documents.excel.sheet import Column, Sheet, Table, Value
from reports.documents.snapshot import Snapshot
from reports.exposure.completeness import what_is_missing
from reports.exposure.inputs import Row
from reports.exposure.power import band_of

_ALWAYS = frozenset(
    ("row", "radio", "band", "mode", "set", "frequency", "up_to", "loss", "duty")
) | {"stated", "target", "tolerance", "gain_1"}
_LABELS = {"radio": "Radio", "band": "Band", "mode": "Mode", "set": "Antenna set"}


def label_columns(snapshot: Snapshot) -> list[Column]:
    """What tells one row from another on the sheets of results."""
    lines = [labels_of(0, row) for row in snapshot.rows]
    columns = [Column("row", "Row", "plain", width=6)]
    for key, heading in _LABELS.items():
        if longest := max((len(str(line[key])) for line in lines), default=0):
            columns.append(Column(key, heading, "text", width=min(max(longest + 3, 9), 24)))
    return columns


def labels_of(number: int, row: Row) -> dict[str, Value]:
    return {
        "row": number,
        "radio": row.radio,
        "band": band_of(row),
        "mode": row.mode,
        "set": row.antenna_set,
    }


def write_inputs(sheet: Sheet, snapshot: Snapshot, rows: list[Row]) -> Table:
    sheet.note("Change any blue figure, here or on the Summary, and every result follows.")
    if snapshot.conditions.solve_gain:
        sheet.note("A gain to be solved stands here as 0 dBi. Each Gains sheet adds its market’s.")
    else:
        sheet.note("Gains and tune-up ranges are as supplied by the applicant.")
    lines = [_line(number, row) for number, row in enumerate(rows, 1)]
    used = _ALWAYS.union(key for line in lines for key in line if line[key] not in (None, ""))
    if "field" in used:
        used |= {"field_distance"}
    if used & {"power_2", "gain_2", "chains"}:
        used |= {"mimo"}
    else:
        used -= {"mimo"}
    columns = [column for column in _columns(snapshot) if column.key in used]
    return sheet.row_table(columns, lines, {})


def _columns(snapshot: Snapshot) -> Iterator[Column]:
    """power.py takes the numbers, and among them the decibels, as unbroken ranges."""
    chains = range(1, max((row.chain_count for row in snapshot.rows), default=1) + 1)
    several_gains = any(len(row.gains_dbi) > 1 for row in snapshot.rows)
    widths = {column.key: column.width for column in label_columns(snapshot)}
    yield Column("row", "Row", "plain", width=6)
    for key, heading in (_LABELS | {"channel": "Channel", "antenna": "Antenna"}).items():
        yield Column(key, heading, "text", width=widths.get(key, 18 if key == "antenna" else 9))
    headings = {
        "frequency": "Frequency (MHz)",
        "up_to": "Up to (MHz)",
        "stated": "Measured power (dBm)",
        **{f"power_{n}": f"Chain {n} power (dBm)" for n in chains},
        "target": "Tune-up target (dBm)",
        "tolerance": "Upper tolerance (dB)",
        **{f"gain_{n}": f"Gain {n} (dBi)" if several_gains else "Gain (dBi)" for n in chains},
        "directional": "Directional gain (dBi)",
        "stated_eirp": "Measured EIRP (dBm)",
        "stated_erp": "Measured ERP (dBm)",
        "field": "Field strength (dBµV/m)",
        "loss": "Cable loss (dB)",
        "field_distance": "Field distance (m)",
        "own_distance": "Distance (cm)",
        "chains": "Chains",
        "nss": "NSS",
        "reported": "Reported SAR (W/kg)",
        "duty": "Duty (%)",
    }
    yield from (Column(key, heading, "input", width=10) for key, heading in headings.items())
    yield Column("mimo", "MIMO", "input", width=12)
    yield Column("own_part", "Body part", "input")
    yield Column("integral", "Integral antenna", "input")
    yield Column("problem", "Why the row cannot be assessed (clear once mended)", "text", width=36)


def _line(number: int, row: Row) -> dict[str, Value]:
    span, tune_up = row.frequency, row.tune_up
    return labels_of(number, row) | {
        "channel": row.channel,
        "antenna": row.antenna,
        "frequency": span.low_mhz if span else None,
        "up_to": span.high_mhz if span and span.high_mhz != span.low_mhz else None,
        "stated": row.measured_dbm,
        **{f"power_{n}": dbm for n, dbm in enumerate(row.chain_powers_dbm, 1)},
        "target": tune_up.target_dbm if tune_up else None,
        "tolerance": tune_up.plus_db if tune_up else None,
        **{f"gain_{n}": dbi for n, dbi in enumerate(row.gains_dbi, 1)},
        "directional": row.directional_gain_dbi,
        "stated_eirp": row.eirp_dbm,
        "stated_erp": row.erp_dbm,
        "field": row.field_dbuv_m,
        "loss": row.cable_loss_db,
        "field_distance": row.field_distance_m,
        "duty": row.duty_percent,
        "own_distance": row.distance_cm,
        "chains": row.stated_chains or None,
        "nss": row.nss if row.nss != 1 else None,
        "reported": row.reported_sar_w_kg,
        "own_part": row.body_part,
        "integral": "Yes" if row.integral else None,
        "mimo": row.mimo,
        "problem": what_is_missing(row),
    }
