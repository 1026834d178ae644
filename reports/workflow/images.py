"""A report's photographs, and people's signatures."""

from base64 import b64encode
from functools import lru_cache
from hashlib import sha256

from django.db import transaction

from reports.documents import snapshot
from reports.models import Evaluation, Photograph, Signature, User
from reports.workflow.locks import lock, lock_draft, save_if_current
from reports.workflow.refusals import Refused

MAX_PHOTOGRAPHS = 12


@transaction.atomic
def add_photograph(evaluation: Evaluation, caption: str, image: bytes) -> Photograph:
    """One that it has already, with this caption, is not added twice."""
    current, digest = lock_draft(evaluation), sha256(image).hexdigest()
    if same := current.photographs.filter(caption=caption, sha256=digest).first():
        return same
    if current.photographs.count() >= MAX_PHOTOGRAPHS:
        raise Refused(f"A report has at most {MAX_PHOTOGRAPHS} photographs.")
    current.save(update_fields=["updated_at"])
    return current.photographs.create(caption=caption, image=image, sha256=digest)


@transaction.atomic
def save_caption(photograph: Photograph, version: int | None) -> None:
    lock_draft(photograph.evaluation).save(update_fields=["updated_at"])
    save_if_current(photograph, version, ["caption"])


@transaction.atomic
def remove_photograph(photograph: Photograph) -> None:
    lock_draft(photograph.evaluation).save(update_fields=["updated_at"])
    lock(photograph).delete()


def copy_photographs(original: Evaluation, copy: Evaluation) -> None:
    for own in original.photographs.all():
        copy.photographs.create(caption=own.caption, image=own.image, sha256=own.sha256)


def photographs_of(evaluation: Evaluation) -> tuple[snapshot.Photograph, ...]:
    stored = evaluation.photographs.values_list("caption", "pk", "sha256")
    try:
        return tuple(snapshot.Photograph(own[0], _in_base64(*own[1:])) for own in stored)
    except Photograph.DoesNotExist:  # removed meanwhile
        return photographs_of(evaluation)


@lru_cache(maxsize=2 * MAX_PHOTOGRAPHS)
def _in_base64(pk: int, digest: str) -> str:
    """Every edit of a power row takes a snapshot, and must not wait for megabytes."""
    image = Photograph.objects.values_list("image", flat=True).get(pk=pk, sha256=digest)
    return b64encode(image).decode()


def set_signature(owner: User, png: bytes | None) -> None:
    """None removes it. Issued reports keep the one that they have."""
    if png is None:
        Signature.objects.filter(user=owner).delete()
    else:
        values = {"image": png, "sha256": sha256(png).hexdigest()}
        Signature.objects.update_or_create(user=owner, defaults=values)


def signature_of(user_id: int) -> str:
    """In base64, or blank."""
    image = Signature.objects.filter(user=user_id).values_list("image", flat=True).first()
    return b64encode(image or b"").decode()
