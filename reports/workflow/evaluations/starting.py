"""A job from one page: its result before anything is stored, and then all of it at once."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

from django.db import transaction

from reports.exposure.antennas import Antenna
from reports.exposure.findings import Kind, by_kind
from reports.exposure.results import MarketResult, Result
from reports.models import Evaluation, PendingImport
from reports.tables.parts import likely_radio, new_antennas, with_antenna
from reports.workflow.devices.changes import add_missing_radios, save_device
from reports.workflow.evaluations.drafts import save_evaluation
from reports.workflow.evidence.settings import Setting, highest_ratio
from reports.workflow.evidence.transcripts import Cells
from reports.workflow.locks import lock
from reports.workflow.refusals import Refused
from reports.workflow.rows.imports import add_antenna, finish_import
from reports.workflow.rows.new_antennas import naming_for
from reports.workflow.rows.planning import Plan
from reports.workflow.rows.storing import add_rows

TOGETHER, ALONE, SOME = "together", "alone", "some"


@dataclass(frozen=True, slots=True)
class Powers:
    """A job's first rows, and the antennas that follow from them."""

    rows: Sequence[Cells] = ()
    antennas: Sequence[Antenna] = ()

    @classmethod
    def typed(cls, cells: Cells, setting: Setting) -> Self:
        cells = {"radio": likely_radio(setting.row(cells))} | cells
        cells = with_antenna(cells, naming_for([cells], setting))
        return cls([cells], new_antennas([setting.row(cells)], setting.antennas))

    @classmethod
    def planned(cls, plan: Plan) -> Self:
        return cls([entry.cells for entry in plan.transcript.entries], plan.antennas)

    @property
    def radios(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(cells["radio"] for cells in self.rows))


@dataclass(frozen=True, slots=True)
class Outlook:
    """What the Results tab would say."""

    result: Result

    @classmethod
    def of(cls, powers: Powers, setting: Setting) -> Self:
        setting = setting.with_antennas(powers.antennas)
        return cls(setting.assess(list(map(setting.row, powers.rows)), is_whole=True))

    @property
    def ratio(self) -> float | None:
        return highest_ratio(self.result)

    @property
    def markets(self) -> list[tuple[MarketResult, float | None]]:
        return [(own, highest_ratio(self.result, own.market)) for own in self.result.markets]

    @property
    def findings(self) -> list[Kind]:
        return by_kind(self.result.findings)


def stating(setting: Setting, statement: str, radios: tuple[str, ...]) -> Setting:
    """With all the radios together, or each alone. Any other statement leaves that open."""
    together = (radios,) if statement == TOGETHER else ()
    alone = radios if statement == ALONE else ()
    return replace(setting, conditions=replace(setting.conditions, together=together, alone=alone))


@transaction.atomic
def start_with_row(evaluation: Evaluation, setting: Setting, powers: Powers) -> None:
    _store(evaluation, setting)
    for antenna in powers.antennas:
        add_antenna(evaluation.device, antenna)
    add_missing_radios(evaluation.device, powers.radios)
    add_rows(evaluation, powers.rows)


@transaction.atomic
def start_with_sheet(
    evaluation: Evaluation, setting: Setting, pending: PendingImport, plan: Plan | None
) -> None:
    """With no plan, the upload goes on to the worker and then to the import's preview."""
    if lock(pending).evaluation_id:
        raise Refused("This sheet has just started a job. You will find it under My work.")
    _store(evaluation, setting)
    pending.evaluation = evaluation
    pending.save(update_fields=["evaluation"])
    if plan:
        finish_import(pending, plan, None)


def _store(evaluation: Evaluation, setting: Setting) -> None:
    """The evaluation and its device are both new."""
    save_device(evaluation.device)
    for antenna in setting.antennas.values():
        add_antenna(evaluation.device, antenna)
    evaluation.together = [list(group) for group in setting.conditions.together]
    evaluation.alone = list(setting.conditions.alone)
    save_evaluation(evaluation, rules=[rule_set.key for rule_set in setting.rule_sets])
