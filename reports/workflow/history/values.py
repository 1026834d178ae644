"""Stored columns and their values, in the words that the forms use."""

from collections.abc import Iterator, Mapping
from typing import Any

from reports.display import as_given
from reports.tables.columns import HEADINGS

_LABELS = {
    "accent_colour": "accent colour",
    "accreditation": "accreditation line",
    "allow_self_approval": "approval of one’s own work",
    "alone": "radios that transmit alone",
    "applicant_address": "applicant’s address",
    "attach_data": "data attached to PDFs",
    "cable_loss_db": "cable loss (dB)",
    "client_id": "client ID",
    "confirm_approvals": "authenticating again to approve",
    "density": "S",
    "distance_cm": "separation distance (cm)",
    "e_v_m": "E (V/m)",
    "effective_on": "effective date",
    "fcc_id": "FCC ID",
    "fvin": "FVIN",
    "gain_dbi": "gain (dBi)",
    "h_a_m": "H (A/m)",
    "high_mhz": "upper frequency (MHz)",
    "hvin": "HVIN",
    "ised_number": "ISED number",
    "kind": "type",
    "low_mhz": "lower frequency (MHz)",
    "manufacturer_address": "manufacturer’s address",
    "market_distances_cm": "distances by market (cm)",
    "minutes": "averaging time (minutes)",
    "model_names": "models",
    "pdf_sha256": "SHA-256",
    "pmn": "PMN",
    "power_source": "source of the powers",
    "preferred_rules": "preferred FCC procedure",
    "provider_email": "e-mail address at the provider",
    "provider_only": "passwords refused once connected",
    "received_on": "date received",
    "reflection": "reflection factor",
    "route": "route named",
    "sar_report": "SAR report number",
    "second_admin_publishes": "a second admin publishing limit tables",
    "second_factor_roles": "second factor required of",
    "technicians_download": "technicians having the finished documents",
    "tested_on": "date tested",
    "threshold_w": "threshold (W)",
    "token_days": "longest life of a token (days)",
    "together": "radios that transmit together",
}
_UNTOLD = ("id", "key", "is_active")
_NESTED = {"options": "document’s {}", "default_options": "default {}"}


def labelled(stored: Mapping[str, Any]) -> dict[str, str]:
    """Each value as text under its label. Ids, times and deactivation are left to the sentence."""
    return dict(_labelled(stored))


def differences(before: Mapping[str, str], after: Mapping[str, str]) -> list[tuple[str, str, str]]:
    """The label and both texts, wherever they differ."""
    both = ((label, before.get(label, ""), after.get(label, "")) for label in {**before, **after})
    return [(label, old, new) for label, old, new in both if old != new]


def row_name(cells: Mapping[str, str]) -> str:
    place = cells.get("frequency", "")
    if place[-1:].isdigit():
        place += " MHz"
    elif not place and "channel" in cells:
        place = f"channel {cells['channel']}"
    parts = (cells.get("radio"), cells.get("mode"), place, cells.get("antenna"))
    return ", ".join(filter(None, parts))


def _labelled(stored: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    for column, value in stored.items():
        if column == "cells":
            yield from ((label, value[key]) for key, label in HEADINGS.items() if key in value)
        elif column == "figures":
            yield "figures", _text(dict(value))
        elif column == "texts":
            yield from dict(value).items()
        elif column == "notes" and isinstance(value, list):
            for number, note in enumerate(value, 1):
                whose = f", for {note['market']}" if note["market"] else ""
                yield f"note {number}", f"After the {note['place']}{whose}: {note['text']}"
        elif column in _NESTED:
            yield from ((_NESTED[column].format(label), text) for label, text in _labelled(value))
        elif column in _LABELS or not (column in _UNTOLD or column.endswith(("_id", "_at"))):
            yield _LABELS.get(column, column.replace("_", " ")), _text(value)


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, dict):
        return "; ".join(f"{key} {_text(own)}" for key, own in value.items())
    if isinstance(value, list | tuple):
        parts = (own if isinstance(own, list | tuple) else [own] for own in value)
        return "; ".join(" + ".join(map(_text, own)) for own in parts)
    if isinstance(value, float):
        return as_given(value)
    return "" if value is None else str(value)
