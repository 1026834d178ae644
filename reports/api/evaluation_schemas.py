from datetime import date, datetime
from typing import Annotated, Literal

from ninja import Schema
from pydantic import AfterValidator, Field, StrictBool

from reports.api.payloads import Date, Digits, Number, Payload, Text, Version, Whole
from reports.api.report_text import TextFields
from reports.display import as_given
from reports.documents.options import Options
from reports.documents.snapshot import Note
from reports.exposure.inputs import BodyPart, Tier
from reports.models import Evaluation, State
from reports.models.evaluations import Use
from reports.tables.combinations import MAX_GROUPS

# A JSON library may write the factor 1 as 1.0.
_Reflection = Annotated[Number, AfterValidator(lambda text: text.removesuffix(".0"))]
_Radios = Annotated[list[str], Field(max_length=1000)]


class EvaluationOut(Schema):
    id: int
    version: int
    rows_version: int = Field(description="Rises whenever any row changes.")
    device_id: int
    number: str
    revision: int
    replaces_id: int | None = Field(description="The revision before this one.")
    reason: str
    state: State
    received_on: date | None
    tested_on: date | None
    rules: list[str]
    tier: Tier
    distance_cm: Digits
    reflection: Digits
    together: list[list[str]]
    alone: list[str]
    options: Options
    prepared_by: str = Field(validation_alias="prepared_by.name")
    updated_at: datetime
    markets: list[str] = Field(description="Those of its rule sets.")
    use: Use | None
    body_part: BodyPart
    market_distances_cm: dict[str, str]
    route: str = Field(description="The route that rows name where they pass by it.")
    sar_report: str
    test_site: str
    power_source: str
    notes: list[Note]
    market_numbers: dict[str, str] = Field(description="Only those that are not the usual one.")
    solve_gain: bool

    @staticmethod
    def resolve_use(evaluation: Evaluation) -> str | None:
        return evaluation.use or None

    @staticmethod
    def resolve_market_distances_cm(evaluation: Evaluation) -> dict[str, str]:
        return {market: as_given(cm) for market, cm in evaluation.conditions().market_distances_cm}

    @staticmethod
    def resolve_rules(evaluation: Evaluation) -> list[str]:
        return [pin.revision.table.key for pin in evaluation.pinned_rules.all()]


class OptionChanges(Payload):
    layout: Literal["appendix", "report"] = "appendix"
    appendix_letter: str = ""
    results: Literal["mode", "band", "worst"] = "mode"
    power_table: StrictBool = False
    arithmetic: StrictBool = False
    method: Literal["density", "field"] = "field"
    both_tiers: StrictBool = False
    charts: StrictBool = False
    paper: Literal["A4", "Letter"] = "A4"
    first_page: Whole = 1
    margins: StrictBool = True


class _EvaluationFields(TextFields):
    number: Text = ""
    received_on: Date = ""
    tested_on: Date = ""
    rules: list[str] = Field([], description="Keys of rule sets. At first, fcc.")
    tier: Tier = "general"
    distance_cm: Number = Field("", description="At first, 20.")
    reflection: _Reflection = Field("", description="1, 2.56 or 4. At first, 1.")
    together: list[_Radios] = Field(
        [],
        max_length=MAX_GROUPS,
        description="Groups that transmit at the same time: radios, or bands as RADIO:BAND.",
    )
    alone: _Radios = Field([], description="Radios that never transmit with another.")
    options: OptionChanges = OptionChanges()
    markets: list[str] = Field(
        [], min_length=1, description="Where it is sold. With `use`, this picks the `rules`."
    )
    use: Literal["worn", "held", "far"] | None = Field(
        None, description="Sets `rules`, `distance_cm` and `body_part`, unless they are sent too."
    )
    body_part: BodyPart = "trunk"
    market_distances_cm: dict[str, Number] = Field(
        {}, description="By market, where it differs from `distance_cm`. Replaces them all."
    )
    sar_report: Text = Field("", description="The number of the report that a row's SAR is from.")
    solve_gain: StrictBool = Field(
        False, description="A module's report: rows with no gain get the highest allowed."
    )
    combinations: Text = Field(
        "",
        max_length=500_000,
        description="Such as DC_2A_n71A, CA_2A-4A. They replace the stored groups that name bands.",
    )


class NewEvaluation(_EvaluationFields):
    device_id: Whole


class EvaluationChange(_EvaluationFields):
    version: Version
    reason: Text = Field("", description="Why a revision replaces the one before.")


class Generic(Payload):
    radio: Text = Field("Co-located WLAN", description="Its name; Co-located WLAN if not sent.")
    frequency: Number = Field("2412-2462", description="MHz; 2412-2462 if not sent.")
    tune_up: Number = Field(description="Its highest power, in dBm.")
    gain: Number = Field(description="dBi")
