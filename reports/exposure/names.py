"""The one way in which names are matched, lest a slip in typing split a sum or hide a gain."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache

from reports.exposure.inputs import Conditions, Row

# A point between digits, a plus and a colon tell names apart: 2.4G, DECT+ and LTE:B2.
_SLIPS = re.compile(r"[^\w.+:]|_|(?<![0-9])\.|\.(?![0-9])|(?<![0-9.])0+(?=[0-9])")


@lru_cache(maxsize=16_384)
def name_key(name: str) -> str:
    """The same for “Ant 1”, “ant-01” and “Antenna #1”."""
    folded = unicodedata.normalize("NFKC", name).casefold()
    return _SLIPS.sub("", folded).replace("antenna", "ant") or "".join(folded.split())


def same_name(one: str, other: str) -> bool:
    return name_key(one) == name_key(other)


def first_spellings(names: Iterable[str]) -> dict[str, str]:
    """Each name, with the spelling in which it first came."""
    first: dict[str, str] = {}
    return {name: first.setdefault(name_key(name), name) for name in dict.fromkeys(names)}


def spelt_alike(rows: Sequence[Row], conditions: Conditions) -> tuple[list[Row], Conditions]:
    stated = [radio for group in (*conditions.together, conditions.alone) for radio in group]
    radios = first_spellings([*(row.radio for row in rows), *stated])
    sets = first_spellings(row.antenna_set for row in rows)
    alike = [
        row
        if radios[row.radio] == row.radio and sets[row.antenna_set] == row.antenna_set
        else replace(row, radio=radios[row.radio], antenna_set=sets[row.antenna_set])
        for row in rows
    ]
    together = tuple(tuple(radios[radio] for radio in group) for group in conditions.together)
    alone = tuple(radios[radio] for radio in conditions.alone)
    return alike, replace(conditions, together=together, alone=alone)
