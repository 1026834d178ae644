from django import forms

from reports.models.records import MAX_COMMENT_CHARACTERS
from reports.workflow.review.revisions import MAX_REASON_CHARACTERS


class CommentForm(forms.Form):
    comment = forms.CharField(
        max_length=MAX_COMMENT_CHARACTERS,
        required=False,
        widget=forms.Textarea({"rows": 3}),
        help_text="Kept on record, and not printed in the report.",
    )


class ReturnForm(CommentForm):
    def clean_comment(self) -> str:
        if not (comment := str(self.cleaned_data["comment"])):
            raise forms.ValidationError("Say what needs to change.")
        return comment


class RevisionForm(forms.Form):
    reason = forms.CharField(
        label="Reason for the revision",
        max_length=MAX_REASON_CHARACTERS,
        widget=forms.Textarea({"rows": 3}),
        help_text="Printed in the report’s revision history.",
    )


class VerifyForm(forms.Form):
    file = forms.FileField(
        label="PDF file",
        widget=forms.FileInput({"accept": ".pdf,application/pdf"}),
        help_text="It is compared with the stored reports, and not kept.",
    )
