"""Puts what was sent through the pages' own forms."""

from typing import Any, TypeVar

from django.db.models import Model, QuerySet
from django.forms import BaseForm
from django.http import Http404

from reports.api.errors import Invalid, faults_of
from reports.forms.versioned import VersionedForm
from reports.models import User
from reports.workflow.locks import lock

Stored = TypeVar("Stored", bound=Model)
Form = TypeVar("Form", bound=BaseForm)
Versioned = TypeVar("Versioned", bound=VersionedForm)


def find(records: QuerySet[Stored], pk: object) -> Stored:
    if record := records.filter(pk=pk).first():
        return record
    raise Http404(f"There is no {records.model._meta.verbose_name} with the id {pk} here.")


def filled(form_class: type[Versioned], instance: Model, sent: dict[str, Any]) -> Versioned:
    """The form as if opened on `instance`, with only the fields that were sent typed over."""
    shown = {field.name: field.value() for field in form_class(instance=instance)}
    return form_class(shown | sent, instance=instance)


def valid(form: Form, prefix: str = "") -> Form:
    if not form.is_valid():
        raise Invalid(faults_of(form, prefix))
    return form


def typed_values(form: VersionedForm) -> dict[str, Any]:
    return {name: getattr(form.instance, name) for name in form.model_fields}


def wait_for_earlier_try(user: User) -> None:
    """A retry after a timeout may overlap its first try, whose record it must then find."""
    lock(user)
