"""What was issued: its stored files, what a revision changed, and whether a PDF is one of ours."""

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render

from reports.forms.review import VerifyForm
from reports.views.access import EVERYONE, FORM, REVIEWERS, access, posted
from reports.views.evaluations import load_evaluation
from reports.views.listing import page_of
from reports.web.files import file_response
from reports.web.requests import Request
from reports.workflow.documents import DocumentFile, file_stem
from reports.workflow.evaluations.snapshots import snapshot_of
from reports.workflow.review import records
from reports.workflow.review.comparison import compare
from reports.workflow.review.integrity import check_issued


@access(REVIEWERS)
def issued_snapshot(request: Request, pk: int) -> HttpResponse:
    evaluation = get_object_or_404(records.RECORDS, evaluation=pk).evaluation
    name = f"{file_stem(evaluation)}.json"
    return file_response(DocumentFile(name, "application/json", records.issued_json(evaluation)))


@access(EVERYONE)
def changes(request: Request, pk: int) -> HttpResponse:
    evaluation = load_evaluation(pk)
    if not evaluation.replaces:
        raise Http404
    comparison = compare(snapshot_of(evaluation.replaces), snapshot_of(evaluation))
    page = page_of(request, comparison.inputs + comparison.results, 200)
    context = {"evaluation": evaluation, "tab": "review", "page": page}
    return render(request, "reports/review/all_changes.html", context)


@access(EVERYONE, FORM)
def verify(request: Request) -> HttpResponse:
    form = VerifyForm(posted(request), request.FILES or None)
    if not form.is_valid():
        return render(request, "reports/review/verify.html", {"form": form})
    file = form.cleaned_data["file"]
    found = records.recognise(file)
    context = {
        "form": VerifyForm(),
        "name": file.name,
        "found": found,
        "check": found.report and found.is_genuine and check_issued(found.report.evaluation),
        "latest": found.report and records.latest_issued(found.report.evaluation),
    }
    return render(request, "reports/review/verify.html", context)
