"""A lab with one of each kind of record. test_releases.py looks for these in every release."""

from datetime import date
from io import BytesIO

from PIL import Image

from reports.models import Evaluation, IssuedReport, Lab, LimitTable, Role, User
from reports.workflow.accounts.setup import set_up
from reports.workflow.accounts.tokens import create_token
from reports.workflow.actors import acting_as
from reports.workflow.limits import drafts as limit_drafts
from reports.workflow.limits import publishing as limit_publishing
from reports.workflow.review import steps as review
from reports.workflow.review.issuing import issue
from reports.workflow.review.revisions import revise
from reports.workflow.rows.storing import add_rows
from tests.evidence.importing import DOUBTFUL, import_table
from tests.fixtures_lab import PASSWORD, ROW
from tests.fixtures_review import approval_of, fresh


def fill():
    """Returns the issued report."""
    admin = User(username="admin", name="Test Admin")
    admin.set_password(PASSWORD)
    set_up(admin, "Example Test Lab 實驗室", with_examples=True)
    first, second, third, *_ = Evaluation.objects.order_by("number")
    with acting_as(admin, "form"):
        reviewer = User.objects.create(
            username="reviewer", name="Test Reviewer", role=Role.REVIEWER
        )
        logo = BytesIO()
        Image.new("RGB", (120, 40), "navy").save(logo, "PNG")
        Lab.objects.update(logo_png=logo.getvalue(), address="2 Example Park")
        create_token(admin, "Bench 1")
        for evaluation in (first, second, third):
            review.submit(evaluation, admin)
    with acting_as(reviewer, "form"):
        issue(second, reviewer, **approval_of(second))
        review.return_with_comment(third, reviewer, "Check the gain.")
    with acting_as(admin, "form"):
        revise(second, admin, "A second antenna maker.")
        add_rows(fresh(third), [ROW | {"power": "to be measured"}])
        _add_market(admin)
    _add_later_kinds(admin, reviewer)
    return IssuedReport.objects.get(evaluation=second)


def _add_later_kinds(admin, reviewer):
    """What 1.0.0 did not have."""
    sheet, earbud, module = (Evaluation.objects.get(number=f"EXAMPLE-{n}") for n in (5, 6, 8))
    import_table(sheet, admin, DOUBTFUL)
    for evaluation in (earbud, module):
        with acting_as(admin, "form"):
            review.submit(evaluation, admin)
        with acting_as(reviewer, "form"):
            issue(evaluation, reviewer, **approval_of(evaluation))


def _add_market(admin):
    original = limit_drafts.latest_revision(LimitTable.objects.get(key="fcc"))
    table = limit_drafts.add_table("example", "Example limits", "Example market", original)
    questions = limit_publishing.preview_of(limit_drafts.draft_of(table)).questions
    record = {"citation": "Rule 7", "effective_on": date(2026, 1, 1), "reason": "A new market."}
    limit_publishing.publish(table, table.version, admin, confirmed=questions, **record)
