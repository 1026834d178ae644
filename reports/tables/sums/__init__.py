"""The sums of ratios that an exhibit prints for radios that transmit together."""

from collections.abc import Iterator

from reports.tables.files.sheet import Sheet
from reports.tables.sums.checking import CheckedSum, Rights, check_sum
from reports.tables.sums.figures import PrintedSum
from reports.tables.sums.tabulated import tabulated_sums
from reports.tables.sums.written import written_sums

__all__ = ["CheckedSum", "PrintedSum", "Rights", "check_sum", "sums_in"]


def sums_in(sheet: Sheet) -> Iterator[PrintedSum]:
    yield from tabulated_sums(sheet)
    yield from written_sums(sheet)
