"""Every page in Chromium: nothing serious for axe, no CSP violation, no request to another host."""

import pytest
from django.contrib.sessions.models import Session

from reports.models import Device
from reports.workflow.accounts.setup import setup_path
from reports.workflow.accounts.tokens import create_token
from tests.browser.accessibility import serious_faults
from tests.depth import thorough_only
from tests.fixtures_lab import PASSWORD
from tests.pages.reading import is_html, skeleton_of

# The other pages look the same in every state.
BY_STATE = {"results", "rows", "document", "review", "changes", "history"}
OPEN_DETAILS = "document.querySelectorAll('details').forEach((own) => (own.open = true))"
# axe would spend seconds on a thousand lines that differ only in their words.
THIN_LONG_TABLES = """() => {
  const seen = new Set();
  const describe = (own) => [own.tagName, own.className, own.getAttributeNames(), !own.textContent];
  for (const line of document.querySelectorAll("tbody > tr:nth-child(n + 6)")) {
    const skeleton = String([line, ...line.querySelectorAll("*")].map(describe));
    if (seen.has(skeleton) && !line.closest("[role=grid]")) line.remove();
    seen.add(skeleton);
  }
}"""
EMPTY_AND_SEND = """() => {
  const form = [...document.querySelectorAll("main form[method=post]")].at(-1);
  form.querySelectorAll("input[type=text]").forEach((own) => (own.value = ""));
  form.submit();
}"""


@pytest.fixture
def check(page, live_server):
    faults = []

    def note(request):
        if not request.url.startswith((f"{live_server.url}/", "data:", "blob:", "chrome")):
            faults.append(f"{page.url} asked for {request.url}")

    def check():
        page.evaluate(OPEN_DETAILS)
        page.evaluate(THIN_LONG_TABLES)
        faults.extend(f"{page.url}: {own}" for own in serious_faults(page))

    page.context.on("request", note)
    yield check
    assert not faults, "\n".join(faults)


@thorough_only
def test_a_serious_fault_is_found(page):
    page.set_content("<html lang=en><title>A</title><input><p style='color: #ddd'>Faint")
    assert [own.split()[0] for own in serious_faults(page)] == ["color-contrast", "label"]


@thorough_only
def test_every_page_of_an_admin(page, check, addresses, admin, client_of, sign_in):
    client = client_of(admin)
    wanted = (own for own in addresses if own.state == "draft" or own.name in BY_STATE)
    distinct = {}
    for own in wanted:
        is_file = not own.path.endswith("/") and own.name != "api-docs"
        if "GET" in own.methods and not is_file and is_html(response := client.get(own.path)):
            # What a script draws may differ though the pages that were sent are alike.
            distinct.setdefault(own.path if own.name == "rows" else skeleton_of(response), own)
    shown = distinct.values()
    assert len(shown) > 60
    sign_in(page, admin)
    for address in shown:
        page.goto(address.path)
        if ready := {"rows": "[role=grid]", "api-docs": ".opblock"}.get(address.name):
            page.locator(ready).first.wait_for()
        check()


@thorough_only
def test_forms_with_errors_and_pages_that_follow_a_post(page, check, admin, device, sign_in):
    sign_in(page, admin)
    antenna, evaluation = (
        f"/devices/{device.pk}/{own}/new/" for own in ("antennas", "evaluations")
    )
    for path in (antenna, evaluation, "/account/", "/lab/", "/limits/fcc/draft/", "/validation/"):
        page.goto(path)
        with page.expect_navigation():
            page.evaluate(EMPTY_AND_SEND)
        check()
    page.goto("/account/tokens/")
    page.get_by_label("Name").fill("Bench 2")
    page.get_by_role("button", name="Create token").click()
    page.get_by_text("Copy your new token now").wait_for()
    check()


def test_the_pages_before_sign_in(page, check):
    page.goto(setup_path())
    check()
    page.goto("/sign-in/")
    for number in range(5):
        page.get_by_label("Username").fill("nobody")
        page.get_by_label("Password").fill("wrong")
        with page.expect_navigation():
            page.get_by_role("button", name="Sign in").click()
        if number in (0, 4):
            check()
    assert page.get_by_role("heading").inner_text() == "Sign-in is locked for now"


def test_a_form_outlives_its_sign_in(page, check, technician, sign_in):
    sign_in(page, technician)
    page.goto("/people/")
    check()
    page.goto("/devices/new/")
    page.locator("[name=applicant]").fill("Example Ltd")
    page.locator("[name=applicant_address]").fill("1 Example Road\nExample Town")
    page.locator("[name=product]").fill("Gateway")
    Session.objects.all().delete()
    page.locator("[name=product]").press("Enter")
    page.get_by_label("Username").fill(technician.username)
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in").click()
    page.get_by_text("What you typed is kept here").wait_for()
    check()
    with page.expect_navigation():
        page.get_by_role("button", name="Send it again").click()
    assert Device.objects.get().applicant_address.splitlines() == ["1 Example Road", "Example Town"]


@thorough_only
def test_the_api_reference_sends_a_request(page, check, technician, sign_in):
    sign_in(page, technician)
    page.goto("/api/v1/docs")
    page.get_by_role("button", name="Authorize", exact=True).click()
    page.locator(".modal-ux input").fill(create_token(technician, "Reference"))
    check()
    page.locator(".modal-ux button[type=submit]").click()
    page.locator(".close-modal").click()
    page.get_by_text("Create Device").click()
    page.get_by_role("button", name="Try it out").wait_for()
    check()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    page.locator(".live-responses-table").get_by_text("201", exact=True).wait_for()
    check()
    page.get_by_text("Get Document").click()
    page.get_by_role("button", name="Try it out").click()
    check()
    assert Device.objects.get().product == "Access point"
