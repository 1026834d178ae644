import re
from urllib.parse import urldefrag, urljoin

import lxml.html
from django.urls import URLPattern, reverse

from reports.urls import urlpatterns
from reports.web.help import AREAS, ROUTES, help_url
from reports.web.manual import _page, pages, pictures

NAMES = {own.name for own in urlpatterns if isinstance(own, URLPattern)}


def broken(client, urls):
    """Those that lead to no file, or to no element of their page."""
    answers = {path: client.get(path) for path in {urldefrag(url).url for url in urls}}
    return sorted(
        url
        for url, (path, anchor) in ((url, urldefrag(url)) for url in set(urls))
        if answers[path].status_code != 200
        or (anchor and f'id="{anchor}"' not in answers[path].text)
    )


def test_every_route_leads_to_a_part_that_exists(client, db):
    assert {name for names in ROUTES.values() for name in names} <= NAMES
    assert {part.partition("#")[0] for part in (*ROUTES, *AREAS.values())} <= pages().keys()
    assert broken(client, list(map(help_url, NAMES))) == []
    assert help_url("import-rows") == "/manual/importing/"  # by its module
    assert help_url("no-such-route") == help_url(None) == "/manual/"


def test_a_page_shows_its_link(client, client_of, technician, evaluation):
    def link(response):
        return lxml.html.fromstring(response.text).get_element_by_id("help").get("href")

    web = client_of(technician)
    assert link(web.get(reverse("rows", args=[evaluation.pk]))) == "/manual/power-rows/"
    assert link(web.get("/verify/")) == "/manual/reviewing/#verifying-a-pdf"
    assert link(web.get("/nowhere/")) == "/manual/"
    assert link(client.get("/sign-in/")) == "/manual/security/#accounts"


def test_every_link_and_picture_in_the_manual_resolves(client, db):
    links = [
        urljoin(page.url, link)
        for page in pages().values()
        for *_, link, _ in lxml.html.fromstring(page.html).iterlinks()
        if "://" not in link
    ]
    assert len(links) > 30
    assert broken(client, links) == []
    assert all(page.url in client.get("/manual/").text for page in pages().values())
    for path in ("/manual/nothing/", "/manual/images/..", "/manual/images/api.md"):
        assert client.get(path).status_code == 404


def test_the_readme_lists_every_page_and_every_picture_is_shown(settings):
    readme = (settings.BASE_DIR / "README.md").read_text()
    _, _, table = readme.partition("## Manual")
    assert set(re.findall(r"\(docs/([\w-]+)\.md\)", table)) == pages().keys()
    assert all((settings.BASE_DIR / own).exists() for own in re.findall(r"\((docs/.+?)\)", readme))
    shown = "".join(page.html for page in pages().values())
    assert set(re.findall(r'src="/manual/images/(.+?)"', shown)) == pictures().keys()


def test_markdown_becomes_a_page_of_this_site():
    text = "# T\n\n[a](api.md#x) [b](../README.md) ![c](images/c.png) <b>\n\n| n |\n|--:|\n| 1 |"
    html = _page("t", text).html
    assert (
        '<a href="/manual/api/#x">a</a> b <img src="/manual/images/c.png" alt="c" /> &lt;b' in html
    )
    assert '<td class="text-end">1</td>' in html
