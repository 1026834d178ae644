"""The options of `evaluate` that say what the table is assessed under."""

from argparse import ArgumentParser
from typing import Any

from reports.exposure import Conditions
from reports.exposure.inputs import BODY_PART_NAMES, TIER_NAMES
from reports.tables.text import tidy
from reports.workflow.refusals import Refused

DEFAULT_DISTANCE_CM = 20.0


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("conditions").add_argument
    add("--rules", action="append", metavar="KEY", help="a rule set; repeatable (default: fcc)")
    add("--tier", choices=TIER_NAMES, default="general")
    add("--distance-cm", type=float, metavar="CM", help="for rows with none (default: 20)")
    add("--body-part", choices=BODY_PART_NAMES, default="trunk", help="for rows with none")
    add("--together", action="append", metavar='"A,B"', help="radios, or RADIO:BAND, at once")
    add("--alone", action="append", metavar="RADIO", help="one that transmits with no other")
    add("--solve-gain", action="store_true", help="find the highest gain for rows with none")
    add("--reflection", type=float, default=1.0, metavar="FACTOR", help="1, 2.56 or 4")


def conditions_of(options: dict[str, Any]) -> Conditions:
    groups = [
        tuple(dict.fromkeys(filter(None, map(tidy, group.split(",")))))
        for group in options["together"] or ()
    ]
    if not all(groups):
        raise Refused('--together needs the names of radios, as in --together "BT,WLAN".')
    distance_cm = options["distance_cm"]
    try:
        return Conditions(
            tier=options["tier"],
            distance_cm=DEFAULT_DISTANCE_CM if distance_cm is None else distance_cm,
            reflection=options["reflection"],
            together=tuple(groups),
            alone=tuple(map(tidy, options["alone"] or ())),
            body_part=options["body_part"],
            solve_gain=options["solve_gain"],
        )
    except ValueError as error:
        raise Refused(str(error)) from None
