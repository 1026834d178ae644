"""What is assessed: power rows, and the conditions that they are assessed under."""

from dataclasses import dataclass, replace
from typing import Literal

from reports.exposure.frozen import quickly_made

Tier = Literal["general", "occupational"]
BodyPart = Literal["trunk", "limb"]
Mimo = Literal["correlated", "uncorrelated", "cdd"]
PrintedQuantity = Literal[
    "density_mw_cm2",
    "limit_mw_cm2",
    "ratio",
    "eirp_dbm",
    "eirp_mw",
    "erp_dbm",
    "erp_mw",
    "measured_mw",
    "power_mw",
    "gain_numeric",
    "min_distance_cm",
    "margin_db",
    "max_gain_dbi",
    "passes",  # 1 or 0
    "threshold_mw",
    "exclusion_value",
    "estimated_sar_w_kg",
    "field_eirp_dbm",  # the EIRP beside a field strength
]

TIER_NAMES: dict[Tier, str] = {
    "general": "General population / uncontrolled exposure",
    "occupational": "Occupational / controlled exposure",
}
BODY_PART_NAMES: dict[BodyPart, str] = {"trunk": "Head or trunk", "limb": "Limb"}
REFLECTIONS = (1.0, 2.56, 4.0)
MAX_CHAINS = 8
MIN_DISTANCE_CM = 0.001
MAX_DISTANCE_CM = 10_000_000


@dataclass(frozen=True, slots=True)
class Span:
    """A frequency range, ends included. One frequency has equal ends."""

    low_mhz: float
    high_mhz: float

    def __str__(self) -> str:
        if self.low_mhz == self.high_mhz:
            return f"{self.low_mhz:.10g}"
        return f"{self.low_mhz:.10g}-{self.high_mhz:.10g}"

    def corners(self, *bends_mhz: float) -> list[float]:
        """Its ends, and those of `bends_mhz` that lie between them."""
        inside = (mhz for mhz in bends_mhz if self.low_mhz < mhz < self.high_mhz)
        return [self.low_mhz, *inside, self.high_mhz]


@dataclass(frozen=True, slots=True)
class TuneUp:
    """The maker's power range for the row's total. A bare number is its own top."""

    target_dbm: float
    plus_db: float = 0.0
    minus_db: float = 0.0

    @property
    def top_dbm(self) -> float:
        return self.target_dbm + self.plus_db

    def __str__(self) -> str:
        if self.plus_db != self.minus_db:
            return f"{self.target_dbm:g} +{self.plus_db:g}/-{self.minus_db:g}"
        return f"{self.target_dbm:g}" + (f"±{self.plus_db:g}" if self.plus_db else "")


@dataclass(frozen=True, slots=True)
class Problem:
    """A cell that could not be read. Its row is undetermined."""

    column: str
    message: str


@dataclass(frozen=True, slots=True)
class Printed:
    """A result that an imported sheet states, kept to be checked and never to be used.

    `value` and `rounding` (half the last printed digit) are in the quantity's own unit.
    `measured_mw` restates the measured power; `power_mw` may be that or the assessed power.
    """

    quantity: PrintedQuantity
    value: float
    rounding: float
    heading: str
    text: str
    per_printed_unit: float = 1.0  # 0.1 for a density printed in W/m²


@quickly_made
@dataclass(frozen=True, slots=True)
class Row:
    """One measurement. `chain_powers_dbm` and `gains_dbi` hold only the chains in use."""

    frequency: Span | None
    radio: str = ""
    band: str = ""  # blank: named from the frequency
    mode: str = ""
    channel: str = ""
    antenna: str = ""
    antenna_set: str = ""  # blank: in every set
    measured_dbm: float | None = None  # beside chain powers, this is their stated total
    chain_powers_dbm: tuple[float, ...] = ()
    tune_up: TuneUp | None = None
    gains_dbi: tuple[float, ...] = ()  # one per chain, or one that each chain has
    directional_gain_dbi: float | None = None
    mimo: Mimo | None = None
    cable_loss_db: float = 0.0
    duty_percent: float = 100.0
    eirp_dbm: float | None = None
    erp_dbm: float | None = None
    field_dbuv_m: float | None = None
    field_distance_m: float | None = None
    problems: tuple[Problem, ...] = ()
    cautions: tuple[str, ...] = ()  # each becomes a `check-input` warning
    printed: tuple[Printed, ...] = ()
    distance_cm: float | None = None  # None: that of the conditions
    body_part: BodyPart | None = None  # None: that of the conditions
    nss: int = 1  # the fewest spatial streams that the mode allows
    reported_sar_w_kg: float | None = None  # scaled to the top of the tune-up range
    integral: bool = False  # a built-in antenna with no port, so the radiated power stands for P
    stated_chains: int = 0  # where neither powers nor gains show how many there are

    @property
    def chain_count(self) -> int:
        return max(len(self.chain_powers_dbm), len(self.gains_dbi), self.stated_chains, 1)


@dataclass(frozen=True, slots=True)
class Conditions:
    """`together` lists groups of radios that transmit at once; `alone`, radios that never do.

    In a group, “LTE:B2” is one band of a radio.
    """

    tier: Tier = "general"
    distance_cm: float = 20.0
    reflection: float = 1.0
    together: tuple[tuple[str, ...], ...] = ()
    alone: tuple[str, ...] = ()
    body_part: BodyPart = "trunk"
    market_distances_cm: tuple[tuple[str, float], ...] = ()  # markets with a distance of their own
    route: str = ""  # a row reports this route wherever it passes by it
    solve_gain: bool = False  # a module's report: rows with no gain get the highest allowed

    def __post_init__(self) -> None:
        if self.tier not in TIER_NAMES:
            raise ValueError(f"The tier must be general or occupational, not {self.tier!r}.")
        if self.body_part not in BODY_PART_NAMES:
            raise ValueError(f"The body part must be trunk or limb, not {self.body_part!r}.")
        for distance_cm in (self.distance_cm, *(cm for _, cm in self.market_distances_cm)):
            if not MIN_DISTANCE_CM <= distance_cm <= MAX_DISTANCE_CM:
                raise ValueError(
                    f"The distance must be from {MIN_DISTANCE_CM} to {MAX_DISTANCE_CM:,} cm, "
                    f"not {distance_cm:g}."
                )
        if self.reflection not in REFLECTIONS:
            raise ValueError(
                f"The reflection factor must be 1, 2.56 or 4, not {self.reflection:g}."
            )

    def for_market(self, market: str) -> "Conditions":
        distance_cm = dict(self.market_distances_cm).get(market, self.distance_cm)
        return replace(self, distance_cm=distance_cm)
