"""A host is assessed like any device. These findings hold it to its modules' reports as well.

The invariant: all that a module's report has it transmit is in the host's rows and sums, or the
host's report says how the host prevents it.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from reports.display import revision_name
from reports.exposure import host_gains
from reports.exposure.antennas import SAME_GAIN_DB, Antenna
from reports.exposure.coverage import unassessed_uses
from reports.exposure.device_findings import unstated_radios
from reports.exposure.groups import radio_and_band
from reports.exposure.inputs import Conditions, Row
from reports.exposure.modules import Module, level_dbm
from reports.exposure.names import name_key, spelt_alike
from reports.exposure.power import Emission, band_of, emission_of
from reports.exposure.results import Finding, Result
from reports.exposure.rules import RuleSet

_MOST_NAMED = 6


def as_host(
    result: Result,
    modules: Sequence[Module],
    rows: Sequence[Row],
    rule_sets: Sequence[RuleSet],
    conditions: Conditions,
    antennas: Sequence[Antenna],
) -> Result:
    if not modules:
        return result
    emissions = [emission_of(row) for row in rows]
    # A method that takes no account of gain does not ask for a row for each antenna.
    uses = unassessed_uses(antennas, rows, emissions, has_sums=False)
    found = list(_unstated(rows, conditions))
    by_key = {own.key: (own, it) for own, it in zip(rule_sets, result.assessments, strict=True)}
    for module in modules:
        found += _of_report(module)
        found += _left_out(module, rows, emissions, conditions)
        for market in result.markets:
            rule_set, assessment = by_key[(market.decided_by or market.rules)[0]]
            if market.market not in module.cleared:
                message = f"{module.report} does not clear {module.name} for {market.market}."
                found.append(
                    Finding(host_gains.NOT_COVERED, "warning", message, None, rule_set.key)
                )
            for own in host_gains.fitted_rows(module, rows, market.market, assessment, uses):
                found += host_gains.of_row(module, rule_set, own)
    over = {own.row for own in found if own.code == host_gains.OVER_CAP}
    kept = (own for own in result.findings if not (own.code == "over-cap" and own.row in over))
    findings = sorted(dict.fromkeys((*found, *kept)), key=lambda own: own.severity != "error")
    return replace(result, findings=tuple(findings))


def _unstated(rows: Sequence[Row], conditions: Conditions) -> Iterator[Finding]:
    """A module's “alone” was said of its own radios, so it cannot answer for the host's."""
    if unstated := unstated_radios(*spelt_alike(rows, conditions)):
        message = (
            f"A host states of every radio whether it transmits with its modules. Do so for "
            f"{', '.join(unstated)}, under Simultaneous transmission."
        )
        yield Finding("host-unstated", "error", message)


def _of_report(module: Module) -> Iterator[Finding]:
    report = f"{module.name}’s report, {module.report},"
    if module.is_from_file:
        message = f"{report} was read from the data in its PDF, and is not a record of this lab."
        yield Finding("module-from-file", "warning", message)
    replaced = f"{report} has been replaced by {revision_name(module.later_revision)}"
    if module.is_outdated:
        message = f"{replaced}, which has other figures. See what changes under Modules."
        yield Finding("module-outdated", "error", message)
    elif module.later_revision:
        yield Finding("module-revised", "warning", f"{replaced}, which has the same figures.")


def _left_out(
    module: Module,
    rows: Sequence[Row],
    emissions: Sequence[Emission | None],
    conditions: Conditions,
) -> Iterator[Finding]:
    lacks = {
        "The host’s rows lack, or have less power or fewer chains in,": _weakened(
            module, rows, emissions
        ),
        "The host’s groups lack": _unsummed(module, conditions),
    }
    for lack, names in lacks.items():
        if names := list(dict.fromkeys(names)):
            more = f" and {rest:,} more" if (rest := len(names[_MOST_NAMED:])) else ""
            message = f"{lack} these of {module.report}: {'; '.join(names[:_MOST_NAMED])}{more}."
            if module.restrictions:
                yield Finding("module-restricted", "warning", message)
            else:
                cure = "Restore them, or say under Modules how the host restricts the module."
                yield Finding("module-understated", "error", f"{message} {cure}")


def _weakened(
    module: Module, rows: Sequence[Row], emissions: Sequence[Emission | None]
) -> list[str]:
    """A row that cannot be read has an error of its own."""
    levels: dict[tuple[str, str], dict[tuple[float, float], float]] = defaultdict(dict)
    for row, emission in zip(rows, emissions, strict=True):
        if span := row.frequency:
            level = level_dbm(row, emission) if emission else float("inf")
            band, ends = (
                levels[name_key(row.radio), name_key(band_of(row))],
                (span.low_mhz, span.high_mhz),
            )
            band[ends] = max(level, band.get(ends, level))
    return [
        f"{own.radio}, {own.band}"
        for own in module.transmissions
        if not any(
            low <= own.frequency.low_mhz
            and own.frequency.high_mhz <= high
            and level >= own.level_dbm - SAME_GAIN_DB
            for (low, high), level in levels[name_key(own.radio), name_key(own.band)].items()
        )
    ]


def _unsummed(module: Module, conditions: Conditions) -> list[str]:
    """A whole radio stands for any one of its bands, and not for two."""
    ours = [frozenset(map(name_key, group)) for group in conditions.together]
    lacking = []
    for group in module.together:
        radios = [radio_and_band(name, module.radios)[0] for name in group]
        choices = [
            {name_key(name), name_key(radio if radios.count(radio) == 1 else name)}
            for name, radio in zip(group, radios, strict=True)
        ]
        if all(any(map(own.isdisjoint, choices)) for own in ours):
            lacking.append(" + ".join(group))
    return lacking
