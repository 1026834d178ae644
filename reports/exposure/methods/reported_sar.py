"""Route `reported-sar`, which the FCC's two procedures share: a measured SAR against its limit."""

from collections.abc import Iterator, Sequence

from reports.display import against
from reports.exposure.inputs import BodyPart, Row
from reports.exposure.methods.formulas import Cell, known
from reports.exposure.methods.protocol import Outcome, Part, Source
from reports.exposure.methods.wording import Column, Step
from reports.exposure.results import RowResult
from reports.exposure.rules import SAR_LIMITS_W_KG
from reports.exposure.units import ratio_of

ROUTE = "reported-sar"
ROUTES = {ROUTE: "Reported SAR"}
CLAUSE = "47 CFR 1.1310(c)"
LIMIT = f"IF({{limb}}=1,{SAR_LIMITS_W_KG['limb']},{SAR_LIMITS_W_KG['trunk']})"
IS_GIVEN = "ISNUMBER({reported_ratio})"


def judge(source: Source) -> Outcome | None:
    if (sar_w_kg := source.row.reported_sar_w_kg) is None:
        return None
    ratio = ratio_of(sar_w_kg, SAR_LIMITS_W_KG[source.body_part])
    return Outcome("complies" if ratio <= 1 else "exceeds", ratio, route=ROUTE)


def part(sar_w_kg: float | None, body_part: BodyPart, route: str | None) -> Part:
    limit = SAR_LIMITS_W_KG[body_part]
    return Part(sar_w_kg and ratio_of(sar_w_kg, limit), route, sar_w_kg, limit, "W/kg")


def columns(results: Sequence[RowResult]) -> list[Column]:
    is_taken = any(own.route == ROUTE for own in results)
    return [Column("reported_sar_w_kg", "Reported SAR", "W/kg", is_key=True)] if is_taken else []


def steps(row: Row, result: RowResult) -> Iterator[Step]:
    sar, limit = against(row.reported_sar_w_kg, SAR_LIMITS_W_KG[result.body_part or "trunk"])
    yield Step("Reported SAR", f"{sar} W/kg / {limit} W/kg = {{judged}}", CLAUSE)


def notes(results: Sequence[RowResult]) -> Iterator[str]:
    if any(own.route == ROUTE for own in results):
        yield (
            f"A reported SAR is compared with the limit of {CLAUSE}: "
            f"{SAR_LIMITS_W_KG['trunk']} W/kg, or {SAR_LIMITS_W_KG['limb']} W/kg for a limb."
        )


def cell() -> Cell:
    def value(_: Source, outcome: Outcome) -> float | None:
        return outcome.ratio if outcome.route == ROUTE else None

    formula = known("{low},{reported}", f"{{reported}}/{LIMIT}")
    return Cell("reported_ratio", "Reported SAR / limit", formula, value, "ratio")
