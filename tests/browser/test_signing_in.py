"""A lab turns everything on, and a reviewer without a password issues a report."""

from playwright.sync_api import expect

from reports.models import State
from tests.browser.accessibility import serious_faults
from tests.depth import thorough_only
from tests.fixtures_review import fresh
from tests.security.provider import provider  # noqa: F401
from tests.security.signing_in import code_of

SECURITY_KEY = {"protocol": "ctap2", "transport": "usb", "automaticPresenceSimulation": True}


def press(page, name, role="button"):
    page.get_by_role(role, name=name, exact=True).click()


def shows(page, heading):
    page.get_by_role("heading", name=heading, exact=True).wait_for()
    assert serious_faults(page) == []


def at_provider(page, button, subject):
    press(page, f"{button} with Example ID")
    page.get_by_placeholder("sub").fill(subject)
    press(page, "Authorize")


@thorough_only
def test_single_sign_on_a_passkey_and_an_approval(
    provider,  # noqa: F811
    new_page,
    live_server,
    sign_in,
    admin,
    in_review,
):
    known, page = provider(live_server.url), new_page()
    # The provider's pages would fetch a style sheet from the internet.
    page.context.route(lambda url: url.startswith("https:"), lambda route: route.abort())
    sign_in(page, admin)
    page.goto("/people/")
    press(page, "Sign-in policy", "link")
    page.get_by_label("Reviewers", exact=True).check()
    page.get_by_label("authenticate again").check()
    page.get_by_label("Provider name").fill(known["provider_name"])
    page.get_by_label("Issuer").fill(known["issuer"] + "/.well-known/openid-configuration")
    page.get_by_label("Client ID").fill(known["client_id"])
    page.get_by_label("Client secret").fill(known["client_secret"])
    shows(page, "Sign-in policy")
    press(page, "Save")
    press(page, "Add a person", "link")
    page.get_by_label("Full name").fill("Rita Example")
    page.get_by_label("Username").fill("rita")
    page.get_by_label("Role").select_option("reviewer")
    page.get_by_label("E-mail address").fill("rita@example.com")
    press(page, "Save")
    expect(page.get_by_role("row", name="Rita")).to_contain_text("Invited")
    press(page, "Sign out")

    at_provider(page, "Sign in", "admin")
    expect(page.get_by_role("alert")).to_contain_text("has no account here")
    press(page, "Back to sign-in", "link")
    at_provider(page, "Sign in", "rita")
    press(page, "Add an authenticator app", "link")
    shows(page, "Add an authenticator app")
    page.get_by_label("Code that").fill(code_of(page.locator("#key").inner_text()))
    press(page, "Add the app")
    shows(page, "Keep these recovery codes")
    recovery = page.locator("#codes").inner_text().split()
    keys = page.context.new_cdp_session(page)
    keys.send("WebAuthn.enable")
    keys.send("WebAuthn.addVirtualAuthenticator", {"options": SECURITY_KEY})
    page.goto("/account/second-factor/passkey/")
    page.get_by_label("Name").fill("Blue key")
    press(page, "Add the passkey")
    shows(page, "Second factor")
    press(page, "Sign out")

    at_provider(page, "Sign in", "rita")
    shows(page, "Your second factor")
    page.get_by_label("Code").fill(recovery[0])
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Sign out").wait_for()
    page.goto(f"/evaluations/{in_review.pk}/review/")
    for box in page.get_by_role("checkbox").all():
        box.check()
    press(page, "Approve and issue")
    at_provider(page, "Confirm", "rita")
    shows(page, "Confirm that it is you")
    assert fresh(in_review).state == State.IN_REVIEW
    press(page, "Use a passkey")
    page.get_by_text("R-1 Rev. 01 is issued.").wait_for()
    page.goto("/account/")
    shows(page, "Rita Example")
    expect(page.get_by_role("table")).to_contain_text(
        "Rita Example authenticated with Example ID and the passkey “Blue key”, to approve R-1"
    )
