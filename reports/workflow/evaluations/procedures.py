"""From where a product is sold and how it is used to the procedures that apply, and why."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from reports.exposure.inputs import BodyPart
from reports.exposure.methods import METHODS
from reports.exposure.rules import MOBILE_DISTANCE_CM
from reports.models import Evaluation, Lab, LimitRevision
from reports.models.evaluations import Use
from reports.workflow.limits.rule_sets import current_revisions


@dataclass(frozen=True, slots=True)
class Placement:
    """What a use starts with. 5 mm is the least distance that the near-body methods know."""

    distance_cm: Decimal
    body_part: BodyPart


PLACEMENTS: dict[str, Placement] = {
    Use.WORN: Placement(Decimal("0.5"), "trunk"),
    Use.HELD: Placement(Decimal("0.5"), "limb"),
    Use.FAR: Placement(Decimal(20), "trunk"),
}
_USED = {
    Use.WORN: "on the head or body",
    Use.HELD: "in the hand or on a limb",
    Use.FAR: "20 cm or more from people",
}


@dataclass(frozen=True, slots=True)
class Choice:
    market: str
    rules: tuple[str, ...]  # tables' keys, the lab's preferred one first
    reason: str


class Catalogue:
    """The lab's tables in force. With an evaluation, those that it has pinned take their place."""

    def __init__(self, evaluation: Evaluation | None = None) -> None:
        self.tables = {own.table.key: own for own in current_revisions()}
        self.pinned: list[str] = []
        if evaluation and evaluation.pk:
            for pin in evaluation.pinned_rules.select_related("revision__table"):
                self.tables[pin.revision.table.key] = pin.revision
                self.pinned.append(pin.revision.table.key)
        self._preferred = Lab.get().preferred_rules

    @property
    def markets(self) -> list[str]:
        """Those on offer. A superseded table is used only by hand."""
        return self.markets_of(key for key, own in self.tables.items() if not own.superseded_by)

    def markets_of(self, keys: Iterable[str]) -> list[str]:
        return list(dict.fromkeys(self.tables[key].market for key in keys))

    def choose(self, market: str, use: str) -> Choice:
        """For one of `markets`. It always has a rule set, so that it gets a verdict."""
        tables = [t for t in self.tables.values() if t.market == market and not t.superseded_by]
        tables.sort(key=lambda own: own.table.key != self._preferred)
        fitting = [own for own in tables if self._applies(own, use)]
        reason = f"{market}: {_why(fitting, tables, Use(use), self._preferred)}"
        return Choice(market, tuple(own.table.key for own in fitting or tables), reason)

    def _applies(self, revision: LimitRevision, use: str) -> bool:
        method = METHODS[revision.table.kind]
        if use != Use.FAR:
            return method.for_near
        # The limits alone settle it, so a procedure is added only where the lab prefers it.
        return method.for_far and (not method.procedure or revision.table.key == self._preferred)


def use_at(distance_cm: Decimal, body_part: str) -> str:
    """The use that these imply, where none is stated."""
    if distance_cm >= MOBILE_DISTANCE_CM:
        return Use.FAR
    return Use.HELD if body_part == "limb" else Use.WORN


def fits(use: str, distance_cm: Decimal) -> bool:
    return not use or (use == Use.FAR) == (distance_cm >= MOBILE_DISTANCE_CM)


def rival_choices() -> list[tuple[str, str]]:
    """The tables that a lab may prefer: each one's key and label."""
    rivals = (own for own in current_revisions() if METHODS[own.table.kind].procedure)
    return [(own.table.key, f"{own.name} ({own.citation})") for own in rivals]


def _why(
    fitting: Sequence[LimitRevision], tables: Sequence[LimitRevision], use: Use, preferred: str
) -> str:
    if not fitting:
        cure = "" if use == Use.FAR else " At or below 6 GHz it needs a SAR test."
        return (
            f"the lab has no procedure for a product used {_USED[use]}, so it is judged under "
            f"{_named(tables, 'and')}, which may not clear it.{cure}"
        )
    is_far = use == Use.FAR
    ground = "far-field limits apply" if is_far else "SAR applies in place of far-field limits"
    reason = f"{_USED[use]}, {ground}, so it is assessed under {_named(fitting, 'or')}."
    if len({METHODS[own.table.kind].procedure for own in fitting} - {""}) > 1:
        first = ", and the lab prefers the first" if fitting[0].table.key == preferred else ""
        reason += f" The report is issued under one of them{first}."
    return reason


def _named(tables: Sequence[LimitRevision], conjunction: str) -> str:
    return f" {conjunction} ".join(f"“{own.name}”" for own in tables)
