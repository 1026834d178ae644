"""The requirements, drawn from the same stored terms that gave the verdict."""

from collections.abc import Iterator

from reports.display import UNKNOWN, as_given
from reports.documents import statements
from reports.documents.blocks import Block, Column, Formula, Fraction, Heading, Paragraph, Table
from reports.documents.sections.front import day
from reports.documents.sections.row_tables import table_of
from reports.documents.snapshot import Snapshot
from reports.documents.text import Run, Text, maths
from reports.exposure.inputs import TIER_NAMES, Span, Tier
from reports.exposure.rules import MOBILE_DISTANCE_CM, LimitRow, RuleSet
from reports.exposure.terms import Term

_FREQUENCY = Column("Frequency range", "(MHz)")
_TIERS: tuple[Tier, ...] = ("occupational", "general")  # as 47 CFR 1.1310 orders them
_ROUTES = (
    ("1 mW", "(i)(A)", "P", "1 mW", "At any distance"),
    ("SAR-based", "(i)(B)", "The greater of P and ERP", "P_{th}, below", "0.3–6 GHz, up to 40 cm"),
    ("MPE-based", "(i)(C)", "ERP", "The next table", "From R = λ/2π outward"),
)


def limits_section(snapshot: Snapshot) -> Iterator[Block]:
    several = len(snapshot.rule_sets) > 1
    yield Heading("Applicable standards" if several else "Applicable standard")
    yield Paragraph(snapshot.lab.introduction.strip() or statements.INTRODUCTION, "lead")
    for rule_set in snapshot.rule_sets:
        if several:
            yield Heading(rule_set.name, level=2)
        if rule_set.kind == "limits":
            yield from _limits(snapshot, rule_set)
        elif rule_set.kind == "fcc-exemption":
            yield from _fcc_exemption(rule_set)
        else:
            yield from _eirp_exemption(rule_set)


def _limits(snapshot: Snapshot, rule_set: RuleSet) -> Iterator[Block]:
    tier, distance_cm = snapshot.conditions.tier, snapshot.conditions.distance_cm
    text = f"The limits are those of {rule_set.citation}, for {TIER_NAMES[tier].lower()}."
    if rule_set.mobile_only and distance_cm >= MOBILE_DISTANCE_CM:
        text += (
            " They apply to mobile and fixed devices, which are used at 20 cm or more from the "
            f"body; this device is assessed at {as_given(distance_cm)} cm."
        )
    if rule_set.superseded_by:
        text += f" These limits have been replaced by those of {rule_set.superseded_by}."
    yield Paragraph(text, "lead")
    printed: list[LimitRow] = []
    for each in _TIERS if snapshot.options.both_tiers else (tier,):
        if rows := rule_set.rows_of(each):
            printed += rows
            yield _limit_table(rule_set, each, rows)
    note = "f is the frequency in MHz."
    if any(row.plane_wave for row in printed):
        note += " * Plane-wave equivalent power density."
    if any(row.density is None for row in printed):
        note += " Where no S is given, it is the lower of E²/377 and 377·H², in W/m²."
    if printed:
        yield Paragraph(note + _edition(rule_set), "note")


def _limit_table(rule_set: RuleSet, tier: Tier, rows: list[LimitRow]) -> Table:
    columns = (
        _FREQUENCY,
        Column("Electric field, E", "(V/m)"),
        Column("Magnetic field, H", "(A/m)"),
        Column("Power density, S", f"({rule_set.unit})"),
        Column("Averaging time", "(minutes)"),
    )
    lines = [
        (
            _range(row.frequency),
            _term(row.e_v_m),
            _term(row.h_a_m),
            _term(row.density, " *" if row.plane_wave else ""),
            _term(row.minutes),
        )
        for row in rows
    ]
    return table_of(f"Limits for {TIER_NAMES[tier].lower()}", columns, lines)


def _fcc_exemption(rule_set: RuleSet) -> Iterator[Block]:
    yield Paragraph(
        f"Under {rule_set.citation}, a source is exempt from routine evaluation if it meets any "
        "one of three routes. Each result gives the valid route of lowest ratio.",
        "lead",
    )
    headings = "Route", "Paragraph", "Compares", "With", "Valid"
    rows = [
        (name, clause, maths(compared), maths(threshold), maths(valid))
        for name, clause, compared, threshold, valid in _ROUTES
    ]
    yield Table(tuple(map(Column, headings)), tuple(rows), "Exemption routes")
    yield Paragraph(maths("P is the time-averaged conducted power, and R the distance."), "note")
    lines = tuple((_range(row.frequency), _term(row.threshold_w, " × R²")) for row in rule_set.rows)
    yield Table((_FREQUENCY, Column("Threshold ERP", "(W)")), lines, "MPE-based thresholds")
    note = "f is the frequency in MHz, and R the distance in metres."
    yield Paragraph(note + _edition(rule_set), "note")
    lead = "The SAR-based threshold in mW, with f in GHz and the distance d in cm, is"
    yield Paragraph(maths(lead), "lead")
    exponent = Fraction(maths("60"), maths("ERP_{20} √f"))
    threshold = maths("P_{th} = ERP_{20} × (d / 20)^{x}")
    yield Formula(((threshold,), (maths("x = −log_{10} "), exponent)))
    where = (
        "where ERP_{20} is 2040 f below 1.5 GHz and 3060 from there up. Beyond 20 cm, P_{th} is "
        "ERP_{20}; under 0.5 cm, the value at 0.5 cm is used."
    )
    yield Paragraph(maths(where))


def _eirp_exemption(rule_set: RuleSet) -> Iterator[Block]:
    scope = "that is used at 20 cm or more " if rule_set.mobile_only else ""
    yield Paragraph(
        f"Under {rule_set.citation}, a device {scope}is exempt from routine evaluation if its "
        "time-averaged EIRP is at most the threshold for its frequency.",
        "lead",
    )
    lines = tuple((_range(row.frequency), _term(row.threshold_w)) for row in rule_set.rows)
    yield Table((_FREQUENCY, Column("Threshold EIRP", "(W)")), lines, "Exemption thresholds")
    yield Paragraph(f"f is the frequency in MHz.{_edition(rule_set)}", "note")


def _edition(rule_set: RuleSet) -> str:
    effective = f", effective {day(rule_set.effective_on)}" if rule_set.effective_on else ""
    return f" Table revision {rule_set.revision}{effective}."


def _range(span: Span) -> str:
    return f"{span.low_mhz:,.10g}–{span.high_mhz:,.10g}"


def _term(term: Term | None, suffix: str = "") -> Text:
    if term is None:
        return UNKNOWN
    return (*(_raised(text) if raised else Run(text) for text, raised in term.runs()), Run(suffix))


def _raised(exponent: str) -> Run:
    """A square has its own character, which survives copying."""
    return Run("²") if exponent == "2" else Run(exponent, "sup")
