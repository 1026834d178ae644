"""Choosing a table to import, and correcting how it was understood."""

from dataclasses import dataclass, replace
from typing import Any

from django import forms

from reports.forms.fields import NameField
from reports.forms.widgets import QuickSelect
from reports.models import PendingImport
from reports.tables.bounds import ACCEPTED, EXTENSIONS, MAX_BYTES
from reports.tables.cells import MAX_CELL_CHARACTERS
from reports.tables.columns import COLUMN_BY_KEY
from reports.tables.reading import Cell
from reports.tables.reading.table import Offer, Remark
from reports.tables.roles import ROLES
from reports.tables.text import tidy
from reports.workflow.evidence.transcripts import Columns, Directions
from reports.workflow.rows.planning import Column, Layout, Plan
from reports.workflow.rows.remembering import directions_of

MOST_FAULTS_SHOWN = 50
_FILLED = ("antenna", "gain", "frequency", "field_distance")
_INPUT = {"class": "form-control form-control-sm"}
_SELECT = {"class": "form-select form-select-sm"}
_UNITS = list(
    dict.fromkeys(unit for role in ROLES.values() if role.quantity for unit in role.quantity.units)
)


class UploadForm(forms.Form):
    file = forms.FileField(
        required=False,
        label="A file",
        help_text=ACCEPTED,
        widget=forms.FileInput({"accept": ",".join(EXTENSIONS)}),
    )
    text = forms.CharField(
        required=False,
        strip=False,  # A leading tab is a blank first heading.
        label="Or pasted text",
        help_text="Copy the table with its headings from Excel or Word.",
        widget=forms.Textarea({"rows": 9, "wrap": "off", "spellcheck": "false"}),
    )

    def clean(self) -> dict[str, Any]:
        file, text = self.cleaned_data.get("file"), self.cleaned_data.get("text", "")
        if self.errors:
            return {}
        if bool(file) == bool(text.strip()):
            both = ", not both" if file else ""
            raise forms.ValidationError(f"Choose a file or paste a table{both}.")
        content = file.read(MAX_BYTES + 1) if file else text.encode(errors="replace")
        return {"name": tidy(file.name)[:200] if file else "", "content": content}


@dataclass(frozen=True, slots=True)
class ColumnLine:
    column: Column
    role: forms.BoundField
    unit: forms.BoundField


class PreviewForm(forms.Form):
    """Its initial values are what the preview shows, so any change calls for another preview."""

    sheets = forms.MultipleChoiceField(
        required=False, widget=forms.CheckboxSelectMultiple({"class": "form-check-input"})
    )
    radio = NameField(
        required=False,
        max_length=200,
        label="Radio for the rows that name none",
        help_text="Left blank, each is named from its mode and frequency.",
    )
    rows_version = forms.IntegerField(widget=forms.HiddenInput)
    digest = forms.CharField(required=False, widget=forms.HiddenInput)

    def __init__(self, data: Any, pending: PendingImport, plan: Plan) -> None:
        self.plan, self.said, self.blocks = plan, directions_of(pending), plan.layouts
        initial = {
            "sheets": list(plan.transcript.sheets_read),
            "radio": pending.radio,
            "rows_version": pending.evaluation.rows_version if pending.evaluation else 1,
            "digest": plan.digest,
        }
        super().__init__(data, initial=initial)
        self.fields["sheets"].choices = [(name, name) for name in plan.sheet_names]  # type: ignore[attr-defined]
        self.has_sheets = len(plan.sheet_names) > 1
        for block in self.blocks:
            for column in block.columns:
                self._add_column(f"{block.signature}-{column.index}", column)
        for key in _FILLED:
            column_of_row = COLUMN_BY_KEY[key]
            self._add_text(f"fill-{key}", column_of_row.heading, self.said.fill.get(key, ""))
        self.fields["fill-antenna"].widget.attrs["list"] = "device-antennas"
        self.faults = [own for own in plan.transcript.faults if not own.point]
        for cell in self._faulty_cells():
            label = f"Cell {cell.letters}{cell.line_number}"
            self._add_text(f"cell-{cell.address}", label, cell.text[:MAX_CELL_CHARACTERS])

    def _faulty_cells(self) -> list[Cell]:
        return [cell for fault in self.faults[:MOST_FAULTS_SHOWN] for cell in fault.cells]

    def _add_text(self, name: str, label: str, text: str) -> None:
        self.fields[name] = forms.CharField(
            required=False,
            label=label,
            initial=text,
            max_length=MAX_CELL_CHARACTERS,
            widget=forms.TextInput(_INPUT | {"id": f"text-{len(self.fields)}"}),
        )

    def offered(self) -> list[tuple[Any, Offer | None]]:
        """Each table's checkbox. Among several power tables, the others are left out."""
        offers, read = {own.name: own for own in self.plan.offers}, self.plan.transcript.sheets_read
        boxes = ((box, str(box.data["value"])) for box in self["sheets"].subwidgets)
        return [
            (box, offers.get(name))
            for box, name in boxes
            if name in offers or name in read or len(offers) < 2
        ]

    def fills(self) -> list[forms.BoundField]:
        return [self[f"fill-{key}"] for key in _FILLED]

    def mendable_faults(self) -> list[tuple[Remark, list[forms.BoundField]]]:
        """A cell is offered once, beside the first of its faults."""
        offered: set[str] = set()
        faults = []
        for fault in self.faults[:MOST_FAULTS_SHOWN]:
            names = [f"cell-{cell.address}" for cell in fault.cells]
            faults.append((fault, [self[name] for name in names if name not in offered]))
            offered.update(names)
        return faults

    def _add_column(self, name: str, column: Column) -> None:
        quantity = ROLES[column.role].quantity
        lacks_unit = column.question and quantity and not column.unit
        roles = [(key, role.name) for key, role in ROLES.items()]
        if is_open := column.question and not lacks_unit:
            roles.insert(0, ("", "Choose…"))
        own = list(quantity.units) if quantity else []
        units: list[tuple[str, Any]] = [("", "Choose…" if lacks_unit else "–")]
        units += [(unit, unit) for unit in own]
        units += [("Other units", [(unit, unit) for unit in _UNITS if unit not in own])]
        for part, label, choices, initial in (
            ("role", "Read as", roles, "" if is_open else column.role),
            ("unit", "Unit", units, column.unit if column.unit in own else ""),
        ):
            widget = QuickSelect(_SELECT | {"aria-label": f"{label}, column {column.letters}"})
            self.fields[f"{part}-{name}"] = forms.ChoiceField(
                choices=choices, initial=initial, required=False, widget=widget
            )

    def tables(self) -> list[tuple[Layout, list[ColumnLine]]]:
        return [(block, [self._line(block, own) for own in block.columns]) for block in self.blocks]

    def _line(self, block: Layout, column: Column) -> ColumnLine:
        name = f"{block.signature}-{column.index}"
        return ColumnLine(column, self[f"role-{name}"], self[f"unit-{name}"])

    def directions(self) -> Directions:
        """What had been said, with this form's fields and the button that sent it."""
        values, said = self.cleaned_data, self.said
        retyped = {
            cell.address: tidy(values[name])
            for cell in self._faulty_cells()
            if (name := f"cell-{cell.address}") in self.data and name in self.changed_data
        }
        lines = {cell.line_address for cell in self._faulty_cells()}
        skipped = [self.data["skip"]] if self.data.get("skip") in lines else []
        # Sending the form with several ticked is the answer to which of them to read.
        sheets = tuple(values["sheets"]) if self.has_sheets else ()
        if self.data.get("only") in self.plan.sheet_names:
            sheets = (self.data["only"],)
        elif not (said.sheets or "sheets" in self.changed_data or self.plan.has_choice):
            sheets = ()
        return replace(
            said.answering(self._answer()),
            sheets=sheets,
            columns=said.columns | self._corrected_columns(),
            fill={key: text for key in _FILLED if (text := tidy(values[f"fill-{key}"]))},
            retyped=said.retyped | retyped,
            skipped=(*said.skipped, *skipped),
            radio=values["radio"],
        )

    def is_corrected(self) -> bool:
        said, new = self.said, self.directions()
        sheets_differ = self.has_sheets and "sheets" in self.changed_data
        return sheets_differ or replace(new, sheets=said.sheets) != said

    def _answer(self) -> dict[str, str]:
        return {
            question.point.key: reading.key
            for question in self.plan.transcript.questions
            for reading in question.point.readings
            if self.data.get("answer") == f"{question.point.key} {reading.key}"
        }

    def _corrected_columns(self) -> Columns:
        """Each table that was corrected just now, with the earlier corrections to it."""
        corrected = {}
        for block, lines in self.tables():
            changed = {own.column.index: choice for own in lines if (choice := self._choice(own))}
            earlier = {own.index: (own.role, own.unit) for own in block.columns if own.chosen}
            if changed:
                corrected[block.signature] = earlier | changed
        return corrected

    def _choice(self, line: ColumnLine) -> tuple[str, str] | None:
        role, unit = self.cleaned_data[line.role.name], self.cleaned_data[line.unit.name]
        if not role or (role, unit) == (line.role.initial, line.unit.initial):
            return None
        quantity = ROLES[role].quantity
        return role, unit if quantity and unit in quantity.units else ""
