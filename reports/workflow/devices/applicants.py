"""What the lab knows already of a new device and its applicant."""

from django.db.models import Q, QuerySet

from reports.models import Device

_MOST_OFFERED = 500


def known_applicants() -> QuerySet[Device]:
    """The latest device of each of the latest applicants."""
    latest = Device.objects.order_by("applicant", "-id").distinct("applicant").values("pk")
    return Device.objects.filter(pk__in=latest).order_by("-id")[:_MOST_OFFERED]


def latest_of(applicant: str) -> Device | None:
    return Device.objects.filter(applicant__iexact=applicant).order_by("id").last()


def twin_of(new: Device) -> Device | None:
    """A stored device that seems to be this one, and whose antennas a new one would lack."""
    alike = Q(
        applicant__iexact=new.applicant,
        product__iexact=new.product,
        model_names__iexact=new.model_names,
    )
    for name in ("fcc_id", "ised_number"):
        if identifier := getattr(new, name):
            alike |= Q(**{f"{name}__iexact": identifier})
    return Device.objects.filter(alike).order_by("id").last()
