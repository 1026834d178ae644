"""Markets and use, and what follows from them: rule sets, distances and the body part."""

from collections.abc import Iterator
from dataclasses import asdict
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.html import format_html

from reports.display import as_decimal
from reports.exposure.inputs import BODY_PART_NAMES, MAX_DISTANCE_CM, MIN_DISTANCE_CM
from reports.forms.fields import QuantityField
from reports.forms.versioned import VersionedForm
from reports.models import LimitRevision
from reports.models.evaluations import Use
from reports.tables.quantities import Quantity
from reports.workflow.evaluations.procedures import PLACEMENTS, Catalogue, fits, use_at

DISTANCE = Quantity(
    "distance",
    MIN_DISTANCE_CM,
    MAX_DISTANCE_CM,
    {"cm": float, "mm": lambda mm: mm / 10, "m": lambda metres: metres * 100},
)


class MarketsForm(VersionedForm):
    """The base of a form on an evaluation; show it with reports/evaluations/markets.html.

    A change of markets or use sets whatever the user left alone. The data's `stated` names fields
    that stand as sent, even if unchanged: the page's script has set them, or a caller has.
    """

    markets = forms.MultipleChoiceField(
        label="Where is it sold?", widget=forms.CheckboxSelectMultiple, required=False
    )
    use = forms.ChoiceField(
        label="How is it used?",
        choices=Use.choices,
        widget=forms.RadioSelect,
        required=False,
        help_text="If in several ways, choose the first that applies.",
    )
    rules = forms.MultipleChoiceField(
        label="Rule sets", widget=forms.CheckboxSelectMultiple, required=False
    )
    distance_cm = QuantityField(
        DISTANCE,
        label="Separation distance (cm)",
        required=False,
        help_text="From the antennas to people. A row may have its own.",
    )
    body_part = forms.ChoiceField(choices=list(BODY_PART_NAMES.items()), required=False)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.catalogue = catalogue = Catalogue(self.instance)
        tables, offered = catalogue.tables, catalogue.markets
        self.fields["markets"].choices = [(own, own) for own in offered]  # type: ignore[attr-defined]
        self.fields["rules"].choices = [  # type: ignore[attr-defined]
            (key, _describe(tables[key]))
            for market in catalogue.markets_of(tables)
            for key in tables
            if tables[key].market == market
        ]
        rules = catalogue.pinned if self.instance.pk else ["fcc"]
        markets = [own for own in catalogue.markets_of(rules) if own in offered]
        self.initial.update(rules=rules, markets=markets)
        # Named after each market's first table, since a market's own name may be any text.
        names = {own.market: f"distance_for_{key}" for key, own in reversed(tables.items())}
        self.distance_names = {own: names[own] for own in catalogue.markets_of(tables)}
        for market, name in self.distance_names.items():
            label = f"Distance for {market} (cm)"
            self.fields[name] = QuantityField(DISTANCE, label=label, required=False)
            if (stored := self.instance.market_distances_cm.get(market)) is not None:
                self.initial[name] = as_decimal(stored)

    def market_distances(self) -> list[tuple[str, forms.BoundField]]:
        return [(market, self[name]) for market, name in self.distance_names.items()]

    def for_script(self) -> dict[str, Any]:
        catalogue = self.catalogue
        return {
            "marketOf": {key: own.market for key, own in catalogue.tables.items()},
            "uses": {
                use: asdict(placement)
                | {"choices": [asdict(catalogue.choose(own, use)) for own in catalogue.markets]}
                for use, placement in PLACEMENTS.items()
            },
        }

    def reasons(self) -> Iterator[str]:
        """Once valid: why, for each market whose rule sets are the ones that its use picks."""
        keys, catalogue = self.cleaned_data["rules"], self.catalogue
        for market in catalogue.markets_of(keys):
            if market in catalogue.markets:
                choice = catalogue.choose(market, self._use())
                if {*choice.rules} == {k for k in keys if catalogue.tables[k].market == market}:
                    yield choice.reason

    def clean(self) -> None:
        self._place()
        if self.errors.keys().isdisjoint(("markets", "use", "rules", "distance_cm", "body_part")):
            self._pick_rules()
        if "rules" in self.cleaned_data and "use" in self.cleaned_data:
            self.instance.market_distances_cm = dict(self._distances())

    def _is_stated(self, name: str) -> bool:
        is_sent = name in self.changed_data or name in str(self.data.get("stated", "")).split()
        return is_sent and bool(self.cleaned_data.get(name))

    def _use(self) -> str:
        data = self.cleaned_data
        return str(data["use"] or use_at(data["distance_cm"], data["body_part"]))

    def _place(self) -> None:
        data, use = self.cleaned_data, self.cleaned_data.get("use", "")
        follows = use and "use" in self.changed_data
        if follows and not self._is_stated("body_part"):
            data["body_part"] = PLACEMENTS[use].body_part
        data["body_part"] = data.get("body_part") or self.instance.body_part
        if use == Use.WORN and data["body_part"] == "limb":
            self.add_error("body_part", "A product on the head or body is not judged as on a limb.")
        if "distance_cm" in self.errors:
            return
        is_usable = data["distance_cm"] and fits(use, data["distance_cm"])
        if follows and not is_usable and not self._is_stated("distance_cm"):
            data["distance_cm"] = PLACEMENTS[use].distance_cm
        if data["distance_cm"] is None:
            self.add_error("distance_cm", "This field is required.")
        else:
            self._check_fit("distance_cm", data["distance_cm"])

    def _check_fit(self, name: str, distance_cm: Decimal) -> None:
        if not fits(use := self.cleaned_data.get("use", ""), distance_cm):
            side = "20 cm or more" if use == Use.FAR else "under 20 cm"
            cure = f"Give a distance of {side}, or change the use."
            self.add_error(name, f"This contradicts the use, “{Use(use).label}”. {cure}")

    def _pick_rules(self) -> None:
        data, catalogue = self.cleaned_data, self.catalogue
        keys, markets = data["rules"], data["markets"]
        is_new_use = data["use"] and "use" in self.changed_data
        is_afresh = is_new_use or (self._is_stated("markets") and not self.instance.pk)
        if not self._is_stated("rules"):
            if not markets and is_new_use:
                markets = [own for own in catalogue.markets_of(keys) if own in catalogue.markets]
            if markets:
                # Another market's tick leaves alone what was chosen for those that stay.
                dropped = {*catalogue.markets} - {*([] if is_afresh else markets)}
                keys = [key for key in keys if catalogue.tables[key].market not in dropped]
                for market in [own for own in markets if own not in catalogue.markets_of(keys)]:
                    keys += catalogue.choose(market, self._use()).rules
                data["rules"] = keys
        missing = [own for own in markets if own not in catalogue.markets_of(keys)]
        if not keys:
            self.add_error("rules", "Choose a market, or at least one rule set.")
        elif missing and self._is_stated("markets"):
            self.add_error("rules", f"None of these is for {missing[0]}, where it is sold.")

    def _distances(self) -> Iterator[tuple[str, float]]:
        """One that was left alone goes with its market, or with the use that it was given for."""
        markets = self.catalogue.markets_of(self.cleaned_data["rules"])
        for market, name in self.distance_names.items():
            distance_cm = self.cleaned_data.get(name)
            if distance_cm is None:
                continue
            if market in markets and fits(self.cleaned_data["use"], distance_cm):
                yield market, float(distance_cm)
            elif self._is_stated(name) and market not in markets:
                self.add_error(name, f"No rule set is chosen for {market}.")
            elif self._is_stated(name):
                self._check_fit(name, distance_cm)


def _describe(revision: LimitRevision) -> str:
    superseded = ", superseded" if revision.superseded_by else ""
    html = '{} <span class="small text-body-secondary">{}{}</span>'
    return format_html(html, revision.name, revision.citation, superseded)
