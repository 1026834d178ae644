"""Typing rows: the grid in a real browser."""

import shutil

from django.conf import settings
from django.urls import reverse
from playwright.sync_api import sync_playwright

from benchmarks.figures import Figure, within
from benchmarks.grid import measure
from benchmarks.records import new_evaluation
from benchmarks.site import Site


def run(site: Site) -> list[Figure]:
    evaluation = new_evaluation(site.technician, 2000, rules=("fcc", "ised", "eu"))
    path = reverse("rows", args=[evaluation.pk])
    session_id = site.visitor(site.technician).session_id
    executable = shutil.which("chromium") or shutil.which("chromium-browser")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=executable or shutil.which("google-chrome")
        )
        page = browser.new_page(viewport={"width": 1400, "height": 900})
        page.context.add_cookies(
            [{"name": settings.SESSION_COOKIE_NAME, "value": session_id, "url": site.url}]
        )
        times = measure(page, site.url + path)
    return [
        within("Open a grid of 2,000 rows and three markets: first results", times.open_s, 0.6),
        within("The same, until the overall verdict", times.verdict_s, 0.6),
        within("A changed cell's result there", times.result_s, 0.05),
    ]
