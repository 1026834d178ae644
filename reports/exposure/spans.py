"""How frequency ranges lie to one another."""

from reports.exposure.inputs import Span


def overlaps(one: Span, other: Span) -> bool:
    """Unlike `touches`, not where two ranges only meet at an edge."""
    if one.low_mhz == one.high_mhz or other.low_mhz == other.high_mhz:
        return touches(one, other)
    return one.low_mhz < other.high_mhz and other.low_mhz < one.high_mhz


def touches(one: Span, other: Span) -> bool:
    return one.low_mhz <= other.high_mhz and other.low_mhz <= one.high_mhz


def covers(spans: list[Span], frequency: Span) -> bool:
    """Whether `spans`, which all touch `frequency`, leave no part of it out."""
    reached_mhz = frequency.low_mhz
    for span in sorted(spans, key=lambda span: span.low_mhz):
        if span.low_mhz > reached_mhz:
            return False
        reached_mhz = max(reached_mhz, span.high_mhz)
    return bool(spans) and reached_mhz >= frequency.high_mhz
