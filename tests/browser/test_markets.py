from django.urls import reverse
from playwright.sync_api import expect

from reports.models import Evaluation


def test_a_wristband_gets_its_procedures_as_the_questions_are_answered(
    page, sign_in, technician, device
):
    sign_in(page, technician)
    page.goto(reverse("new-evaluation", args=[device.pk]))
    page.get_by_label("Canada", exact=True).check()
    page.get_by_label("Distance for Canada (cm)").fill("30")
    page.get_by_label("Held in the hand").check()
    expect(page.get_by_label("Separation distance")).to_have_value("0.5")
    expect(page.get_by_label("Distance for Canada (cm)")).to_have_value("")
    expect(page.locator("#why")).to_contain_text("under “ISED SAR exemption”")
    page.get_by_label("Distance for Canada (cm)").fill("10 mm")
    page.get_by_label("EU low-power exclusion").check()
    expect(page.get_by_label("European Union", exact=True)).to_be_checked()
    page.get_by_role("button", name="Start the evaluation").click()

    page.get_by_role("link", name="Review", exact=True).click()
    page.get_by_role("button", name="Use FCC KDB 447498").click()
    expect(page.get_by_text("the report follows FCC KDB 447498")).to_be_visible()
    stored = Evaluation.objects.get()
    keys = [pin.revision.table.key for pin in stored.pinned_rules.all()]
    assert keys == ["fcc-sar-exclusion", "ised-sar-exemption", "eu-low-power"]
    assert (stored.body_part, stored.market_distances_cm) == ("limb", {"Canada": 1})
