from django import forms

from reports.forms.fields import PrintedField


class AcceptanceForm(forms.Form):
    note = PrintedField(
        max_length=500,
        required=False,
        help_text="Such as the copy of a regulation that you compared the lab’s own tables with.",
    )
    reviewed = forms.BooleanField(
        label="I have reviewed this validation, and accept the software for the lab’s use.",
        error_messages={"required": "Tick this to accept it."},
    )
