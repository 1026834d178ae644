from datetime import date

from ninja import Field, Router, Schema
from ninja.pagination import paginate

from reports.api.paging import Paging
from reports.exposure.rules import LimitRow, RuleSet
from reports.web.requests import Request
from reports.workflow.limits.corrections import reasons_to_correct
from reports.workflow.limits.rule_sets import (
    current_caps,
    current_revisions,
    current_rule_sets,
    rule_set_of,
)
from reports.workflow.limits.shapes import shape_of, terms_of

router = Router(tags=["Rule sets"])


class LimitColumnOut(Schema):
    key: str
    heading: str
    unit: str = Field(description="Of its values or, where the heading is a number, of that.")


class LimitLineOut(Schema):
    tier: str
    low_mhz: float = Field(validation_alias="frequency.low_mhz")
    high_mhz: float = Field(validation_alias="frequency.high_mhz")
    plane_wave: bool
    values: dict[str, float | str] = Field(
        description="By column: a number, the text of a formula in f (MHz), or a cap’s words."
    )

    @staticmethod
    def resolve_values(row: LimitRow) -> dict[str, float | str]:
        terms = {key: term.text for key, term in terms_of(row).items()}
        return {**terms, **dict(row.figures), **dict(row.texts)}


class RuleSetOut(Schema):
    key: str
    revision: int
    name: str
    market: str
    citation: str
    effective_on: date | None
    superseded_by: str
    kind: str = Field(description="The method that reads the table.")
    method_citation: str
    mobile_only: bool
    fallback: str | None = Field(None, validation_alias="fallback.key")
    far_exemption: str | None = Field(None, validation_alias="far_exemption.key")
    caps: str | None = Field(None, validation_alias="caps.key")
    unconfirmed: str = Field(description="What no source settled. Blank once confirmed.")
    confirmed_against: str
    correction_due: str = Field(description="Why Farfield has corrected it since this revision.")
    legend: str
    columns: list[LimitColumnOut]
    lines: list[LimitLineOut] = Field(validation_alias="rows")

    @staticmethod
    def resolve_correction_due(rule_set: RuleSet) -> str:
        return reasons_to_correct(rule_set)

    @staticmethod
    def resolve_legend(rule_set: RuleSet) -> str:
        return shape_of(rule_set.kind).legend

    @staticmethod
    def resolve_columns(rule_set: RuleSet) -> list[LimitColumnOut]:
        return [
            LimitColumnOut(
                key=own.key,
                heading=own.heading,
                unit=rule_set.unit if own.unit is None else own.unit,
            )
            for own in shape_of(rule_set.kind).columns
        ]


@router.get("/rule-sets", response=list[RuleSetOut])
@paginate(Paging)
def list_rule_sets(request: Request) -> list[RuleSet]:
    """Each with its whole table, at the revision that a new evaluation gets."""
    return current_rule_sets(revision.table.key for revision in current_revisions())


@router.get("/caps", response=list[RuleSetOut])
@paginate(Paging)
def list_caps(request: Request) -> list[RuleSet]:
    """The markets' caps on ERP and EIRP. A rule set's `caps` is the key of its market's."""
    return list(map(rule_set_of, current_caps()))
