"""A column's figures line by line, to be compared with another's."""

from collections.abc import Iterator
from functools import lru_cache

from reports.exposure.inputs import TuneUp
from reports.tables.headings import POWER_UNITS
from reports.tables.reading import shapes
from reports.tables.reading.grid import Block, Field
from reports.tables.roles import CONDUCTED_ROLES, POWER_ROLES
from reports.tables.rows import read_cell


@lru_cache(maxsize=65_536)
def top_dbm(text: str, unit: str) -> float | None:
    with_unit = f"{text} {unit}" if unit in POWER_UNITS and shapes.is_bare(text) else text
    value = read_cell("tune_up", with_unit.lstrip("<≤= ")) if text else None
    return value.top_dbm if isinstance(value, TuneUp) else None


def above_the_power_db(column: Field, block: Block) -> list[float]:
    """By how much the column, read as a power, is above each row's highest."""
    powers = block.having(*CONDUCTED_ROLES) or block.having(*POWER_ROLES)
    found = []
    for own, *others in distinct_rows(block, column, *powers):
        dbm = top_dbm(own, column.meaning.wording.unit)
        tops = (top_dbm(text, each.unit) for text, each in zip(others, powers, strict=True))
        if dbm is not None and (known := [top for top in tops if top is not None]):
            found.append(dbm - max(known))
    return found


def distinct_rows(block: Block, *columns: Field) -> Iterator[tuple[str, ...]]:
    seen = set()
    for line in block.lines:
        if (cells := tuple(line.cell(each.index) for each in columns)) not in seen:
            seen.add(cells)
            yield cells


def sizes(column: Field) -> list[float]:
    return [size for text in column.examples if (size := shapes.figure_of(text)) is not None]
