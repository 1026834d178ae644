"""The requirements: each method's own words, around the stored terms that gave the verdict."""

from collections.abc import Iterator, Sequence

from reports.display import UNKNOWN, as_given
from reports.documents import statements
from reports.documents.blocks import Block, Column, Formula, Fraction, Heading, Paragraph, Table
from reports.documents.citations import citation_for, cited_for
from reports.documents.sections.assessed import each_assessed
from reports.documents.sections.row_tables import table_of
from reports.documents.sections.signing import day
from reports.documents.snapshot import Snapshot
from reports.documents.text import Run, Text, listed, maths
from reports.exposure.inputs import TIER_NAMES, Span, Tier
from reports.exposure.methods import method_of, wording
from reports.exposure.methods.protocol import Method
from reports.exposure.results import RowResult
from reports.exposure.rules import LimitRow, RuleSet

_TIERS: tuple[Tier, ...] = ("occupational", "general")  # as 47 CFR 1.1310 orders them


def limits_section(snapshot: Snapshot) -> Iterator[Block]:
    several = len(snapshot.rule_sets) > 1
    yield Heading("Applicable standards" if several else "Applicable standard")
    parts = each_assessed(snapshot)
    introduction = snapshot.lab.introduction.strip() or statements.introduction(parts)
    yield Paragraph(introduction, "lead", is_labs=True)
    for part in parts:
        if several:
            yield Heading(part.rule_set.name, level=2)
        yield from _requirement(snapshot, part.method, part.results)


def _requirement(
    snapshot: Snapshot, method: Method, results: Sequence[RowResult]
) -> Iterator[Block]:
    worded = method_of(cited_for(method.rule_set, snapshot.conditions.tier), method.conditions)
    passages = list(worded.requirement(results))
    if not any(isinstance(own, wording.OwnTable) for own in passages):
        place = sum(not isinstance(own, wording.Companion) for own in passages)
        passages.insert(place, wording.Words(_edition(method.rule_set), "note"))
    for passage in passages:
        match passage:
            case wording.Words(text, style, is_maths):
                yield Paragraph(maths(text) if is_maths else text, style)
            case wording.Listing(caption, headings, lines):
                rows = tuple(map(_listed_line, lines))
                yield Table(tuple(map(Column, headings)), rows, caption)
            case wording.Equations(each):
                yield Formula(tuple(tuple(map(_maths, equation)) for equation in each))
            case wording.OwnTable(note):
                yield from _tables(snapshot, method, note)
            case wording.Companion(field, route):
                own = [result for result in results if result.route == route]
                yield from _companion(snapshot, method, getattr(method.rule_set, field), own)


def _companion(
    snapshot: Snapshot, method: Method, rule_set: RuleSet | None, results: Sequence[RowResult]
) -> Iterator[Block]:
    if not (rule_set and results):
        return
    radios = listed(own.radio for own in results)
    subject = f"At 20 cm or more, transmitters{f' ({radios})' if radios else ''} are judged"
    if any(own.key == rule_set.key for own in snapshot.rule_sets):
        yield Paragraph(f"{subject} under {rule_set.name}.")
    else:
        yield Paragraph(f"{subject} as follows.", "lead")
        # With no results, it says nothing of the distance of the device as a whole.
        yield from _requirement(snapshot, method_of(rule_set, method.conditions), ())


def _listed_line(line: tuple[str, ...]) -> tuple[Text, ...]:
    return tuple(cell if index < 2 else maths(cell) for index, cell in enumerate(line))


def _maths(part: str | tuple[str, str]) -> Text | Fraction:
    return maths(part) if isinstance(part, str) else Fraction(maths(part[0]), maths(part[1]))


def _tables(snapshot: Snapshot, method: Method, note: str) -> Iterator[Block]:
    rule_set, shape, tier = method.rule_set, method.table, snapshot.conditions.tier
    first = Column("Frequency" if shape.has_points else "Frequency range", "(MHz)")
    units = (rule_set.unit if own.unit is None else own.unit for own in shape.columns)
    others = (Column(c.heading, u and f"({u})") for c, u in zip(shape.columns, units, strict=True))
    columns = first, *others
    printed: list[LimitRow] = []
    for each in _TIERS if snapshot.options.both_tiers and shape.has_tiers else (tier,):
        if lines := sorted(rule_set.rows_of(each), key=lambda line: line.frequency.low_mhz):
            printed += lines
            rows = [
                (_range(line.frequency), *(_cell(line, own) for own in shape.columns))
                for line in lines
            ]
            whose = f" for {TIER_NAMES[each].lower()}" if shape.has_tiers else ""
            if (source := citation_for(rule_set.citation, each)) != rule_set.citation:
                whose += f" ({source})"
            yield table_of(shape.caption + whose, columns, rows)
    if any(line.plane_wave for line in printed):
        note += " * Plane-wave equivalent power density."
    if any((line.e_v_m or line.h_a_m) and not line.density for line in printed):
        note += " Where no S is given, it is the lower of E²/377 and 377·H², in W/m²."
    if printed:
        yield Paragraph(f"{note} {_edition(rule_set)}", "note")


def _edition(rule_set: RuleSet) -> str:
    effective = f", effective {day(rule_set.effective_on)}" if rule_set.effective_on else ""
    text = f"Table revision {rule_set.revision}{effective}."
    if rule_set.unconfirmed:
        return f"{text} It is unconfirmed: the laboratory has not compared it with the standard."
    if rule_set.confirmed_against:
        return f"{text} The laboratory has compared it with {rule_set.confirmed_against}."
    return text


def _range(span: Span) -> str:
    return "–".join(dict.fromkeys(f"{mhz:,.10g}" for mhz in (span.low_mhz, span.high_mhz)))


def _cell(line: LimitRow, column: wording.TableColumn) -> Text:
    if not column.is_term:
        return as_given(line.figure(column.key) or None)
    if (term := getattr(line, column.key)) is None:
        return UNKNOWN
    suffix = " × R²" * column.times_r_squared + " *" * (line.plane_wave and column.key == "density")
    return (*(_raised(text) if raised else Run(text) for text, raised in term.runs()), Run(suffix))


def _raised(exponent: str) -> Run:
    """A square has its own character, which survives copying."""
    return Run("²") if exponent == "2" else Run(exponent, "sup")
