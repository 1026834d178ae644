"""Groups that name bands, from text: 3GPP's DC_2A_n71A, or LTE:B2 + NR:n71."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice, product

from reports.exposure.bands import cellular_bands_of
from reports.exposure.groups import band_key, band_keys, radio_and_band
from reports.exposure.names import name_key
from reports.exposure.power import band_of
from reports.tables.rows import read_row
from reports.tables.text import quoted, tidy

MAX_GROUPS = 2_000
PLACING_KEYS = ("radio", "band", "mode", "channel", "frequency")
_MAX_MEMBERS = 32
_MAX_FAULTS = 20
_IS_3GPP = re.compile(r"(?<![a-z0-9])(?:dc|ca)_", re.IGNORECASE)
_NAME = re.compile(r"(?:(?:en|ne|nr|ul)[-_]?)?(?:dc|ca)_(.+)")
# A band with its bandwidth class. “(n)71AA” is LTE and NR side by side in one band.
_CARRIER = re.compile(r"(\(n\)|n|b)?([0-9]{1,3})(?:[a-q]{0,2}|\([0-9a-q]{1,6}\))")
_SEPARATOR = re.compile(r"[+,]")


class CombinationError(ValueError):
    def __init__(self, *faults: str) -> None:
        super().__init__(" ".join(faults))
        self.faults = faults


class Transmitters:
    """What a group may name: an evaluation's radios, and the bands of its rows."""

    def __init__(self, radios: Sequence[str], rows: Iterable[Mapping[str, str]]) -> None:
        self.radios = radios
        self._spelt = {name_key(radio): radio for radio in radios}
        self._keys: dict[str, set[str]] = defaultdict(set)
        self._members: dict[str, dict[object, str]] = defaultdict(dict)  # by cellular band
        for cells in rows:
            row = read_row(cells, need_gain=False)
            radio, band = self._spelt.get(name_key(row.radio)), band_of(row)
            if radio and band:
                self._keys[radio] |= band_keys(row)
                for known in cellular_bands_of(row):
                    self._members[known.key].setdefault((radio, band_key(row)), f"{radio}:{band}")

    def member(self, text: str) -> str:
        """A radio or RADIO:BAND, with the radio as the evaluation spells it."""
        if radio := self._spelt.get(name_key(text := tidy(text))):
            return radio
        radio, band = radio_and_band(text, self.radios)
        if band is None:
            cure = "Add it to the device, or enter its rows, first."
            raise CombinationError(f"There is no radio {quoted(text)}. {cure}")
        keys = {name_key(band)}
        if not _SEPARATOR.search(band):  # or the next member could pass for part of its name
            keys |= band_keys(read_row({"radio": radio, "band": band}))
        if keys.isdisjoint(self._keys[radio]):
            raise CombinationError(f"No row of {quoted(radio)} is in the band {quoted(band)}.")
        return f"{radio}:{band}"

    def read(self, text: str) -> list[list[str]]:
        """Carriers within one band share its power, so they make no group."""
        groups: list[list[str]] = []
        faults: dict[str, None] = {}
        for item, is_3gpp in _items(text):
            try:
                groups += self._of_3gpp(item) if is_3gpp else [self._written_out(item)]
            except CombinationError as error:
                faults[f"{quoted(item)}: {error}"] = None
            if len(groups) > MAX_GROUPS:
                raise CombinationError(f"An evaluation holds at most {MAX_GROUPS:,} groups.")
        if more := max(len(faults) - _MAX_FAULTS, 0):
            raise CombinationError(*islice(faults, _MAX_FAULTS), f"And {more:,} more.")
        if faults:
            raise CombinationError(*faults)
        return [group for group in groups if len(group) > 1]

    def _of_3gpp(self, name: str) -> Iterator[list[str]]:
        """Where several radios have a band, it may be any of them."""
        bands = _bands_in(name)
        if absent := [band for band in bands if band not in self._members]:
            cure = "Enter its rows, or take the combination out."
            raise CombinationError(f"No row is in {' or '.join(absent)}. {cure}")
        choices = product(*(self._members[band].values() for band in bands))
        for members in islice(choices, MAX_GROUPS + 1):
            if len({*members}) < len(members):
                raise CombinationError(
                    f"The rows do not tell {' and '.join(bands)} apart. Give each its own Band."
                )
            yield list(members)

    def _written_out(self, line: str) -> list[str]:
        """A name may hold a plus or a comma itself, so the longest that is known is taken."""
        ends = [*(own.start() for own in _SEPARATOR.finditer(line)), len(line)]
        if len(ends) > _MAX_MEMBERS:
            raise CombinationError(f"A group has at most {_MAX_MEMBERS} members.")
        members, start = [], 0
        while line[start:].strip():
            for end in reversed(ahead := [own for own in ends if own >= start]):
                try:
                    members.append(self.member(line[start:end]))
                    break
                except CombinationError:
                    if end == ahead[0]:
                        raise
            start = end + 1
        if len(members := list(dict.fromkeys(members))) < 2:
            raise CombinationError("A group needs at least two radios or bands.")
        return members


def _items(text: str) -> Iterator[tuple[str, bool]]:
    for line in filter(None, map(tidy, re.split(r"[\r\n]", text.replace("\t", " ")))):
        if ":" in line or not _IS_3GPP.search(line):
            yield line, False
        else:
            plain = re.sub(r" ?[-‐-―−] ?", "-", unicodedata.normalize("NFKC", line))
            names = re.split(r"""[\s,;、/"'“”]+""", plain)
            yield from ((own.rstrip("."), True) for own in names if own.rstrip("."))


def _bands_in(name: str) -> list[str]:
    found = _NAME.fullmatch(name.casefold())
    carriers = [_CARRIER.fullmatch(own) for own in re.split("[-_]", found[1] if found else "")]
    bands = []
    for carrier in carriers:
        if carrier is None or len(carriers) > _MAX_MEMBERS:
            raise CombinationError("This is not a combination such as DC_2A_n71A or CA_2A-4A.")
        prefix, number = carrier[1] or "", int(carrier[2])
        bands += [f"LTE B{number}"] * (prefix != "n") + [f"NR n{number}"] * ("n" in prefix)
    if len(bands) < 2 and "dc_" in name.casefold():
        raise CombinationError("Dual connectivity takes two bands, as in DC_2A_n71A.")
    return list(dict.fromkeys(bands))
