"""What a host knows of a module that it contains: the report, and what that report covers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date

from reports.display import revision_name
from reports.exposure.gains import array_gain_db
from reports.exposure.groups import radio_and_band
from reports.exposure.inputs import Row, Span
from reports.exposure.power import Emission
from reports.exposure.units import to_db


@dataclass(frozen=True, slots=True)
class Allowance:
    market: str
    gain_dbi: float | None  # solved or assessed; of all chains together, less the cable loss
    distance_cm: float
    cap_eirp_dbm: float | None = None  # where the gain was solved


@dataclass(frozen=True, slots=True)
class Transmission:
    """The strongest of a module's rows that are otherwise alike."""

    radio: str
    band: str
    frequency: Span
    power_dbm: float | None  # conducted, before duty; None where only a radiated power is known
    level_dbm: float
    is_capped: bool
    allowances: tuple[Allowance, ...]


@dataclass(frozen=True, slots=True, kw_only=True)
class Module:
    name: str = ""  # in the host
    laboratory: str
    number: str
    revision: int
    issued_on: date
    applicant: str
    product: str
    model_names: str
    fcc_id: str
    ised_number: str
    inner_fcc_ids: tuple[str, ...] = ()  # of the modules that it contains itself
    inner_ised_numbers: tuple[str, ...] = ()
    cleared: tuple[str, ...]  # markets
    radios: tuple[str, ...]
    together: tuple[tuple[str, ...], ...]
    transmissions: tuple[Transmission, ...]
    is_from_file: bool = False  # and not from this lab's own record
    restrictions: str = ""  # how the host keeps it under what its report has
    later_revision: int = 0  # that has replaced this one
    is_outdated: bool = False  # that revision has other figures

    @property
    def report(self) -> str:
        return f"{self.number} {revision_name(self.revision)}"

    @property
    def citation(self) -> str:
        restricted = f" In this host: {self.restrictions}" if self.restrictions else ""
        return f"{self.report} of {self.laboratory}, issued {self.issued_on}.{restricted}"

    def for_market(self, market: str, *, has_fcc_id: bool, has_ised_number: bool) -> "Module":
        """With nothing of the other markets."""
        return replace(
            self,
            fcc_id=self.fcc_id if has_fcc_id else "",
            inner_fcc_ids=self.inner_fcc_ids if has_fcc_id else (),
            ised_number=self.ised_number if has_ised_number else "",
            inner_ised_numbers=self.inner_ised_numbers if has_ised_number else (),
            cleared=tuple(own for own in self.cleared if own == market),
            transmissions=tuple(
                replace(t, allowances=tuple(own for own in t.allowances if own.market == market))
                for t in self.transmissions
            ),
        )

    def renamed(self, rename: Callable[[str], str]) -> "Module":
        """With other names for its radios."""
        return replace(
            self,
            radios=tuple(map(rename, self.radios)),
            together=tuple(
                tuple(renamed_member(name, self.radios, rename) for name in group)
                for group in self.together
            ),
            transmissions=tuple(replace(t, radio=rename(t.radio)) for t in self.transmissions),
        )


def renamed_member(name: str, radios: tuple[str, ...], rename: Callable[[str], str]) -> str:
    """Of a group, in which it may be one band of a radio."""
    radio, band = radio_and_band(name, radios)
    return rename(radio) if band is None else f"{rename(radio)}:{band}"


def level_dbm(row: Row, emission: Emission) -> float:
    """What the row gives with antennas of 0 dBi, or with its built-in one, after duty."""
    if emission.power_dbm is None:
        return emission.eirp_dbm or 0.0
    return emission.power_dbm + to_db(row.duty_percent / 100) + array_gain_db(row)


def contained_ids(modules: Sequence[Module]) -> dict[str, str]:
    """What the host's label says, by its heading. Blank where it says nothing."""
    ids = {
        "Contains FCC ID": [own for m in modules for own in (m.fcc_id, *m.inner_fcc_ids)],
        "Contains IC": [own for m in modules for own in (m.ised_number, *m.inner_ised_numbers)],
    }
    return {heading: ", ".join(dict.fromkeys(filter(None, own))) for heading, own in ids.items()}
