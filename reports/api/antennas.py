from typing import Annotated, Any

from django.db.models import QuerySet
from ninja import Router, Schema, Status
from ninja.pagination import paginate
from pydantic import Field

from reports.api import saving
from reports.api.devices import find_device
from reports.api.errors import Invalid, faults_of
from reports.api.paging import Paging
from reports.api.payloads import Digits, Number, Payload, Text, Version, example
from reports.forms.devices import AntennaForm, GainFormSet
from reports.models import Antenna, AntennaGain
from reports.web.requests import Request
from reports.workflow.locks import lock

router = Router(tags=["Antennas"])
_ALL = "/devices/{int:device_id}/antennas"
_ONE = _ALL + "/{int:antenna_id}"
_EXAMPLE = {"name": "Dipole", "gains": [{"frequency_mhz": "2400-2500", "gain_dbi": 2.1}]}


class GainOut(Schema):
    frequency_mhz: str
    gain_dbi: Digits

    @staticmethod
    def resolve_frequency_mhz(gain: AntennaGain) -> str:
        return str(gain.span)


class AntennaOut(Schema):
    id: int
    version: int
    name: str
    kind: str
    maker: str
    antenna_set: str
    cable_loss_db: Digits
    gains: list[GainOut]


class Gain(Payload):
    frequency_mhz: Number = Field(description="One frequency, or a range such as 2400-2500.")
    gain_dbi: Number


_Gains = Annotated[list[Gain], Field(max_length=GainFormSet.max_num)]


class _AntennaFields(Payload):
    name: Text = ""
    kind: Text = ""
    maker: Text = ""
    antenna_set: Text = ""
    cable_loss_db: Number = ""
    gains: _Gains = []


class NewAntenna(_AntennaFields):
    name: Text
    gains: _Gains


class AntennaChange(_AntennaFields):
    version: Version


@router.get(_ALL, response=list[AntennaOut])
@paginate(Paging)
def list_antennas(request: Request, device_id: int) -> QuerySet[Antenna]:
    return find_device(device_id).antennas.prefetch_related("gains")


@router.post(_ALL, response={201: AntennaOut, 200: AntennaOut}, openapi_extra=example(_EXAMPLE))
def create_antenna(request: Request, device_id: int, body: NewAntenna) -> Status[Antenna]:
    """An antenna that is the same in every field is returned instead, with 200."""
    device = lock(find_device(device_id))
    form = _valid_form(Antenna(device=device), body.sent())
    same = device.antennas.filter(**saving.typed_values(form)).first()
    stored_gains = same.gains.values_list("low_mhz", "high_mhz", "gain_dbi") if same else ()
    if same and sorted(stored_gains) == sorted(form.gains.lines()):
        return Status(200, same)
    form.store()
    return Status(201, form.instance)


@router.get(_ONE, response=AntennaOut)
def get_antenna(request: Request, device_id: int, antenna_id: int) -> Antenna:
    return _find(device_id, antenna_id)


@router.patch(_ONE, response=AntennaOut, openapi_extra=example({"version": 1, "kind": "PIFA"}))
def change_antenna(
    request: Request, device_id: int, antenna_id: int, body: AntennaChange
) -> Antenna:
    """`gains`, if sent, replaces all of the antenna's gains."""
    antenna = _find(device_id, antenna_id)
    gains = AntennaOut.from_orm(antenna).model_dump()["gains"]
    _valid_form(antenna, {"gains": gains} | body.sent()).store()
    return antenna


def _find(device_id: int, antenna_id: int) -> Antenna:
    return saving.find(find_device(device_id).antennas.all(), antenna_id)


def _valid_form(antenna: Antenna, sent: dict[str, Any]) -> AntennaForm:
    typed = sent | {"gains-TOTAL_FORMS": len(sent["gains"])}
    for index, gain in enumerate(sent["gains"]):
        typed[f"gains-{index}-frequency"] = gain["frequency_mhz"]
        typed[f"gains-{index}-gain"] = gain["gain_dbi"]
    form = saving.filled(AntennaForm, antenna, typed)
    if form.is_valid():
        return form
    faults = [*faults_of(form), *(("gains", cause) for cause in form.gains.non_form_errors())]
    for index, line in enumerate(form.gains):
        for name, field in (("frequency", "frequency_mhz"), ("gain", "gain_dbi")):
            faults += [(f"gains[{index}].{field}", cause) for cause in line.errors.get(name, ())]
    raise Invalid(faults)
