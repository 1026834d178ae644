"""Choosing a table to import, and correcting how it was understood."""

from dataclasses import dataclass
from typing import Any

from django import forms

from reports.forms.fields import NameField
from reports.models import PendingImport
from reports.tables.bounds import MAX_BYTES, TableError
from reports.tables.files import read_sheets
from reports.tables.reading.table import Block, Field
from reports.tables.roles import ROLES
from reports.tables.text import tidy
from reports.workflow.rows.imports import Plan

_MAX_TABLES = 10
_SELECT = {"class": "form-select form-select-sm"}
_UNITS = list(
    dict.fromkeys(unit for role in ROLES.values() if role.quantity for unit in role.quantity.units)
)


class UploadForm(forms.Form):
    file = forms.FileField(
        required=False,
        label="A file",
        help_text="CSV, TSV, XLSX, XLS or ODS: up to 10 MB, 20,000 rows and 200 columns.",
        widget=forms.FileInput({"accept": ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods"}),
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
        try:
            read_sheets(content)
        except TableError as error:
            self.add_error("file" if file else "text", str(error))
        return {"name": tidy(file.name)[:200] if file else "", "content": content}


@dataclass(frozen=True, slots=True)
class ColumnLine:
    column: Field
    role: forms.BoundField
    unit: forms.BoundField


class PreviewForm(forms.Form):
    """Its initial values are what the preview shows, so any change calls for another preview."""

    sheets = forms.MultipleChoiceField(
        required=False, label="Sheets to read", widget=forms.CheckboxSelectMultiple
    )
    radio = NameField(
        required=False,
        max_length=200,
        label="Radio for the rows that name none",
        help_text="Left blank, each is named from its mode and frequency.",
    )
    rows_version = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, data: Any, pending: PendingImport, plan: Plan) -> None:
        table = plan.table
        initial = {
            "sheets": table.sheets_read,
            "radio": pending.radio,
            "rows_version": pending.evaluation.rows_version,
        }
        super().__init__(data, initial=initial)
        self.fields["sheets"].choices = [(name, name) for name in table.sheet_names]  # type: ignore[attr-defined]
        self.has_sheets = len(table.sheet_names) > 1
        first = {block.signature: block for block in reversed(table.blocks)}
        self.blocks = [block for block in table.blocks if first[block.signature] is block]
        del self.blocks[_MAX_TABLES:]
        self.has_corrections = any(own.chosen for block in self.blocks for own in block.fields)
        for block in self.blocks:
            for column in block.fields:
                self._add_column(f"{block.signature}-{column.index}", column)

    def _add_column(self, name: str, column: Field) -> None:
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
            widget = forms.Select(_SELECT | {"aria-label": f"{label}, column {column.letters}"})
            self.fields[f"{part}-{name}"] = forms.ChoiceField(
                choices=choices, initial=initial, required=False, widget=widget
            )

    def tables(self) -> list[tuple[Block, list[ColumnLine]]]:
        return [
            (block, [self._line(block, column) for column in block.fields]) for block in self.blocks
        ]

    def _line(self, block: Block, column: Field) -> ColumnLine:
        name = f"{block.signature}-{column.index}"
        return ColumnLine(column, self[f"role-{name}"], self[f"unit-{name}"])

    def chosen_sheets(self) -> list[str]:
        """Sending the form with several ticked is the answer to which of them to read."""
        return list(self.cleaned_data["sheets"]) if self.has_sheets else []

    def corrected_columns(self) -> dict[str, dict[str, tuple[str, str]]]:
        """Each table that was corrected just now, with the earlier corrections to it."""
        corrected = {}
        for block, lines in self.tables():
            changed = {str(x.column.index): choice for x in lines if (choice := self._choice(x))}
            earlier = {str(own.index): (own.role, own.unit) for own in block.fields if own.chosen}
            if changed:
                corrected[block.signature] = earlier | changed
        return corrected

    def _choice(self, line: ColumnLine) -> tuple[str, str] | None:
        role, unit = self.cleaned_data[line.role.name], self.cleaned_data[line.unit.name]
        if not role or (role, unit) == (line.role.initial, line.unit.initial):
            return None
        quantity = ROLES[role].quantity
        return role, unit if quantity and unit in quantity.units else ""

    def is_corrected(self) -> bool:
        sheets_differ = self.has_sheets and "sheets" in self.changed_data
        return sheets_differ or "radio" in self.changed_data or bool(self.corrected_columns())
