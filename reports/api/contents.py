"""What a report says of its own. Its text is part of the evaluation; its images are here."""

from base64 import b64decode
from typing import Any

from django.http import Http404, HttpResponse
from ninja import File, Form, Router, Schema, Status, UploadedFile
from ninja.pagination import paginate

from reports.api import saving
from reports.api.evaluations import ONE_EVALUATION, find_evaluation
from reports.api.guards import ANY_ROLES_TOKEN
from reports.api.paging import Paging
from reports.api.payloads import Payload, Text, Version
from reports.documents.images import media_type
from reports.forms.contents import CaptionForm, PhotographForm, SignatureForm
from reports.models import Photograph
from reports.web.requests import Request
from reports.workflow import images

router = Router(tags=["Photographs and signatures"])
_ALL = ONE_EVALUATION + "/photographs"
_ONE = _ALL + "/{int:number}"
_BINARY = {"schema": {"type": "string", "format": "binary"}}
_IMAGE: dict[str, Any] = {
    "responses": {200: {"content": dict.fromkeys(("image/png", "image/jpeg"), _BINARY)}}
}


class PhotographOut(Schema):
    id: int
    version: int
    caption: str
    sha256: str


class CaptionChange(Payload):
    version: Version
    caption: Text


def _find(evaluation_id: int, number: int) -> Photograph:
    return saving.find(find_evaluation(evaluation_id).photographs.all(), number)


@router.get(_ALL, response=list[PhotographOut])
@paginate(Paging)
def list_photographs(request: Request, evaluation_id: int) -> list[Photograph]:
    return list(find_evaluation(evaluation_id).photographs.defer("image"))


@router.post(_ALL, response={201: PhotographOut})
def add_photograph(
    request: Request, evaluation_id: int, caption: Form[str], file: File[UploadedFile]
) -> Status[Photograph]:
    """Sending the same image and caption again adds nothing."""
    new = Photograph(evaluation=find_evaluation(evaluation_id))
    form = saving.valid(PhotographForm({"caption": caption}, request.FILES, instance=new))
    form.store()
    return Status(201, form.instance)


@router.get(_ONE, response={200: None}, openapi_extra=_IMAGE)
def get_photograph(request: Request, evaluation_id: int, number: int) -> HttpResponse:
    """The image, as it is stored. `number` is its id."""
    image = bytes(_find(evaluation_id, number).image)
    return HttpResponse(image, media_type(image))


@router.patch(_ONE, response=PhotographOut)
def change_caption(
    request: Request, evaluation_id: int, number: int, body: CaptionChange
) -> Photograph:
    photograph = _find(evaluation_id, number)
    saving.valid(saving.filled(CaptionForm, photograph, body.sent())).store()
    return photograph


@router.delete(_ONE, response={204: None})
def remove_photograph(request: Request, evaluation_id: int, number: int) -> Status[None]:
    images.remove_photograph(_find(evaluation_id, number))
    return Status(204, None)


@router.get("/signature", response={200: None}, openapi_extra=_IMAGE)
def get_signature(request: Request) -> HttpResponse:
    """That of the token's owner. Nobody can read or set another's."""
    if not (png := images.signature_of(request.user.pk)):
        raise Http404("The token’s owner has no signature.")
    return HttpResponse(b64decode(png), "image/png")


@router.post("/signature", response={204: None}, auth=ANY_ROLES_TOKEN)
def set_signature(request: Request, file: File[UploadedFile]) -> Status[None]:
    form = saving.valid(SignatureForm({}, request.FILES))
    images.set_signature(request.user, form.cleaned_data["file"])
    return Status(204, None)


@router.delete("/signature", response={204: None}, auth=ANY_ROLES_TOKEN)
def remove_signature(request: Request) -> Status[None]:
    images.set_signature(request.user, None)
    return Status(204, None)
