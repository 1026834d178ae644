"""No report rests on a table that nobody has read, by any way round."""

import pytest
from django.db import InternalError, transaction

from reports.models import Lab, LimitDraft, LimitRevision
from reports.models.limits import LimitConfirmation
from reports.workflow.evaluations.copies import copy_evaluation
from reports.workflow.evaluations.snapshots import snapshot_of
from reports.workflow.refusals import Refused
from tests.limits.conftest import Tab
from tests.limits.standing import current, obstacles

EDITION = "ICNIRP Guidelines, 1998"


@pytest.fixture
def confirm(open_tab):
    def send(key, number=1, **changes):
        page = open_tab(f"/limits/{key}/{number}/confirm/")
        return page.send(**{"edition": EDITION, "compared": "on"} | changes)

    return send


def test_an_unconfirmed_table_says_so_and_is_issued_only_once_confirmed(
    make_evaluation, issue_evaluation, confirm, open_tab
):
    evaluation = make_evaluation(rules=("uk",))
    assert "Unconfirmed" in open_tab("/limits/uk/").text
    with pytest.raises(Refused, match="which is unconfirmed"):
        issue_evaluation(evaluation)
    page = confirm("uk").text
    assert (EDITION in page, "by Test Admin" in page, "Unconfirmed" in page) == (True, True, False)
    [used] = snapshot_of(issue_evaluation(evaluation)).rule_sets
    assert (used.unconfirmed, used.confirmed_against) == ("", EDITION)
    told = f"Test Admin confirmed revision 1 of “{used.name}” against “{EDITION}”."
    assert told in open_tab("/history/").text


@pytest.mark.parametrize("changes", [{"edition": " "}, {"compared": ""}, {"edition": "x" * 301}])
def test_it_needs_the_edition_and_the_admins_word(confirm, changes):
    assert list(confirm("uk", **changes).response.context["form"].errors) == list(changes)
    assert current("uk").unconfirmed


def test_a_confirmation_never_changes(confirm, open_tab):
    late = open_tab("/limits/uk/1/confirm/")
    confirm("uk")
    assert "has already confirmed" in late.send(edition="Another", compared="on").text
    for change in (lambda own: own.update(edition="Another"), lambda own: own.delete()):
        with pytest.raises(InternalError), transaction.atomic():
            change(LimitConfirmation.objects.all())
    assert current("uk").confirmed_against == EDITION


def test_an_older_table_is_issuable_either_way(evaluation, confirm, halve_fcc):
    assert obstacles(evaluation) == ""
    confirm("fcc")
    assert current("fcc").confirmed_against == EDITION
    halve_fcc()
    assert (current("fcc").unconfirmed, current("fcc").confirmed_against) == ("", "")


@pytest.mark.parametrize("is_confirmed", [False, True])
def test_a_new_revision_and_a_copy_each_need_their_own(confirm, open_tab, is_confirmed):
    if is_confirmed:
        confirm("uk")
    open_tab("/limits/new/?copy=uk").send(name="Copy", market="Atlantis").publish(unconfirmed="")
    open_tab("/limits/uk/draft/").publish(unconfirmed="")
    assert (current("uk").revision, current("copy").revision) == (2, 1)
    assert all(current(key).unconfirmed for key in ("uk", "copy"))


def test_confirming_a_later_revision_frees_no_evaluation_on_the_earlier(
    make_evaluation, confirm, open_tab, technician
):
    evaluation = make_evaluation(rules=("uk",))
    open_tab("/limits/uk/draft/").publish()
    assert "has been replaced" in open_tab("/limits/uk/1/confirm/").text
    confirm("uk", 2)
    for own in (evaluation, copy_evaluation(evaluation, prepared_by=technician)):
        assert "Move this evaluation to revision 2" in obstacles(own)


def test_a_confirmed_table_does_not_vouch_for_its_companion(make_evaluation, confirm, open_tab):
    tab = open_tab("/limits/new/?copy=eu-low-power")
    tab.send(name="UK low power", market=current("uk").market).publish()
    assert current("uk-low-power").fallback.key == "uk"
    confirm("uk-low-power")
    evaluation = make_evaluation(rules=("uk-low-power",))
    assert f"revision 1 of {current('uk').name}, which is unconfirmed" in obstacles(evaluation)
    confirm("uk")
    assert obstacles(evaluation) == ""


def test_retyping_the_figures_confirms_no_method(open_tab):
    open_tab("/limits/new/").send(
        name="Own", market="Canada", start=current("ised-sar-exemption").kind
    )
    assert LimitDraft.objects.get().unconfirmed


class TestSecondAdmin:
    @pytest.fixture(autouse=True)
    def required(self, lab):
        Lab.objects.update(second_admin_publishes=True)

    @pytest.fixture
    def second(self, make_person, client_of):
        client = client_of(make_person("admin", "second"))
        return lambda url="/limits/fcc/draft/": Tab(client, url)

    def test_only_an_admin_who_has_not_changed_the_draft_publishes_it(self, open_tab, second):
        own = open_tab().type("general-minutes", 5, "6").send(review="")
        assert "you have changed this draft" in own.text
        forced = second(own.url).fields | {"reason": "Mine."}
        own.client.post(own.url, forced)
        assert current("fcc").revision == 1
        second().publish()
        revision = LimitRevision.objects.get(table__key="fcc", number=2)
        assert (revision.drafted_by, str(revision.published_by)) == ("Test Admin", "Test Second")

    def test_a_change_by_the_second_does_not_free_the_first(self, open_tab, second):
        open_tab().type("general-minutes", 5, "6").send()
        second().type("general-minutes", 4, "6").send()
        for tab in (open_tab, second):
            assert "you have changed this draft" in tab().send(review="").text

    def test_a_copy_is_its_makers_work(self, open_tab):
        tab = open_tab("/limits/new/?copy=fcc").send(name="Copy", market="Atlantis")
        assert "you have changed this draft" in tab.send(review="").text

    def test_a_draft_of_unknown_authorship_must_be_saved_again(self, open_tab):
        open_tab().send()
        LimitDraft.objects.update(edited_by=None)
        assert "was not recorded" in open_tab("/limits/fcc/draft/publish/").text
