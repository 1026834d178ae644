"""Compares and sorts names alike in every database.

Under the C locale PostgreSQL knows the capitals of ASCII alone, and sorts Zoe before ann. An
extension or ICU would cure that, but not every build has them. So Python names each letter's kin.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from django.db.models import BooleanField, CharField, Func, TextField, Value
from django.db.models.lookups import IExact

_ACCENTS = r"[\u0300-\u036f]"  # as both Python and PostgreSQL read it
_STROKED = str.maketrans("øłđħ", "oldh")  # Unicode does not take these apart.
_CODES = (*range(0x30, 0x2200), *range(0xFF10, 0xFF5B))  # the alphabets, and full-width forms


def _capital(letter: str) -> str:
    return capital if len(capital := letter.upper()) == 1 else letter


def _bare(text: str) -> str:
    """In small letters, without accents."""
    plain = re.sub(_ACCENTS, "", unicodedata.normalize("NFKD", text))
    return unicodedata.normalize("NFC", plain).upper().casefold().translate(_STROKED)


@cache
def _kin(key: Callable[[str], str]) -> dict[str, str]:
    """Every letter, under its `key`."""
    kin: dict[str, str] = defaultdict(str)
    for letter in filter(str.isalnum, map(chr, _CODES)):
        kin[key(letter)] += letter
    return dict(kin)


def _any_spelling(word: str) -> str:
    """A regular expression that finds the word in any case, with or without accents."""

    def spellings(letter: str) -> str:
        if letter == "ss":
            return f"(?:{spellings('s') * 2}|ß|ẞ)"
        kin = _kin(_bare).get(letter)
        return f"[{kin}]{_ACCENTS}*" if kin else re.escape(letter)

    folded = "".join(map(spellings, re.findall("ss|.", _bare(word))))
    return f"{folded}|{re.escape(word)}" if folded else re.escape(word)


class HasWords(Func):
    """Whether each word is in one of the fields, in any case and with or without accents."""

    output_field = BooleanField()

    def __init__(self, fields: Sequence[str], words: Sequence[str]) -> None:
        super().__init__(Value(" "), *fields, function="concat_ws")
        self.words = words

    def as_sql(self, compiler: Any, connection: Any, *_: Any, **__: Any) -> tuple[str, list[Any]]:
        text, parameters = super().as_sql(compiler, connection)
        plain = [f"%{connection.ops.prep_for_like_query(_bare(own) or own)}%" for own in self.words]
        # Most text is ASCII, where LIKE does the same in half the time. OFFSET joins it only once.
        sql = (
            "(SELECT CASE WHEN octet_length(own) = length(own)"
            ' THEN lower(own COLLATE "C") LIKE ALL(%s) ELSE own ~ ALL(%s) END'
            f" FROM (SELECT {text} AS own OFFSET 0) joined)"
        )
        return sql, [plain, list(map(_any_spelling, self.words)), *parameters]


@CharField.register_lookup
@TextField.register_lookup
class SameButForCase(IExact):  # type: ignore[type-arg]
    """Takes the place of `iexact`. Accents count: Émile and Emile may be two people."""

    def as_postgresql(self, compiler: Any, connection: Any) -> tuple[str, list[Any]]:
        if not isinstance(self.rhs, str):
            return self.as_sql(compiler, connection)  # type: ignore[return-value]
        column, parameters = compiler.compile(self.lhs)
        wanted = "".join(map(_capital, self.rhs))
        kin = "".join(_kin(_capital).get(capital, "") for capital in set(wanted))
        letters = "".join(sorted({*self.rhs, *kin}))
        capitals = "".join(map(_capital, letters))
        return f"translate({column}, %s, %s) = %s", [*parameters, letters, capitals, wanted]


class Alphabetical(Func):
    """Sorts ann, Émile, Zoe."""

    arity = 1

    def as_sql(self, compiler: Any, connection: Any, *_: Any, **__: Any) -> tuple[str, list[Any]]:
        column, parameters = compiler.compile(self.get_source_expressions()[0])
        plain = f"regexp_replace(normalize({column}, NFKD), %s, '', 'g')"
        return f'translate({plain}, %s, %s) COLLATE "C"', [*parameters, _ACCENTS, *_to_small()]


@cache
def _to_small() -> tuple[str, str]:
    pairs = [
        (letter, bare)
        for bare, kin in _kin(_bare).items()
        for letter in kin
        if len(bare) == 1 and letter != bare and unicodedata.is_normalized("NFKD", letter)
    ]
    return "".join(letter for letter, _ in pairs), "".join(bare for _, bare in pairs)
