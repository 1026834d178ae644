"""The three exemption routes of 47 CFR 1.1307(b)(3)."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cache

from reports.display import as_given, significant
from reports.exposure.inputs import Conditions, Row, Span
from reports.exposure.methods import formulas, reported_sar, wording
from reports.exposure.methods.eirp_exemption import portable
from reports.exposure.methods.formulas import DASH, IS_FAR, Cell, Tables, known
from reports.exposure.methods.mpe import FarRoute
from reports.exposure.methods.protocol import (
    NO_CONDUCTED_POWER,
    NO_GAIN,
    Method,
    Outcome,
    Part,
    Source,
)
from reports.exposure.methods.thresholds import RATIO_STEP, Comparison
from reports.exposure.methods.wording import (
    Column,
    Equations,
    Listing,
    OwnTable,
    Passage,
    Step,
    TableColumn,
    TableShape,
    Words,
)
from reports.exposure.results import RowResult
from reports.exposure.rules import LimitRow, RuleSet
from reports.exposure.units import DIPOLE_GAIN_DB, from_db, near_field_cm

_RULE = "47 CFR 1.1307(b)(3)"
_NEAREST_CM = 0.5  # where the formula of Pth starts; nearer, labs use that value
_ROUTES = {  # name, paragraph, what is compared, with what, and where
    "1-mw": ("1 mW", "(i)(A)", "P", "1 mW", "At any distance"),
    "sar-based": (
        *("SAR-based", "(i)(B)", "The greater of P and ERP", "P_{th}, below"),
        "0.3–6 GHz, up to 40 cm",
    ),
    "mpe-based": ("MPE-based", "(i)(C)", "ERP", "The next table", "From R = λ/2π outward"),
}


def erp_20_cm_mw(frequency_mhz: float) -> float:
    return 2040 * frequency_mhz / 1000 if frequency_mhz < 1500 else 3060.0


def sar_exponent(frequency_mhz: float) -> float:
    return -math.log10(60 / (erp_20_cm_mw(frequency_mhz) * math.sqrt(frequency_mhz / 1000)))


def sar_distance_cm(distance_cm: float) -> float:
    """Pth is flat beyond 20 cm."""
    return min(max(distance_cm, _NEAREST_CM), 20.0)


def sar_threshold_mw(frequency_mhz: float, distance_cm: float) -> float:
    """Pth of 1.1307(b)(3)(i)(B)."""
    nearness = sar_distance_cm(distance_cm) / 20
    return erp_20_cm_mw(frequency_mhz) * math.pow(nearness, sar_exponent(frequency_mhz))


def _lowest_sar_threshold(frequency: Span, distance_cm: float) -> tuple[float, float] | None:
    """Pth and where it is lowest. It is monotonic on each side of 1.5 GHz."""
    if frequency.low_mhz < 300 or frequency.high_mhz > 6000 or distance_cm > 40:
        return None
    return min((sar_threshold_mw(mhz, distance_cm), mhz) for mhz in frequency.corners(1500.0))


class FccExemption(Method):
    kind = "fcc-exemption"
    title = "FCC exemption"
    subject = "RF Exposure Exemption"
    procedure = _RULE
    for_near = for_far = takes_reported_sar = True
    exempt_total_mw = 1.0  # (ii)(A)
    choosable_routes = tuple(_ROUTES)
    routes = {key: own[0] for key, own in _ROUTES.items()} | {"evaluated": "MPE ratio"}
    routes |= reported_sar.ROUTES
    table = TableShape(
        caption="MPE-based thresholds",
        quantity="ERP at 1 m (W)",
        legend="This table is the MPE-based route, with R in metres. The 1 mW route and the "
        "SAR-based threshold are formulas of the rule, and are not edited here.",
        columns=(TableColumn("threshold_w", "Threshold ERP", "W", True, times_r_squared=True),),
    )

    def __init__(self, rule_set: RuleSet, conditions: Conditions) -> None:
        super().__init__(rule_set, conditions)
        self._threshold_w = cache(rule_set.threshold_w)
        self._sar_threshold = cache(_lowest_sar_threshold)
        self._limits = FarRoute(self)

    def judge(self, source: Source) -> Outcome:
        if reported := reported_sar.judge(source):
            return reported
        if self.rule_set.mobile_only and not source.is_far:
            return portable(self.rule_set, source)
        if source.emission.eirp_dbm is None:
            return NO_GAIN
        if not (routes := self._routes(source)):
            return NO_CONDUCTED_POWER
        if named := self.conditions.route:
            routes = [own for own in routes if own.route == named and own.ratio <= 1] or routes
        return min(routes, key=lambda own: own.ratio).outcome()

    def part(self, source: Source, outcome: Outcome) -> Part:
        """(ii)(B): never by the 1 mW route; with no other route, by the MPE ratio."""
        if outcome.route == reported_sar.ROUTE:
            return reported_sar.part(source.row.reported_sar_w_kg, source.body_part, outcome.route)
        if outcome.route in ("sar-based", "mpe-based") and not self.conditions.route:
            return super().part(source, outcome)
        if routes := [own for own in self._routes(source) if own.route != "1-mw"]:
            return super().part(source, min(routes, key=lambda own: own.ratio).outcome())
        if (evaluated := self._limits.judge(source)).ratio is None:
            return Part(None)
        return super().part(source, evaluated._replace(route="evaluated"))

    def _routes(self, source: Source) -> list[Comparison]:
        """Every route that is valid over the row's whole range."""
        _, emission, distance_cm, _ = source
        if emission.eirp_dbm is None:
            return []
        erp_mw = from_db(emission.eirp_dbm - DIPOLE_GAIN_DB)
        routes = []
        if (power_mw := emission.average_power_mw) is not None:
            routes.append(Comparison("1-mw", power_mw, 1.0))
            if sar := self._sar_threshold(emission.frequency, distance_cm):
                routes.append(Comparison("sar-based", max(power_mw, erp_mw), *sar))
        level = self._threshold_w(emission.frequency)
        if level and distance_cm >= near_field_cm(emission.frequency.low_mhz):
            threshold_mw = level.value * (distance_cm / 100) ** 2 * 1000
            routes.append(Comparison("mpe-based", erp_mw, threshold_mw, level.frequency_mhz))
        return routes

    def level(self, line: LimitRow, frequency_mhz: float) -> float | None:
        return line.threshold_w.at(frequency_mhz) if line.threshold_w else None

    def columns(self, results: Sequence[RowResult]) -> list[Column]:
        powers = wording.POWER, wording.GAIN, Column("erp_dbm", "ERP", "dBm")
        compared = wording.ROUTE, wording.COMPARED, wording.THRESHOLD
        return [*powers, *compared, *reported_sar.columns(results)]

    def steps(self, row: Row, result: RowResult) -> Iterator[Step]:
        if result.route == reported_sar.ROUTE:
            yield from reported_sar.steps(row, result)
        if result.route not in _ROUTES:
            return
        clause, at_mhz = _RULE + _ROUTES[result.route][1], result.limit_frequency_mhz or 0
        compared = "ERP ({eirp_dbm} − 2.15 = {erp_dbm} dBm)"
        distance_cm, formula = result.distance_cm or 0, ""
        if result.route == "1-mw":
            compared = "Time-averaged conducted power"
        elif result.route == "sar-based":
            compared = f"The greater of time-averaged conducted power and {compared}"
            erp_20, x = significant(erp_20_cm_mw(at_mhz)), significant(sar_exponent(at_mhz))
            used_cm = as_given(sar_distance_cm(distance_cm))
            formula = f"At {as_given(at_mhz)} MHz: Pth = {erp_20} × ({used_cm} / 20)^{x} = "
        elif row.frequency and (level := self._threshold_w(row.frequency)):
            term = level.row.threshold_w.text if level.row.threshold_w else ""
            formula = f"At f = {as_given(at_mhz)}: {term} × ({as_given(distance_cm / 100)} m)² W = "
        yield Step("{route} route", f"{compared} = {{compared_mw}} mW", clause)
        yield Step("Threshold", f"{formula}{{threshold_mw}} mW", clause)
        yield RATIO_STEP

    def requirement(self, results: Sequence[RowResult]) -> Iterator[Passage]:
        given = "the valid route of lowest ratio"
        if self.conditions.route in _ROUTES:
            given = f"the {_ROUTES[self.conditions.route][0]} route where that holds, else {given}"
        yield Words(
            f"Under {self.rule_set.citation}, a source is exempt from routine evaluation if it "
            f"meets any one of three routes. Each result gives {given}."
        )
        headings = "Route", "Paragraph", "Compares", "With", "Valid"
        yield Listing("Exemption routes", headings, tuple(_ROUTES.values()))
        note = (
            "P is the time-averaged conducted power, R the distance, and ERP the EIRP less 2.15 dB."
        )
        yield Words(note, "note", is_maths=True)
        yield OwnTable("f is the frequency in MHz, and R the distance in metres.")
        lead = "The SAR-based threshold in mW, with f in GHz and the distance d in cm, is"
        yield Words(lead, is_maths=True)
        exponent = "x = −log_{10} ", ("60", "ERP_{20} √f")
        yield Equations((("P_{th} = ERP_{20} × (d / 20)^{x}",), exponent))
        where = (
            "where ERP_{20} is 2040 f below 1.5 GHz and 3060 from there up. Beyond 20 cm, P_{th} "
            "is ERP_{20}; under 0.5 cm, the value at 0.5 cm is used."
        )
        yield Words(where, "body", is_maths=True)

    def notes(self, results: Sequence[RowResult]) -> Iterator[str]:
        # In a sum, a row of the 1 mW route counts by Pth too.
        by_pth = ("sar-based", "1-mw") if self.conditions.together else ("sar-based",)
        nearer = {own.distance_cm or _NEAREST_CM for own in results if own.route in by_pth}
        if typed := " and ".join(as_given(cm) for cm in sorted(nearer) if cm < _NEAREST_CM):
            yield f"The SAR-based threshold starts at 0.5 cm, which stands in for {typed} cm."
        yield from reported_sar.notes(results)

    def sum_clause(self, by_total_power: bool) -> str:
        return f"{_RULE}(ii)({'A' if by_total_power else 'B'})"

    def sum_note(self) -> str:
        return (
            "In the FCC exemption’s sum, no radio counts by the 1 mW route. Radios whose "
            "time-averaged powers add to less than 1 mW are exempt together."
        )

    def cells(self, tables: Tables) -> Iterator[Cell]:
        def by(route: str, figure: str) -> Callable[[Source, Outcome], float | None]:
            return lambda source, _: next(
                (getattr(own, figure) for own in self._routes(source) if own.route == route), None
            )

        def erp_mw(source: Source, _: Outcome) -> float | None:
            eirp_dbm = source.emission.eirp_dbm
            return None if eirp_dbm is None else from_db(eirp_dbm - DIPOLE_GAIN_DB)

        erp = known("{eirp_mw}", f"{{eirp_mw}}/10^({DIPOLE_GAIN_DB}/10)")
        yield Cell("erp", "ERP (mW)", erp, erp_mw)
        yield Cell(
            "one", "1 mW ratio", known("{erp}", "{average_mw}"), by("1-mw", "ratio"), "ratio"
        )
        corners = ",".join(map(_pth, ("{low}", "MEDIAN({low},1500,{high})", "{high}")))
        pth = known(
            "{one}", f"IF(AND({{low}}>=300,{{high}}<=6000,{{d}}<=40),MIN({corners}),{DASH})"
        )
        yield Cell("pth", "SAR-based Pth (mW)", pth, by("sar-based", "threshold_mw"))
        ratio = known("{pth}", "MAX({one},{erp})/{pth}")
        yield Cell("by_sar", "SAR-based ratio", ratio, by("sar-based", "ratio"), "ratio")
        watts = tables.lowest(self.rule_set, "threshold_w", "ERP at 1 m (W)")
        far = f"{{d}}>={near_field_cm(1)!r}/{{low}}"  # λ/2π
        formula = known("{erp}", f"IF({far},IFERROR({watts}*({{d}}/100)^2*1000,{DASH}),{DASH})")
        threshold = by("mpe-based", "threshold_mw")
        yield Cell("table", "MPE-based threshold (mW)", formula, threshold, is_array=True)
        ratio = known("{table}", "{erp}/{table}")
        yield Cell("by_mpe", "MPE-based ratio", ratio, by("mpe-based", "ratio"), "ratio")
        yield reported_sar.cell()
        yield from self._judging_cells()
        if self.conditions.together:
            yield from self._limits.cells(tables)
            share = formulas.lowest("{by_sar},{by_mpe}", "{mpe}")
            share = f"IF({reported_sar.IS_GIVEN},{{reported_ratio}},{share})"
            yield self.share_cell(share)

    def _judging_cells(self) -> Iterator[Cell]:
        keys = dict(zip(_ROUTES, ("{one}", "{by_sar}", "{by_mpe}"), strict=True))
        ratio = formulas.lowest(",".join(keys.values()))
        if chosen := keys.get(self.conditions.route):
            ratio = f"IF(AND(ISNUMBER({chosen}),N({chosen})<=1+1E-12),{chosen},{ratio})"
        if self.rule_set.mobile_only:
            ratio = f"IF({IS_FAR},{ratio},{DASH})"
        yield formulas.ratio_cell(f"IF({reported_sar.IS_GIVEN},{{reported_ratio}},{ratio})")
        route = f'"{self.routes[reported_sar.ROUTE]}"'
        for key, cell in reversed(keys.items()):
            route = f'IF({{ratio}}={cell},"{self.routes[key]}",{route})'
        name = known("{ratio}", route)
        yield Cell("route", "Route", name, lambda _, own: self.routes.get(own.route or ""), "plain")
        yield formulas.verdict_cell(reported_sar.IS_GIVEN)


def _pth(mhz: str) -> str:
    erp_20_cm = f"MIN(2.04*{mhz},3060)"
    return f"{erp_20_cm}*(MEDIAN(0.5,{{d}},20)/20)^LOG10({erp_20_cm}*SQRT({mhz}/1000)/60)"
