"""All that the start page was sent, read as one job. It stores nothing but the upload."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.db import transaction

from reports.exposure import Conditions
from reports.exposure.antennas import Antenna
from reports.forms.imports import PreviewForm
from reports.forms.start import FirstRowForm, FirstSettingsForm, ProductForm, SheetForm
from reports.forms.start_antennas import AntennaTableForm
from reports.models import Evaluation, PendingImport, User
from reports.tables.bounds import TableError
from reports.workflow.evaluations import starting
from reports.workflow.evaluations.starting import ALONE, SOME, TOGETHER, Outlook, Powers, stating
from reports.workflow.evidence.settings import Setting, stamp_of
from reports.workflow.limits.rule_sets import current_rule_sets
from reports.workflow.refusals import Refused
from reports.workflow.rows.imports import correct_import, forget_corrections
from reports.workflow.rows.planning import Plan, Target, last_plan, plan_import
from reports.workflow.rows.uploads import is_unparsed_pdf

_STATEMENTS = {
    TOGETHER: "All can transmit at once",
    ALONE: "Never: only one at a time",
    SOME: "Only some combinations",
}


class NewJob:
    def __init__(self, data: Any, user: User, sheet: SheetForm, pending: PendingImport | None):
        self.data, self.sheet, self.pending = data or {}, sheet, pending
        self.product, self.row = ProductForm(data), FirstRowForm(data)
        self.antennas = AntennaTableForm(data)
        evaluation = Evaluation(device=self.product.instance, prepared_by=user)
        self.settings = FirstSettingsForm(data, instance=evaluation)
        self.problems: list[str] = []  # that belong to no field
        self.plan: Plan | None = None
        self.powers, self.statement = Powers(), ""
        chosen = self.settings.setting()
        self.has_conditions = chosen is not None
        # Until markets and use are chosen the powers are read, but no result is shown.
        setting = chosen or Setting({}, tuple(current_rule_sets(["fcc"])), Conditions())
        self.setting = setting.with_antennas(self.antennas.found)
        if pending and self.row.is_bound and self.row.has_changed():
            self.problems.append("Give a sheet or type a row, not both. You can add rows later.")
        elif cells := self.row.cells(self.setting):
            self.powers = Powers.typed(cells, self.setting)
        if pending and not is_unparsed_pdf(pending):
            try:
                self._read(pending)
            except TableError as error:
                self.problems.append(str(error))

    def _read(self, pending: PendingImport) -> None:
        shown = last_plan(pending)
        if shown and self.data.get("digest") == shown.digest:
            self._correct(pending, shown)
        # A statement holds only for the radios that stood beside it.
        radios = Powers.planned(shown).radios if shown else ()
        sent = (own for own in _STATEMENTS if self.data.get("statement") == _value(own, radios))
        for self.statement in next(sent, ""), "":
            self.setting = stating(self.setting, self.statement, radios)
            self.plan = plan_import(pending, Target(self.setting))
            self.powers = Powers.planned(self.plan)
            if self.powers.radios == radios:
                break

    def _correct(self, pending: PendingImport, shown: Plan) -> None:
        form, action = PreviewForm(self.data, pending, shown), self.data.get("action")
        if action == "forget":
            forget_corrections(pending, shown)
        elif form.is_valid() and (action not in ("refresh", "start") or form.is_corrected()):
            correct_import(pending, form.directions())

    @property
    def forms(self) -> tuple[forms.BaseForm, ...]:
        return self.sheet, self.row, self.antennas, self.product, self.settings

    @property
    def lacks_statement(self) -> bool:
        return len(self.powers.radios) > 1 and not self.statement

    @property
    def every_antenna(self) -> list[Antenna]:
        return [*self.antennas.found, *self.powers.antennas]

    def outlook(self) -> Outlook | None:
        is_ready = self.has_conditions and self.powers.rows and not self.antennas.errors
        return Outlook.of(self.powers, self.setting) if is_ready else None

    def statements(self) -> Iterator[dict[str, Any]]:
        """For each: what its button sends, and the result under it."""
        radios = self.powers.radios
        for key, label in _STATEMENTS.items() if len(radios) > 1 else ():
            setting = stating(self.setting, key, radios)
            yield {
                "value": _value(key, radios),
                "label": label,
                "is_chosen": key == self.statement,
                "outlook": None if key == SOME else Outlook.of(self.powers, setting),
            }

    def overlook_blanks(self) -> None:
        """While the page is being filled in, what is still missing is no error."""
        for form in self.forms:
            for name in [name for name in form.errors if form.has_error(name, "required")]:
                del form.errors[name]

    def errors(self) -> Iterator[str]:
        yield from self.problems
        for form in self.forms:
            for name, messages in form.errors.items():
                is_named = name in form.fields and form is not self.row
                prefix = f"{form[name].label}: ".replace("?:", "?") if is_named else ""
                yield from (f"{prefix}{message}" for message in messages)

    def started(self) -> Evaluation | None:
        """None, with the errors, if it cannot be."""
        self.problems += self._lacks()
        if any(self.errors()):
            return None
        evaluation: Evaluation = self.settings.instance
        try:
            with transaction.atomic():
                if self.pending:
                    starting.start_with_sheet(evaluation, self.setting, self.pending, self.plan)
                else:
                    starting.start_with_row(evaluation, self.setting, self.powers)
        except Refused as refusal:
            self.problems.append(str(refusal))
            return None
        return evaluation

    def _lacks(self) -> Iterator[str]:
        if not (self.pending or self.row.has_changed() or self.sheet.errors):
            yield "Give the powers: drop or paste a sheet, or type a row."
        elif self.plan and self.plan.transcript.faults:
            yield "Part of the sheet cannot be read yet. Settle that first."
        elif self.plan and self.data.get("digest") != self.plan.digest:
            yield "Check how the sheet is read, then start the job."
        elif self.antennas.is_in_doubt:
            yield "Check how the antenna table is read, and tick that you have."
        elif self.lacks_statement:
            yield "Say whether the radios transmit at the same time."


def _value(statement: str, radios: tuple[str, ...]) -> str:
    return f"{statement} {stamp_of(radios)[:8]}"
