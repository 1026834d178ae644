"""Pieces of formulas that several sheets use. An unknown figure is a dash, never a zero."""

from collections.abc import Sequence

from reports import display
from reports.documents.excel.sheet import Column
from reports.exposure.methods.formulas import SAYS, known
from reports.exposure.results import Verdict


def worst_verdict(ranges: Sequence[str], count: int) -> str:
    """Of `count` verdicts. One that is missing, or an error value, counts as undetermined."""
    if not count:
        return SAYS["undetermined"]

    def found(*verdicts: Verdict) -> str:
        return "+".join(f"COUNTIF({own},{SAYS[one]})" for own in ranges for one in verdicts)

    return (
        f"IF({found('exceeds')}>0,{SAYS['exceeds']},"
        f"IF({found('not-exempt', 'complies', 'exempt')}<{count},{SAYS['undetermined']},"
        f"IF({found('not-exempt')}>0,{SAYS['not-exempt']},"
        f"IF({found('complies')}>0,{SAYS['complies']},{SAYS['exempt']}))))"
    )


def rounded_up(distance_cm: float | None) -> float | None:
    return None if distance_cm is None else float(display.distance_up(distance_cm))


MARGIN = Column("margin", "Margin (dB)", "decibels", known("{ratio}", "-10*LOG10({ratio})"))
