from django.db.models import QuerySet
from ninja import Router, Schema, Status
from ninja.pagination import paginate

from reports.api import saving
from reports.api.paging import Paging
from reports.api.payloads import Payload, Text, Version, example
from reports.forms.devices import DeviceForm
from reports.models import Device
from reports.web.requests import Request
from reports.web.search import DEVICE_FIELDS, searched

router = Router(tags=["Devices"])
_EXAMPLE = {"applicant": "Example Networks Ltd", "product": "Access point", "model_names": "AP-1"}


class DeviceOut(Schema):
    id: int
    version: int
    applicant: str
    applicant_address: str
    product: str
    brand: str
    model_names: str
    fcc_id: str
    ised_number: str
    manufacturer: str
    manufacturer_address: str
    model_differences: str
    hvin: str
    pmn: str
    fvin: str
    language: str


class _DeviceFields(Payload):
    applicant: Text = ""
    applicant_address: Text = ""
    product: Text = ""
    brand: Text = ""
    model_names: Text = ""
    fcc_id: Text = ""
    ised_number: Text = ""
    manufacturer: Text = ""
    manufacturer_address: Text = ""
    model_differences: Text = ""
    hvin: Text = ""
    pmn: Text = ""
    fvin: Text = ""
    language: Text = ""


class NewDevice(_DeviceFields):
    applicant: Text
    product: Text


class DeviceChange(_DeviceFields):
    version: Version


def find_device(device_id: int) -> Device:
    return saving.find(Device.objects.all(), device_id)


@router.get("/devices", response=list[DeviceOut])
@paginate(Paging)
def list_devices(request: Request, q: str = "") -> QuerySet[Device]:
    """`q` searches as the list of devices does."""
    return searched(request, Device.objects.order_by("id"), DEVICE_FIELDS)


@router.post("/devices", response={201: DeviceOut, 200: DeviceOut}, openapi_extra=example(_EXAMPLE))
def create_device(request: Request, body: NewDevice) -> Status[Device]:
    """A device that is the same in every field is returned instead, with 200."""
    saving.wait_for_earlier_try(request.user)
    form = saving.valid(saving.filled(DeviceForm, Device(), body.sent()))
    if same := Device.objects.filter(**saving.typed_values(form)).first():
        return Status(200, same)
    form.store()
    return Status(201, form.instance)


@router.get("/devices/{int:device_id}", response=DeviceOut)
def get_device(request: Request, device_id: int) -> Device:
    return find_device(device_id)


@router.patch(
    "/devices/{int:device_id}",
    response=DeviceOut,
    openapi_extra=example({"version": 1, "brand": "Example"}),
)
def change_device(request: Request, device_id: int, body: DeviceChange) -> Device:
    device = find_device(device_id)
    saving.valid(saving.filled(DeviceForm, device, body.sent())).store()
    return device
