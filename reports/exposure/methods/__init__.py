"""The methods of assessment. Each is one module, and nothing outside this package names one."""

from collections.abc import Iterable

from reports.exposure.inputs import Conditions
from reports.exposure.methods.eirp_exemption import EirpExemption
from reports.exposure.methods.fcc_exemption import FccExemption
from reports.exposure.methods.low_power import LowPower
from reports.exposure.methods.mpe import Mpe
from reports.exposure.methods.protocol import Method
from reports.exposure.methods.sar_exclusion import SarExclusion
from reports.exposure.methods.sar_table import SarTable
from reports.exposure.rules import RuleSet

METHODS: dict[str, type[Method]] = {
    own.kind: own for own in (Mpe, FccExemption, EirpExemption, SarExclusion, SarTable, LowPower)
}
ROUTE_NAMES = {key: name for own in METHODS.values() for key, name in own.routes.items()}


def method_of(rule_set: RuleSet, conditions: Conditions | None = None) -> Method:
    if rule_set.kind not in METHODS:
        raise ValueError(f"There is no method {rule_set.kind!r}. There are: {', '.join(METHODS)}.")
    return METHODS[rule_set.kind](rule_set, conditions or Conditions())


def needs_gain(rule_sets: Iterable[RuleSet], conditions: Conditions | None = None) -> bool:
    """Whether a row with no antenna gain is of no use to any of these."""
    if conditions and conditions.solve_gain:
        return False
    return all(method_of(rule_set).needs_gain for rule_set in rule_sets)


def rival_procedures(rule_sets: Iterable[RuleSet]) -> list[RuleSet]:
    """Those that share a market with another procedure. A filing follows one of them wholly."""
    named = [(own, name) for own in rule_sets if (name := method_of(own).procedure)]
    return [
        own
        for own, name in named
        if any(other.market == own.market and theirs != name for other, theirs in named)
    ]
