"""How figures are printed, everywhere. Each is rounded once, half up, from the unrounded value."""

from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Context, Decimal

UNKNOWN = "–"
_EXACT = Context(prec=400)
_TIMES_TEN = " × 10"
_DIGITS, _RAISED = "-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"


def revision_name(revision: int) -> str:
    return f"Rev. {revision:02}"


def rows_named(numbers: Sequence[int], most: int) -> str:
    """Such as “rows 1, 2, 3 and 40 more”."""
    more = f" and {len(numbers) - most:,} more" if len(numbers) > most else ""
    return f"row{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers[:most]))}{more}"


def decibels(value: float | None) -> str:
    return UNKNOWN if value is None else _plain(_round(value, 2, ROUND_HALF_UP))


def significant(value: float | None, digits: int = 4) -> str:
    if value is None:
        return UNKNOWN
    if digits == 4 and 1e-4 <= value < 999 and not _is_near_a_half(value):
        return f"{value:#.4g}"  # the same digits, in a third of the time
    rounded = Context(prec=digits, rounding=ROUND_HALF_UP).plus(_decimal(value))
    if rounded and not -7 < rounded.adjusted() < 9:
        mantissa, exponent = f"{rounded:.{digits - 1}e}".split("e")
        return mantissa + _TIMES_TEN + str(int(exponent)).translate(str.maketrans(_DIGITS, _RAISED))
    return _plain(rounded.quantize(Decimal(1).scaleb(rounded.adjusted() - digits + 1)))


def as_printed(figure: str) -> Decimal:
    """The value that a reader takes from what `significant` gives."""
    return Decimal(figure.replace(_TIMES_TEN, "e").translate(str.maketrans(_RAISED, _DIGITS)))


def operand(figure: str) -> str:
    """For use under a root or as a divisor, where a power of ten needs brackets."""
    return f"({figure})" if _TIMES_TEN in figure else figure


def against(value: float | None, limit: float | None, digits: int = 4) -> tuple[str, str]:
    """A value and its limit, with more digits where a failing value would print as the limit."""
    if value is not None and limit is not None and value > limit * (1 + 1e-12):
        while digits < 14 and significant(value, digits) == significant(limit, digits):
            digits += 1
    return significant(value, digits), significant(limit, digits)


def ratio(value: float | None) -> str:
    return against(value, 1.0)[0]


def margin(value_db: float | None) -> str:
    """In dB, with more digits where a failure would print as no shortfall."""
    if value_db is not None and -0.005 < value_db < 0:
        return significant(value_db, 1)
    return decibels(value_db)


def distance_up(value_cm: float | None) -> str:
    return UNKNOWN if value_cm is None else _plain(round_up(value_cm, 2))


def gain_down(value_dbi: float | None) -> str:
    return UNKNOWN if value_dbi is None else _plain(_round(value_dbi, 2, ROUND_FLOOR))


def as_given(value: float | None) -> str:
    """An input, such as a distance or a frequency, with no digits added."""
    return UNKNOWN if value is None else _plain(_decimal(value))


def as_decimal(value: float) -> Decimal:
    """The digits of `as_given`, for storing."""
    return Decimal(as_given(value))


def round_up(value: float, places: int) -> Decimal:
    return _round(value, places, ROUND_CEILING)


def _round(value: float, places: int, rounding: str) -> Decimal:
    return _decimal(value).quantize(Decimal(1).scaleb(-places), rounding, _EXACT)


def _decimal(value: float) -> Decimal:
    # 14 digits shed binary noise, so that 1.005 is a half and 20.000000000000004 is 20.
    return Decimal(f"{value:.14g}")


def _is_near_a_half(value: float) -> bool:
    """In the fifth digit. Only there can a float’s own rounding differ from half up."""
    return f"{value:.8e}"[5:10] == "50000"


def _plain(value: Decimal) -> str:
    return f"{value or abs(value):f}"
