"""One history entry as a sentence: who did what to which thing, with the values on both sides."""

from collections.abc import Mapping
from typing import Any

from django.apps import apps

from reports.display import revision_name
from reports.models import HistoryEntry
from reports.workflow.history.values import differences, labelled, row_name
from reports.workflow.limits.rule_sets import ATTACHED

_NOUNS = {
    "pinnedrules": ("rule set", "rule sets"),
    "user": ("account", "accounts"),
}
_STEPS = {
    "submitted": "submitted it for review",
    "withdrawn": "withdrew it from review",
    "returned": "returned it",
    "abandoned": "abandoned it",
    "issued": "approved and issued it",
}
# Columns that a thing's name already gives.
_NAMING = {
    "antenna": ("name",),
    "antennagain": ("low_mhz", "high_mhz"),
    "device": ("product",),
    "evaluation": ("number", "revision", "state"),
    "limitline": ("tier", "low_mhz", "high_mhz"),
    "limitrevision": ("name", "number"),
    "radio": ("name",),
    "user": ("name",),
}
_ADDING = {"evaluation": "started", "pinnedrules": "chose"}
_DELETING = {"pinnedrules": "stopped using"}


class Narrator:
    """Remembers the names that it has looked up, so use one for a whole page."""

    def __init__(self) -> None:
        self._known: dict[tuple[str, int], list[HistoryEntry]] = {}

    def sentence(self, entry: HistoryEntry) -> str:
        if entry.subject == "accountevent" and entry.after:
            address = entry.after["address"]
            return str(entry.after["sentence"] + (f" From {address}." if address else ""))
        deed = self._deed(entry)
        return f"{_who(entry.user_name, entry.via)} {deed}{'' if deed.endswith('.”') else '.'}"

    def summary(self, batch: Mapping[str, Any]) -> str:
        """For `size` entries that did the same `verb` to the same kind of `subject`."""
        who, things = _who(batch["user_name"], batch["via"]), _nouns(batch["subject"])[1]
        return f"{who} {batch['verb']} {batch['size']:,} {things}."

    def _deed(self, entry: HistoryEntry) -> str:
        before, after = entry.before or {}, entry.after or {}
        if entry.subject == "reviewstep":
            return _step(after)
        if entry.subject == "validationrun" and not before:
            return f"ran validation {entry.subject_id}: “{after['summary']}”"
        if entry.subject == "validationacceptance" and not before:
            return f"accepted validation {after['run_id']}"
        if entry.subject == "issuedreport" and not before:
            return f"put on record the issued PDF, whose SHA-256 is {after['pdf_sha256']}"
        if entry.subject == "limitconfirmation" and not before:
            revision = self._revision(after["revision_id"], entry)
            return f"confirmed {revision} against “{after['edition']}”"
        thing = self._name(entry, before or after)
        if not (before and after):
            verbs, usual = (_DELETING, "deleted") if before else (_ADDING, "added")
            verb = verbs.get(entry.subject, usual)
            return f"{verb} {thing}{_details(entry.subject, before or after)}"
        if entry.subject == "pinnedrules":
            return f"moved from {thing} to {self._name(entry, after)}"
        changes = "; ".join(
            f"{label} from {_quoted(old)} to {_quoted(new)}"
            for label, old, new in differences(labelled(before), labelled(after))
        )
        if event := _event(before, after):
            return f"{event} {thing}" + (f", changing {changes}" if changes else "")
        return f"changed {thing}" + (f": {changes}" if changes else "")

    def _name(self, entry: HistoryEntry, values: Mapping[str, Any]) -> str:
        match entry.subject:
            case "powerrow":
                return f"the row “{name}”" if (name := row_name(values["cells"])) else "a row"
            case "evaluation":
                number = values["number"] or "Unnumbered"
                return f"the evaluation {number} {revision_name(values['revision'])}"
            case "antennagain":
                antenna = self._as_of(entry, "antenna", values["antenna_id"])
                return f"the {_span(values)} range of the antenna “{antenna.get('name', '')}”"
            case "pinnedrules":
                name = self._revision(values["revision_id"], entry)
                companions = filter(None, (values.get(f"{role}_id") for role in ATTACHED))
                others = " and ".join(self._revision(pk, entry) for pk in companions)
                return f"{name} (with {others})" if others else name
            case "limitrevision":
                return _table_revision(values)
            case "limitline":
                revision = self._revision(values["revision_id"], entry)
                return f"the {values['tier']} {_span(values)} line in {revision}"
            case "lab":
                return "the lab’s settings"
        name = values.get("name") or values.get("product") or values.get("key", "")
        return f"the {_nouns(entry.subject)[0]}" + (f" “{name}”" if name else "")

    def _revision(self, pk: int, entry: HistoryEntry) -> str:
        return _table_revision(self._as_of(entry, "limitrevision", pk))

    def _as_of(self, entry: HistoryEntry, subject: str, pk: int) -> dict[str, Any]:
        """From the history itself, so that no later change of name rewrites a sentence."""
        if (subject, pk) not in self._known:
            entries = HistoryEntry.objects.filter(device_id=entry.device_id, evaluation_id=None)
            own = entries.filter(subject=subject, subject_id=pk)
            self._known[subject, pk] = list(own.order_by("-id"))
        earlier = (own for own in self._known[subject, pk] if own.pk < entry.pk)
        return next((own.after or own.before or {} for own in earlier), {})


def _who(user_name: str, via: str) -> str:
    return user_name or ("Farfield" if via else "Someone")


def _nouns(subject: str) -> tuple[str, str]:
    if subject in _NOUNS:
        return _NOUNS[subject]
    model = apps.get_model("reports", subject)._meta
    return str(model.verbose_name), str(model.verbose_name_plural)


def _event(before: Mapping[str, Any], after: Mapping[str, Any]) -> str:
    """The verb for a change that has one of its own."""
    if before.get("is_active") != after.get("is_active"):
        return "reactivated" if after["is_active"] else "deactivated"
    return "published" if after.get("published_at") and not before.get("published_at") else ""


def _step(step: Mapping[str, Any]) -> str:
    deed = _STEPS[step["action"]]
    if step["own_work"]:
        deed += " as their own work, which the lab allowed"
    if step["warnings"]:
        deed += ", acknowledging " + ", ".join(f"“{own['title']}”" for own in step["warnings"])
    return f"{deed}: “{step['comment']}”" if step["comment"] else deed


def _details(subject: str, values: Mapping[str, Any]) -> str:
    rest = {column: own for column, own in values.items() if column not in _NAMING.get(subject, ())}
    if subject == "powerrow":
        named = ("radio", "mode", "frequency", "antenna")
        rest["cells"] = {key: text for key, text in values["cells"].items() if key not in named}
    given = [f"{label} “{text}”" for label, text in labelled(rest).items() if text]
    if values.get("is_active") is False:
        given.append("no sign-in")
    return f", with {', '.join(given)}" if given else ""


def _table_revision(revision: Mapping[str, Any]) -> str:
    return f"revision {revision.get('number', '?')} of “{revision.get('name', '')}”"


def _span(values: Mapping[str, Any]) -> str:
    low_mhz, high_mhz = values["low_mhz"], values["high_mhz"]
    return f"{low_mhz} MHz" if low_mhz == high_mhz else f"{low_mhz}-{high_mhz} MHz"


def _quoted(text: str) -> str:
    return f"“{text}”" if text else "blank"
