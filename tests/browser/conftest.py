import shutil

import pytest
from django.conf import settings
from playwright.sync_api import expect, sync_playwright

from tests.browser.grid_page import GridPage

# The shell is the same engine without a window's toolbars, which cost a second for each page.
CHROMIUM_NAMES = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
CHROMIUM_FLAGS = ["--disable-quic", "--disable-gpu"]
REPORT_VIOLATIONS = """
document.addEventListener("securitypolicyviolation", (event) => {
  reportError(new Error(`CSP: ${event.violatedDirective} blocked ${event.blockedURI}`));
});
"""


@pytest.fixture(scope="module")
def browser():
    # Not session-wide: while Playwright runs, no other test in this thread can use asyncio.
    executable = next(filter(None, map(shutil.which, CHROMIUM_NAMES)), None)
    assert executable, "Chromium is not on PATH; scripts/test installs it."
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        # Playwright keeps an event loop in this thread, which Django mistakes for async code.
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        chromium = playwright.chromium.launch(executable_path=executable, args=CHROMIUM_FLAGS)
        yield chromium
        chromium.close()


@pytest.fixture
def new_page(browser, live_server, transactional_db):
    """Open pages that share no cookies. A script error or a CSP violation fails the test."""
    contexts, errors = [], []

    def open_page(**options):
        defaults = {"base_url": live_server.url, "viewport": {"width": 1400, "height": 900}}
        # Fades take time to paint and to wait for, and axe would measure colours in mid-fade.
        context = browser.new_context(reduced_motion="reduce", **defaults | options)
        context.set_default_timeout(20_000)
        context.add_init_script(REPORT_VIOLATIONS)
        context.on("weberror", lambda event: errors.append(str(event.error)))
        expect.set_options(timeout=20_000)
        contexts.append(context)
        return context.new_page()

    yield open_page
    for context in contexts:
        context.close()
    assert errors == []


@pytest.fixture
def page(new_page):
    return new_page()


@pytest.fixture
def open_grid(page, live_server, web):
    cookie = web.cookies[settings.SESSION_COOKIE_NAME]
    page.context.add_cookies([{"name": cookie.key, "value": cookie.value, "url": live_server.url}])
    return lambda evaluation, fragment="": GridPage(page, evaluation, fragment)
