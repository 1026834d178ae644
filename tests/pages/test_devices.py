import pytest
from django.urls import reverse

from reports.models import Antenna, Device, Evaluation, Radio, State
from reports.workflow.evaluations.snapshots import snapshot_of
from reports.workflow.evaluations.verdicts import verdict_of

ON_PANEL = {"radio": "WLAN", "frequency": "2412", "power": "23.71", "antenna": "Panel"}


@pytest.fixture
def save_antenna(web, device):
    def save(*gains, antenna=None, **fields):
        form = {"name": "Panel", "gains-TOTAL_FORMS": len(gains) + 1, "gains-INITIAL_FORMS": 0}
        for number, (frequency, gain) in enumerate(gains):
            form |= {f"gains-{number}-frequency": frequency, f"gains-{number}-gain": gain}
        if antenna is None:
            return web.post(reverse("new-antenna", args=[device.pk]), form | fields)
        form["version"] = antenna.version
        return web.post(reverse("edit-antenna", args=[device.pk, antenna.pk]), form | fields)

    return save


def test_a_stale_form_overwrites_nothing_and_can_be_sent_again(web, device):
    url = reverse("edit-device", args=[device.pk])
    form = {"applicant": "Example", "version": 1}
    web.post(url, form | {"product": "Theirs"})
    page = web.post(url, form | {"product": "Mine"})
    assert Device.objects.get().product == "Theirs"
    assert page.context["form"].differences == [("Product", "Theirs", "Mine")]
    assert 'value="Mine"' in page.text
    web.post(url, page.context["form"].data.dict())
    assert Device.objects.get().product == "Mine"


def test_a_form_without_its_version_overwrites_nothing(web, device):
    web.post(reverse("edit-device", args=[device.pk]), {"applicant": "A", "product": "B"})
    assert Device.objects.get().product == "Access point"


@pytest.mark.parametrize(
    ("typed", "stored"), [("5.40", "5.40"), ("5,40", "5.40"), ("−1.5", "-1.5"), ("3 dBd", "5.15")]
)
def test_a_gain_keeps_its_digits(save_antenna, typed, stored):
    save_antenna(("2.4-2.4835 GHz", typed))
    assert str(Antenna.objects.get().gains.get()) == f"{stored} dBi at 2400-2483.5 MHz"


@pytest.mark.parametrize(
    ("gains", "fields", "message"),
    [
        ([("2400-2500", "three")], {}, "“three” is not a number"),
        ([("2400-2500", "NaN")], {}, "“NaN” is not a number"),
        ([("2400-2500", "1e999")], {}, "is not a possible gain"),
        ([("2400-2500", "")], {}, "This field is required"),
        ([("2500-2400", "3")], {}, "from the lower frequency to the higher"),
        ([], {}, "at least one frequency range"),
        ([("2400", "3")], {"cable_loss_db": "-1"}, "is not a possible loss"),
        ([("2400", "3")], {"name": "n/a"}, "means blank"),
    ],
)
def test_a_bad_antenna_is_explained_and_not_stored(save_antenna, gains, fields, message):
    page = save_antenna(*gains, maker="Kept", **fields)
    assert message in page.text
    assert 'value="Kept"' in page.text
    assert not Antenna.objects.exists()


def test_two_antennas_cannot_share_a_name(save_antenna):
    save_antenna(("2400", "3"))
    assert "already has the antenna" in save_antenna(("2400", "3"), name="PANEL").text


def test_a_change_of_gain_reaches_results_and_lists(save_antenna, make_evaluation):
    save_antenna(("2400-2500", "11"), ("5150-5850", "2"))
    pk = make_evaluation([ON_PANEL]).pk
    assert verdict_of(Evaluation.objects.get(pk=pk)) == "complies"
    save_antenna(("2400-2500", "14"), antenna=Antenna.objects.get())  # 37.71 dBm, over 37.01
    assert verdict_of(Evaluation.objects.get(pk=pk)) == "exceeds"
    assert Antenna.objects.get().gains.count() == 1


def test_a_frequency_that_no_gain_covers_is_named(web, save_antenna, make_evaluation):
    save_antenna(("5150-5850", "2"))
    page = web.get(make_evaluation([ON_PANEL]).get_absolute_url()).text
    assert "“Panel” has no gain that covers 2412 MHz" in page
    assert '<h2 id="verdict">Undetermined</h2>' in page


def test_drafts_follow_a_renamed_antenna(save_antenna, make_evaluation):
    save_antenna(("2400-2500", "3"))
    save_antenna(("2400-2500", "3"), name="Other")
    draft = make_evaluation([ON_PANEL, ON_PANEL | {"antenna": "other+panel"}])
    save_antenna(("2400-2500", "3"), antenna=Antenna.objects.get(name="Panel"), name="Patch")
    assert [row.cells["antenna"] for row in draft.rows.all()] == ["Patch", "Other + Patch"]


def test_drafts_and_their_groups_follow_a_renamed_radio(web, device, make_evaluation):
    radio = Radio.objects.create(device=device, name="WLAN")
    line = {"frequency": "2412", "power": "35", "gain": "0"}
    draft = make_evaluation(
        [line | {"radio": name} for name in ("WLAN", "BT")], together=[["WLAN", "BT"]]
    )
    web.post(reverse("edit-radio", args=[device.pk, radio.pk]), {"name": "Wi-Fi", "version": 1})
    (group,) = snapshot_of(Evaluation.objects.get(pk=draft.pk)).result.assessments[0].simultaneous
    assert (group.radios, group.verdict) == (("Wi-Fi", "BT"), "exceeds")


def test_what_is_in_use_cannot_be_deleted(web, device, save_antenna, make_evaluation):
    save_antenna(("2400-2500", "3"))
    draft = make_evaluation([ON_PANEL])
    delete_antenna = reverse("delete-antenna", args=[device.pk, Antenna.objects.get().pk])
    delete_device = reverse("delete-device", args=[device.pk])
    assert [web.post(url).status_code for url in (delete_antenna, delete_device)] == [409, 409]
    web.post(reverse("delete-evaluation", args=[draft.pk]))
    web.post(delete_device)
    assert (Device.objects.count(), Antenna.objects.count()) == (0, 0)


def test_a_device_is_held_while_an_evaluation_is_in_review(save_antenna, make_evaluation):
    Evaluation.objects.filter(pk=make_evaluation().pk).update(state=State.IN_REVIEW)
    assert "is in review" in save_antenna(("2400-2500", "3")).text
    assert not Antenna.objects.exists()
