"""A report from another installation. All of it goes through the forms that people type into."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from typing import Any

from django import forms
from django.db import transaction

from reports.display import as_given, revision_name
from reports.documents.attachment import read_attachment
from reports.documents.errors import DocumentError
from reports.documents.snapshot import Snapshot, read_snapshot
from reports.exposure.antennas import Antenna as AntennaFacts
from reports.exposure.names import first_spellings
from reports.forms.contents import MAX_NOTES, TextForm
from reports.forms.devices import AntennaForm, DeviceForm, RadioForm
from reports.forms.evaluations import EvaluationForm, holders_of
from reports.forms.options import OptionsForm
from reports.forms.versioned import VersionedForm
from reports.models import Antenna, Device, Evaluation, User
from reports.tables.cells import MAX_CELL_CHARACTERS
from reports.tables.combinations import MAX_GROUPS
from reports.tables.text import quoted, tidy
from reports.workflow.devices.changes import add_missing_radios
from reports.workflow.evaluations.copies import take_sources
from reports.workflow.evaluations.differences import differences_from
from reports.workflow.evaluations.snapshots import draft_snapshot
from reports.workflow.hosts.adding import take_as_listed
from reports.workflow.limits.rule_sets import current_rule_sets
from reports.workflow.refusals import Refused
from reports.workflow.review.naming import routes_on_offer
from reports.workflow.rows.storing import add_rows

MAX_BYTES = 50_000_000
MAX_ANTENNAS = 200


@dataclass(frozen=True, slots=True)
class Imported:
    evaluation: Evaluation
    notices: list[str]  # where the draft differs from the file


class ImportReportForm(forms.Form):
    file = forms.FileField(
        label="PDF or JSON file",
        error_messages={"required": "Choose a file."},
        widget=forms.FileInput({"accept": ".pdf,.json"}),
        help_text=f"A PDF made by Farfield, or its attachment. Up to {MAX_BYTES // 10**6} MB. "
        "Another lab’s draft comes without its source files and their open points.",
    )

    def clean_file(self) -> Snapshot:
        upload = self.cleaned_data["file"]
        if upload.size > MAX_BYTES:
            raise forms.ValidationError(f"The file is larger than {MAX_BYTES // 10**6} MB.")
        content = upload.read().removeprefix(b"\xef\xbb\xbf")
        try:
            is_json = content.lstrip().startswith(b"{")
            return read_snapshot(content) if is_json else read_attachment(content)
        except DocumentError as error:
            raise forms.ValidationError(str(error)) from None
        except ValueError:
            raise forms.ValidationError(
                "This JSON is not a Farfield report, is damaged, or is from a later version."
            ) from None

    def imported(self, user: User) -> Imported | None:
        """Stores all of the report, or none of it and the form says why."""
        if not self.is_valid():
            return None
        try:
            with transaction.atomic():
                return _store(self.cleaned_data["file"], user)
        except Refused as refusal:
            self.add_error("file", f"Nothing was imported. {refusal}")
            return None


def _store(theirs: Snapshot, user: User) -> Imported:
    notices: list[str] = []
    evaluation = Evaluation(device=_store_device(theirs, notices), prepared_by=user)
    _state_groups(evaluation, theirs)
    settings = _settings(theirs, notices)
    if theirs.conditions.route in routes_on_offer(current_rule_sets(settings["rules"])):
        evaluation.route = theirs.conditions.route
    _save(EvaluationForm(settings, instance=evaluation), "The evaluation")
    options = asdict(theirs.options) | {"version": evaluation.version}
    _save(OptionsForm(options, instance=evaluation), "The document’s choices")
    _store_text(evaluation, theirs, notices)
    add_rows(evaluation, _cells(theirs))
    for module in theirs.modules:
        take_as_listed(evaluation, module)
    if theirs.is_draft:
        take_sources(evaluation, theirs)
    evaluation.refresh_from_db()
    ours = draft_snapshot(evaluation)
    radios = first_spellings(row.radio for row in ours.rows).values()
    add_missing_radios(evaluation.device, radios)
    return Imported(evaluation, [*notices, *differences_from(theirs, ours)])


def _store_text(evaluation: Evaluation, theirs: Snapshot, notices: list[str]) -> None:
    if len(theirs.notes) > MAX_NOTES:
        raise Refused(f"The file has more than {MAX_NOTES} notes.")
    evaluation.notes = list(map(asdict, theirs.notes))  # so that the form has their fields
    typed = TextForm(instance=evaluation).as_typed(evaluation.notes, {})
    data = asdict(theirs.report) | typed | {"version": evaluation.version}
    _save(TextForm(data, instance=evaluation), "The report’s text")
    if theirs.photographs:
        notices.append("Photographs are not imported. Add them again under Document.")


def _store_device(theirs: Snapshot, notices: list[str]) -> Device:
    # A PDF from the `evaluate` command names neither a product nor an applicant.
    facts = asdict(theirs.device) | {"product": theirs.device.product or "Imported device"}
    form = DeviceForm(facts)
    form.fields["applicant"].required = False
    device: Device = _save(form, "The device")
    if not device.applicant:
        notices.append("The file names no applicant. Add that to the device before issuing.")
    if len(theirs.antennas) > MAX_ANTENNAS:
        raise Refused(f"The file has more than {MAX_ANTENNAS} antennas.")
    for antenna in theirs.antennas:
        typed = AntennaForm(_as_typed(antenna), instance=Antenna(device=device))
        typed.gains.may_be_empty = True  # as a sheet with only directional gains leaves it
        _save(typed, f"Antenna {quoted(antenna.name)}")
    return device


def _as_typed(antenna: AntennaFacts) -> dict[str, Any]:
    data = asdict(antenna) | {"cable_loss_db": as_given(antenna.cable_loss_db)}
    data["gains-TOTAL_FORMS"] = len(antenna.gains)
    for number, gain in enumerate(antenna.gains):
        data[f"gains-{number}-frequency"] = f"{gain.frequency} MHz"
        data[f"gains-{number}-gain"] = as_given(gain.gain_dbi)
    return data


def _settings(theirs: Snapshot, notices: list[str]) -> dict[str, Any]:
    blank = EvaluationForm()
    here = blank.catalogue.tables
    rules = [rule_set.key for rule_set in theirs.rule_sets if rule_set.key in here]
    if not rules:
        names = ", ".join(quoted(rule_set.key) for rule_set in theirs.rule_sets[:10]) or "none"
        raise Refused(f"This lab has none of the file’s rule sets ({names}). An admin can add one.")
    number = tidy(theirs.report.number)
    if holders_of(number, Evaluation.objects.all()).exists():
        notices.append(f"A report here already has the number {quoted(number)}. This has none yet.")
        number = ""
    if theirs.report.revision != 1:
        notices.append(
            f"The file is {revision_name(theirs.report.revision)}. "
            f"Here it starts at {revision_name(1)}."
        )
    distances_cm = dict(theirs.conditions.market_distances_cm)
    settings = {
        blank.distance_names[here[own.key].market]: as_given(distances_cm[own.market])
        for own in theirs.rule_sets  # by its tables, since this lab may name a market otherwise
        if own.key in here and own.market in distances_cm
    } | {
        "number": number,
        "received_on": theirs.report.received_on,
        "tested_on": theirs.report.tested_on,
        "tier": theirs.conditions.tier,
        "distance_cm": as_given(theirs.conditions.distance_cm),
        "reflection": as_given(theirs.conditions.reflection),
        "rules": rules,
        "use": theirs.use,
        "body_part": theirs.conditions.body_part,
        "sar_report": theirs.report.sar_report,
        "solve_gain": theirs.conditions.solve_gain,
    }
    return settings | {"stated": " ".join(settings)}


def _state_groups(evaluation: Evaluation, theirs: Snapshot) -> None:
    def radios(names: Iterable[str]) -> list[str]:
        try:
            return list(dict.fromkeys(map(RadioForm.base_fields["name"].clean, names)))
        except forms.ValidationError as error:
            raise Refused(f"A radio’s name: {' '.join(error.messages)}") from None

    evaluation.together = [radios(group) for group in theirs.conditions.together]
    evaluation.alone = radios(theirs.conditions.alone)
    if len(evaluation.together) > MAX_GROUPS:
        raise Refused(f"The file has more than {MAX_GROUPS:,} simultaneous groups.")
    if any(len(group) < 2 for group in evaluation.together):
        raise Refused("A simultaneous group needs at least two radios.")


def _cells(theirs: Snapshot) -> list[dict[str, str]]:
    """What was typed. The rows as the other installation read them are not trusted."""
    if len(theirs.cells) != len(theirs.rows):
        raise Refused("The file does not hold its power rows as they were typed.")
    for number, cells in enumerate(theirs.cells, 1):
        if any(len(text) > MAX_CELL_CHARACTERS for text in cells.values()):
            raise Refused(f"Row {number} has a cell of over {MAX_CELL_CHARACTERS} characters.")
    # The `evaluate` command takes a table with no radios as that of one radio.
    unnamed = {} if any(cells.get("radio") for cells in theirs.cells) else {"radio": "Radio"}
    return [cells | unnamed for cells in theirs.cells]


def _save(form: VersionedForm, subject: str) -> Any:
    if form.saved():
        return form.instance
    faults, fields = [*form.non_field_errors()], [*form]
    if isinstance(form, AntennaForm):
        faults.extend(map(str, form.gains.non_form_errors()))
        fields += (field for line in form.gains for field in line)
    faults += (f"{field.label}: {error}" for field in fields for error in field.errors)
    raise Refused(f"{subject} cannot be used. {' '.join(map(str, faults[:5]))}")
