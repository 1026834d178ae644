"""A host's modules, and a module's hosts."""

from datetime import date
from typing import Any, Literal

from django.core.files.uploadedfile import SimpleUploadedFile
from django.db.models import QuerySet
from ninja import Field, Router, Schema, Status
from ninja.pagination import paginate

from reports.api import saving
from reports.api.errors import Invalid, faults_of
from reports.api.evaluations import ONE_EVALUATION, find_evaluation
from reports.api.paging import Paging
from reports.api.payloads import Number, Payload, Text, Version, Whole, decoded, example
from reports.exposure.names import same_name
from reports.exposure.results import Finding, Verdict
from reports.forms.modules import AddModuleForm, LaterReportForm, RestrictionsForm
from reports.models import ContainedModule, State
from reports.web.requests import Request
from reports.workflow.evaluations.snapshots import snapshot_of
from reports.workflow.hosts import adding, finding, revising
from reports.workflow.locks import lock
from reports.workflow.refusals import Refused
from reports.workflow.review.comparison import Change, compare

router = Router(tags=["Modules and hosts"])
_ALL = ONE_EVALUATION + "/modules"
_ONE = _ALL + "/{int:module_id}"


class ModuleOut(Schema):
    id: int
    name: str
    source_id: int | None = Field(description="Its evaluation; null for another lab's report.")
    number: str
    revision: int
    issued_on: date
    fcc_id: str
    ised_number: str
    radios: list[str] = Field(description="As the host names them.")
    restrictions: str
    later_revision: int | None = Field(description="That has replaced this one.")


class HostOut(Schema):
    evaluation_id: int
    number: str = Field(validation_alias="evaluation.number")
    revision: int = Field(validation_alias="evaluation.revision")
    state: State = Field(validation_alias="evaluation.state")
    module_id: int = Field(validation_alias="id")
    source_id: int = Field(description="The revision that it rests on.")
    is_behind: bool = Field(validation_alias="source.is_superseded")


class UpdateOut(Schema):
    revision: int
    verdict: Verdict
    findings: list[Finding]
    inputs: list[Change]
    results: list[Change]


class NewModule(Payload):
    source_id: Whole | None = Field(None, description="An issued evaluation. Or send the PDF.")
    pdf_base64: Text = ""
    name: Text = Field("", description="Goes before its radios' names. The model, if not sent.")
    antennas: Literal["host", "module"] = Field("host", description="host, if not sent.")
    transmits: Literal["together", "apart"] = Field(
        "together", description="With the host's other radios. together, if not sent."
    )
    distance_cm: Number = ""


class ModuleChange(Payload):
    version: Version = Field(description="The evaluation's, as you last saw it.")
    restrictions: Text = ""
    pdf_base64: Text = Field("", description="A later revision of another lab's report.")
    revision: Whole = Field(1, description="Updates the host to this, its `later_revision`.")
    antennas: Literal["host"] = Field("host", description="Names one in each row that has none.")


@router.get(_ALL, response=list[ModuleOut])
@paginate(Paging)
def list_modules(request: Request, evaluation_id: int) -> list[dict[str, Any]]:
    return list(map(_shown, find_evaluation(evaluation_id).modules.all()))


@router.post(
    _ALL, response={201: ModuleOut, 200: ModuleOut}, openapi_extra=example({"source_id": 2})
)
def add_module(request: Request, evaluation_id: int, body: NewModule) -> Status[dict[str, Any]]:
    """If the host has that report under that name already, it is returned instead, with 200."""
    host = lock(find_evaluation(evaluation_id))
    form = _valid(AddModuleForm(body.model_dump(), _files(body.pdf_base64)))
    module = form.found.extract.module
    name = form.cleaned_data["name"] or adding.usual_name(module)
    for link in host.modules.all():
        if same_name(link.name, name) and link.as_reported == module:
            return Status(200, _shown(link))
    return Status(201, _shown(form.store(host)))


@router.patch(_ONE, response=ModuleOut, openapi_extra=example({"version": 2, "revision": 2}))
def change_module(
    request: Request, evaluation_id: int, module_id: int, body: ModuleChange
) -> dict[str, Any]:
    link, sent = _find(evaluation_id, module_id), body.sent()
    typed = _valid(RestrictionsForm({"restrictions": link.restrictions} | sent)).cleaned_data
    adding.restrict(link, typed["version"], typed["restrictions"])
    if "pdf_base64" in sent:
        found = _valid(LaterReportForm({}, _files(body.pdf_base64))).cleaned_data["pdf"]
        revising.offer_revision(link, found)
    if "revision" in sent:
        revising.take_revision(link, body.revision)
    if "antennas" in sent:
        adding.name_antennas(_find(evaluation_id, module_id))
    return _shown(_find(evaluation_id, module_id))


@router.delete(_ONE, response={204: None})
def remove_module(request: Request, evaluation_id: int, module_id: int) -> None:
    """With its rows, and its part in every group."""
    adding.remove_module(_find(evaluation_id, module_id))


@router.get(_ONE + "/update", response=UpdateOut)
def get_update(request: Request, evaluation_id: int, module_id: int) -> dict[str, Any]:
    """What the latest revision of the module's report would change in this host."""
    link = _find(evaluation_id, module_id)
    if (later := finding.later_report(link)) is None:
        raise Refused(f"{link.report} has not been revised.")
    revised = revising.as_revised(link, later, now := snapshot_of(link.evaluation))
    changes = compare(now, revised)
    return {
        "revision": later.extract.module.revision,
        "verdict": revised.result.verdict,
        "findings": revised.result.findings,
        "inputs": changes.inputs,
        "results": changes.results,
    }


@router.get(ONE_EVALUATION + "/hosts", response=list[HostOut])
@paginate(Paging)
def list_hosts(request: Request, evaluation_id: int) -> QuerySet[ContainedModule]:
    """Those that rest on any revision of this report."""
    return finding.hosts_of(find_evaluation(evaluation_id))


def _find(evaluation_id: int, module_id: int) -> ContainedModule:
    return saving.find(find_evaluation(evaluation_id).modules.all(), module_id)


def _shown(link: ContainedModule) -> dict[str, Any]:
    module, later = link.in_host(), finding.later_report(link)
    facts = {name: getattr(module, name, None) for name in ModuleOut.model_fields}
    revision = later and later.extract.module.revision
    return facts | {"id": link.pk, "source_id": link.source_id, "later_revision": revision}


def _files(pdf_base64: str) -> Any:
    pdf = decoded(pdf_base64, "pdf_base64")
    return {"pdf": SimpleUploadedFile("report.pdf", pdf)} if pdf else {}


def _valid(form: Any) -> Any:
    if not form.is_valid():
        raise Invalid(
            (field.replace("pdf", "pdf_base64"), cause) for field, cause in faults_of(form)
        )
    return form
