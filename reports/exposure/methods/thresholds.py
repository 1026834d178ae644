"""A power against a threshold, which is what every exemption route comes down to."""

from typing import NamedTuple

from reports.exposure.methods.formulas import Cell, known
from reports.exposure.methods.protocol import Outcome
from reports.exposure.methods.wording import Step
from reports.exposure.power import Emission
from reports.exposure.units import from_db, ratio_of

RATIO_STEP = Step("Ratio", "{compared_mw} / {threshold_mw} = {judged}")
GREATER_POWER = "The greater of time-averaged conducted power and EIRP = {compared_mw} mW"
GREATER_POWER_CELL = Cell(
    "greater",
    "The greater of P and EIRP (mW)",
    known("{average_mw},{eirp_mw}", "MAX({average_mw},{eirp_mw})"),
    lambda source, _: greater_power_mw(source.emission),
)


class Comparison(NamedTuple):
    route: str
    compared_mw: float
    threshold_mw: float
    frequency_mhz: float | None = None

    @property
    def ratio(self) -> float:
        return ratio_of(self.compared_mw, self.threshold_mw)

    def outcome(self) -> Outcome:
        ratio = self.ratio
        return Outcome(
            "exempt" if ratio <= 1 else "not-exempt",
            ratio,
            self.frequency_mhz,
            route=self.route,
            compared_mw=self.compared_mw,
            threshold_mw=self.threshold_mw,
        )


def greater_power_mw(emission: Emission) -> float | None:
    """Of the conducted power and the EIRP; unknown unless both are known."""
    if emission.average_power_mw is None or emission.eirp_dbm is None:
        return None
    return max(emission.average_power_mw, from_db(emission.eirp_dbm))
