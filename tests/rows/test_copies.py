import pytest
from django.urls import reverse

from reports.models import Device, Evaluation, State
from reports.workflow.evaluations.snapshots import snapshot_of

VARIANT = {"target": "variant", "number": "V-1", "product": "Variant", "fcc_id": "EXAMPLE-V1"}


@pytest.fixture
def copy(client_of, admin):
    def copy(source, **typed):
        url = reverse("copy-evaluation", args=[source.pk])
        return client_of(admin).post(url, VARIANT | typed)

    return copy


def test_a_variant_has_its_own_antennas_and_the_same_results(copy, examples, admin):
    source = examples[1]
    response = copy(source)
    made = Evaluation.objects.get(number="V-1")
    assert response.url == reverse("rows", args=[made.pk])
    assert (made.device.fcc_id, made.prepared_by, made.tested_on) == ("EXAMPLE-V1", admin, None)
    assert made.device.antennas.count() == source.device.antennas.count() == 2
    sums = snapshot_of(made).result.assessments[0].simultaneous
    assert [round(group.sum_of_ratios, 4) for group in sums] == [0.5964, 0.4819]


def test_an_issued_report_is_copied_as_a_draft_of_the_same_device(copy, issued):
    copy(issued, target="same", product="")
    made = Evaluation.objects.get(number="V-1")
    assert (made.device, made.state, made.rows.count()) == (issued.device, State.DRAFT, 1)


@pytest.mark.parametrize("typed", [{"number": "r-1"}, {"product": ""}, {"target": "other"}])
def test_a_refused_copy_names_the_field_and_makes_nothing(copy, evaluation, typed):
    response = copy(evaluation, **typed)
    assert response.context["form"].errors.keys() == typed.keys()
    assert 'value="EXAMPLE-V1"' in response.text
    assert Device.objects.count() == Evaluation.objects.count() == 1
