"""Reads a lab's own table into power rows: the one reader of the browser and the command."""

from reports.tables.reading.accounts import accounts_of
from reports.tables.reading.outcomes import Outcome, Weighed, weigh
from reports.tables.reading.reader import read_table
from reports.tables.reading.table import Cell, Choices, OpenPoint, Reading, Table

__all__ = [
    "Cell",
    "Choices",
    "OpenPoint",
    "Outcome",
    "Reading",
    "Table",
    "Weighed",
    "accounts_of",
    "read_table",
    "weigh",
]
