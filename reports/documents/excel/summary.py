"""The Summary sheet: the item, the conditions, and reports/exposure/markets.py as formulas."""

from collections.abc import Sequence
from dataclasses import dataclass

from reports.display import UNKNOWN
from reports.documents.excel import formulas
from reports.documents.excel.results import distance_name
from reports.documents.excel.sheet import Column, Formula, Line, Sheet, Table
from reports.documents.snapshot import Snapshot
from reports.exposure import coverage
from reports.exposure.inputs import (
    BODY_PART_NAMES,
    MAX_DISTANCE_CM,
    MIN_DISTANCE_CM,
    REFLECTIONS,
    TIER_NAMES,
)
from reports.exposure.markets import DECISIVE
from reports.exposure.methods.formulas import DASH, SAYS, known
from reports.exposure.modules import contained_ids
from reports.exposure.results import VERDICT_NAMES, Assessment, MarketResult
from reports.exposure.rules import RuleSet


@dataclass(frozen=True, slots=True)
class Written:
    """Where a rule set's results are."""

    rule_set: RuleSet
    assessment: Assessment
    rows: Table
    groups: Table | None


_RULE_SET_COLUMNS = (
    Column("name", "Rule set", "text", width=34),
    Column("verdict", "Verdict", "verdict", width=17),
    Column("ratio", "Highest ratio or sum", "ratio", width=17),
    formulas.MARGIN,
    Column("distance", "Minimum distance (cm)", "decibels", width=17),
    Column("reported", "Verdict in the report", "verdict", width=17),
    Column("reported_ratio", "Highest ratio in the report", "ratio", width=17),
)
_MARKET_COLUMNS = (
    Column("name", "Market", "text"),
    Column("verdict", "Verdict", "verdict"),
)
_DISTANCE_CHECK: dict[str, object] = {
    "validate": "decimal",
    "criteria": "between",
    "minimum": MIN_DISTANCE_CM,
    "maximum": MAX_DISTANCE_CM,
}


def write_summary(sheet: Sheet, snapshot: Snapshot, written: Sequence[Written]) -> None:
    sheet.note("Blue figures are inputs, and results are formulas. A dash is a figure not known.")
    _write_facts(sheet, snapshot)
    _write_conditions(sheet, snapshot)
    sheet.section("Results")
    by_rules = sheet.table(_RULE_SET_COLUMNS, (_rule_set_line(snapshot, own) for own in written))
    sheet.line += 1
    lines = (_market_line(market, written, by_rules) for market in snapshot.result.markets)
    markets = sheet.table(_MARKET_COLUMNS, lines)
    overall = formulas.worst_verdict([markets.column("verdict")], markets.count)
    verdict = Formula(overall, VERDICT_NAMES[snapshot.result.verdict])
    sheet.line += 1
    columns = Column("name", "Overall", "text"), Column("verdict", "Verdict", "verdict")
    sheet.table(columns, [{"name": "All markets", "verdict": verdict}])
    sheet.line += 1
    sheet.note("A row is undetermined if an input is missing, if the table does not cover its")
    sheet.note("frequency, or if the distance is under the 20 cm that its rule set needs.")


def _write_facts(sheet: Sheet, snapshot: Snapshot) -> None:
    device, issued_on = snapshot.device, snapshot.report.issued_on
    sheet.line += 1
    for label, text in {
        "Laboratory": snapshot.lab.name,
        "Applicant": device.applicant,
        "Manufacturer": device.manufacturer,
        "Product": device.product,
        "Models": device.model_names,
        "FCC ID": device.fcc_id,
        "ISED number": device.ised_number,
        "HVIN": device.hvin,
        "PMN": device.pmn,
        "FVIN": device.fvin,
        "Source of the powers": snapshot.report.power_source,
        **contained_ids(snapshot.modules),
        **{f"Module {own.name}": own.citation for own in snapshot.modules},
        "Issued": issued_on.isoformat() if issued_on else "Not issued: this is a DRAFT",
        "Software": f"Farfield {snapshot.software_version}",
    }.items():
        if text:
            sheet.fact(label, text, len(_RULE_SET_COLUMNS) - 1)


def _write_conditions(sheet: Sheet, snapshot: Snapshot) -> None:
    conditions = snapshot.conditions
    sheet.section("Conditions")
    inputs: tuple[tuple[str, str, float | str, dict[str, object]], ...] = (
        ("Distance_cm", "Distance (cm)", conditions.distance_cm, _DISTANCE_CHECK),
        *(
            (distance_name(snapshot, market), f"Distance, {market} (cm)", cm, _DISTANCE_CHECK)
            for market, cm in dict(conditions.market_distances_cm).items()
        ),
        ("Reflection", "Reflection factor", conditions.reflection, _one_of(REFLECTIONS)),
        ("Tier", "Tier", conditions.tier, _one_of(list(TIER_NAMES))),
        ("Body_part", "Body part", conditions.body_part, _one_of(list(BODY_PART_NAMES))),
    )
    for name, label, value, check in inputs:
        sheet.write(0, label, "text")
        sheet.write(1, value, "input")
        sheet.worksheet.data_validation(sheet.line, 1, sheet.line, 1, dict(check))
        sheet.line += 1
        sheet.define_name(name, f"=Summary!$B${sheet.line}")


def _one_of(choices: Sequence[object]) -> dict[str, object]:
    return {"validate": "list", "source": list(choices)}


def _rule_set_line(snapshot: Snapshot, written: Written) -> Line:
    assessment = written.assessment
    tables = [written.rows, written.groups] if written.groups else [written.rows]
    count = sum(table.count for table in tables)

    def highest(key: str) -> str:
        if not count or key not in written.rows.letters:
            return DASH
        cells = ",".join(table.column(key) for table in tables)
        return f"IF(COUNT({cells})={count},MAX({cells}),{DASH})"

    verdict = formulas.worst_verdict([table.column("verdict") for table in tables], count)
    found = ((own.code, own.rules) for own in snapshot.result.findings)
    if (coverage.CODE, assessment.rules) in found:  # No formula can see an antenna with no row.
        verdict = f"IF({verdict}={SAYS['exceeds']},{SAYS['exceeds']},{SAYS['undetermined']})"
    distance = known("{ratio}", highest("distance"))
    distance_cm = assessment.min_distance_cm if "distance" in written.rows.letters else None
    return {
        "name": written.rule_set.name,
        "verdict": Formula(verdict, VERDICT_NAMES[assessment.verdict]),
        "ratio": Formula(highest("ratio"), assessment.highest_ratio),
        "margin": assessment.margin_db,
        "distance": Formula(distance, formulas.rounded_up(distance_cm)),
        "reported": VERDICT_NAMES[assessment.verdict],
        "reported_ratio": assessment.highest_ratio or UNKNOWN,
    }


def _market_line(market: MarketResult, written: Sequence[Written], by_rules: Table) -> Line:
    """Any rule set that passes clears a market, unless a limit is exceeded."""
    cells = [
        by_rules.cell("verdict", index)
        for index, one in enumerate(written)
        if one.rule_set.market == market.market
    ]
    verdict = formulas.worst_verdict(cells, len(cells))
    for decisive in reversed(DECISIVE):
        is_found = ",".join(f"{cell}={SAYS[decisive]}" for cell in cells)
        verdict = f"IF(OR({is_found}),{SAYS[decisive]},{verdict})"
    return {"name": market.market, "verdict": Formula(verdict, VERDICT_NAMES[market.verdict])}
