from django.db.models import QuerySet
from ninja import Router, Schema, Status
from ninja.pagination import paginate

from reports.api import saving
from reports.api.devices import find_device
from reports.api.paging import Paging
from reports.api.payloads import Payload, Text, example
from reports.exposure.names import same_name
from reports.forms.devices import RadioForm
from reports.models import Radio
from reports.web.requests import Request
from reports.workflow.locks import lock

router = Router(tags=["Radios"])
_ALL = "/devices/{int:device_id}/radios"


class RadioOut(Schema):
    id: int
    version: int
    name: str


class NewRadio(Payload):
    name: Text


@router.get(_ALL, response=list[RadioOut])
@paginate(Paging)
def list_radios(request: Request, device_id: int) -> QuerySet[Radio]:
    return find_device(device_id).radios.all()


@router.post(_ALL, response={201: RadioOut, 200: RadioOut}, openapi_extra=example({"name": "WLAN"}))
def create_radio(request: Request, device_id: int, body: NewRadio) -> Status[Radio]:
    """A radio of the same name is returned instead, with 200."""
    device = lock(find_device(device_id))
    form = saving.valid(saving.filled(RadioForm, Radio(device=device), body.sent()))
    for radio in device.radios.all():
        if same_name(radio.name, form.instance.name):
            return Status(200, radio)
    form.store()
    return Status(201, form.instance)
