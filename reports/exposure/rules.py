"""A rule set: a cited table of limits or exemption thresholds by frequency."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import Literal

from reports.exposure.inputs import BodyPart, Span, Tier
from reports.exposure.spans import covers, touches
from reports.exposure.terms import Term
from reports.exposure.units import IMPEDANCE_OHM, W_M2_PER_MW_CM2

DensityUnit = Literal["mW/cm²", "W/m²"]

# 47 CFR 2.1091 and 2.1093, RSS-102: nearer than this, up to this frequency, SAR applies.
MOBILE_DISTANCE_CM = 20.0
SAR_UP_TO_MHZ = 6000.0
SAR_LIMITS_W_KG: dict[BodyPart, float] = {"trunk": 1.6, "limb": 4.0}  # 47 CFR 1.1310(c)


@dataclass(frozen=True, slots=True)
class LimitRow:
    """One line of a table. A table with no tiers has only `general` lines."""

    tier: Tier
    frequency: Span
    e_v_m: Term | None = None
    h_a_m: Term | None = None
    density: Term | None = None  # in the rule set's unit
    minutes: Term | None = None
    plane_wave: bool = False
    threshold_w: Term | None = None  # EIRP; for `fcc-exemption`, ERP at 1 m, scaled by R²
    figures: tuple[tuple[str, float], ...] = ()  # plain numbers, which the method names
    texts: tuple[tuple[str, str], ...] = ()  # cells in words, as a table of caps has

    def text(self, name: str) -> str:
        return dict(self.texts).get(name, "")

    def figure(self, name: str) -> float:
        """Zero, which nothing passes, where the line lacks it."""
        return dict(self.figures).get(name, 0.0)


@dataclass(frozen=True, slots=True)
class Level:
    value: float
    frequency_mhz: float
    row: LimitRow


@dataclass(frozen=True, slots=True)
class RuleSet:
    key: str
    name: str
    market: str  # an exemption clears the limits of the same market
    kind: str  # a key of methods.METHODS, or caps.KIND
    citation: str
    rows: tuple[LimitRow, ...]
    revision: int = 1
    effective_on: date | None = None
    method_citation: str = ""
    unit: DensityUnit = "W/m²"
    mobile_only: bool = False  # not for use under 20 cm
    prints_fields: bool = False  # results give E and H too
    superseded_by: str = ""
    fallback: "RuleSet | None" = None  # the limits that count in a sum where no route is valid
    far_exemption: "RuleSet | None" = None  # tried at 20 cm or more, before `fallback`
    unconfirmed: str = ""  # what could not be read in any source; blank once a lab has confirmed it
    confirmed_against: str = ""  # the edition that the lab compared the table with
    caps: "RuleSet | None" = None  # its market's caps on ERP and EIRP, which caps.py reads

    @property
    def is_exemption(self) -> bool:
        return self.kind != "limits"

    @property
    def units_per_mw_cm2(self) -> float:
        return W_M2_PER_MW_CM2 if self.unit == "W/m²" else 1.0

    def needs_20_cm(self, frequency: Span) -> bool:
        return self.mobile_only and frequency.low_mhz <= SAR_UP_TO_MHZ

    def rows_of(self, tier: Tier) -> list[LimitRow]:
        has_tiers = not self.is_exemption or any(row.tier != "general" for row in self.rows)
        return [row for row in self.rows if row.tier == tier or not has_tiers]

    def row_limit_mw_cm2(self, row: LimitRow, frequency_mhz: float) -> float | None:
        """The row's S, or where it has none the stricter of E²/377 and 377·H²."""
        if row.density:
            return row.density.at(frequency_mhz) / self.units_per_mw_cm2
        from_fields_w_m2 = []
        if row.e_v_m:
            from_fields_w_m2.append(row.e_v_m.at(frequency_mhz) ** 2 / IMPEDANCE_OHM)
        if row.h_a_m:
            from_fields_w_m2.append(row.h_a_m.at(frequency_mhz) ** 2 * IMPEDANCE_OHM)
        return min(from_fields_w_m2) / W_M2_PER_MW_CM2 if from_fields_w_m2 else None

    def limit_mw_cm2(self, tier: Tier, frequency: Span) -> Level | None:
        return self._strictest(tier, frequency, self.row_limit_mw_cm2)

    def e_limit_v_m(self, tier: Tier, frequency: Span) -> Level | None:
        return self._strictest(tier, frequency, lambda row, f: _at(row.e_v_m, f), whole=False)

    def h_limit_a_m(self, tier: Tier, frequency: Span) -> Level | None:
        return self._strictest(tier, frequency, lambda row, f: _at(row.h_a_m, f), whole=False)

    def threshold_w(self, frequency: Span) -> Level | None:
        return self._strictest("general", frequency, lambda row, f: _at(row.threshold_w, f))

    def _strictest(
        self,
        tier: Tier,
        frequency: Span,
        value_at: Callable[[LimitRow, float], float | None],
        whole: bool = True,
    ) -> Level | None:
        """The lowest value over `frequency`; with `whole`, None unless all of it has one.

        a·f^b is monotonic, so each row is lowest at an end of its part of the range.
        """
        levels = []
        for row in self.rows_of(tier):
            if touches(row.frequency, frequency):
                low_mhz = max(row.frequency.low_mhz, frequency.low_mhz)
                high_mhz = min(row.frequency.high_mhz, frequency.high_mhz)
                for end_mhz in (low_mhz, high_mhz):
                    if (value := value_at(row, end_mhz)) is not None:
                        levels.append(Level(value, end_mhz, row))
        if whole and not covers([level.row.frequency for level in levels], frequency):
            return None
        return min(levels, key=lambda level: (level.value, level.frequency_mhz), default=None)


def _at(term: Term | None, frequency_mhz: float) -> float | None:
    return term.at(frequency_mhz) if term else None
