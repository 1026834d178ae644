from reports.exposure import Row, Span
from reports.exposure.antennas import Antenna, Gain
from reports.tables.rows import read_row

SPHERE_CM2 = 5026.548  # 4π × (20 cm)²


def row(mhz, dbm=None, dbi=None, **fields):
    span = Span(*mhz) if isinstance(mhz, tuple) else Span(mhz, mhz)
    gains = () if dbi is None else dbi if isinstance(dbi, tuple) else (dbi,)
    return Row(span, measured_dbm=dbm, gains_dbi=gains, **fields)


def codes(result):
    return {(finding.code, finding.row) for finding in result.findings}


def antenna(name, *gains, **fields):
    """Each gain is (low MHz, high MHz, dBi)."""
    return Antenna(name, tuple(Gain(Span(low, high), dbi) for low, high, dbi in gains), **fields)


def typed(lines, antennas=()):
    """Rows as they are read from the grid, beside the device's antennas."""
    return [read_row(cells, {own.name: own for own in antennas}) for cells in lines]


def errors(result):
    return {own.code: own.message for own in result.findings if own.severity == "error"}
