"""The physics and the rules, free of Django. The names here are the public calculation API.

Read in this order: inputs, power, gains, rules, methods/, groups, judging, trials, overall.
"""

from reports.exposure.antennas import Antenna, Gain
from reports.exposure.inputs import Conditions, Row, Span, TuneUp
from reports.exposure.overall import assess
from reports.exposure.results import Result
from reports.exposure.rules import RuleSet
from reports.exposure.shipped import shipped_rule_sets

__all__ = [
    "Antenna",
    "Conditions",
    "Gain",
    "Result",
    "Row",
    "RuleSet",
    "Span",
    "TuneUp",
    "assess",
    "shipped_rule_sets",
]
