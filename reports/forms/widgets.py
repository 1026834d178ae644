"""Widgets for pages that have dozens of them."""

from typing import Any

from django import forms
from django.forms.utils import flatatt
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString


class QuickSelect(forms.Select):
    """Django's own renders two templates for each option."""

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        widget = self.get_context(name, value, attrs)["widget"]
        groups = ((_group(label, options),) for label, options, _ in widget["optgroups"])
        inner = format_html_join("", "{}", groups)
        return format_html('<select name="{}"{}>{}</select>', name, flatatt(widget["attrs"]), inner)


def _group(label: str | None, options: list[dict[str, Any]]) -> SafeString:
    each = ((own["value"], " selected" * own["selected"], own["label"]) for own in options)
    listed = format_html_join("", '<option value="{}"{}>{}</option>', each)
    return format_html('<optgroup label="{}">{}</optgroup>', label, listed) if label else listed
