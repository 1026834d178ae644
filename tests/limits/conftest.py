import lxml.html
import pytest

from tests.pages.reading import values_of


class Tab:
    """One open page of an admin's, whose form is sent with changes."""

    def __init__(self, client, url):
        self.client, self.url = client, url
        self._show(client.get(url, follow=True))

    def type(self, name, line, text):
        self.fields[name][line - 1] = text
        return self

    def send(self, **changes):
        self._show(self.client.post(self.url, self.fields | changes, follow=True))
        return self

    def publish(self, **changes):
        """From the editor: review, tick every question and publish."""
        self.send(review="")
        record = {"citation": "Rule 7", "reason": "Amended.", "confirmed": self.unticked}
        return self.send(**record | changes)

    def _show(self, response):
        page = lxml.html.fromstring(response.text)
        self.response, self.text = response, response.text
        self.url, self.fields = response.request["PATH_INFO"], {}
        for blank in page.xpath("//input[@type='text' and not(@value)]"):
            blank.value = ""  # lxml would leave it out, where a browser sends it.
        for form in page.xpath("//main//form"):
            self.fields |= values_of(form)
        self.unticked = page.xpath("//main//input[@type='checkbox' and not(@checked)]/@value")


@pytest.fixture
def open_tab(admin, client_of):
    client = client_of(admin)
    return lambda url="/limits/fcc/draft/": Tab(client, url)


@pytest.fixture
def halve_fcc(open_tab):
    """Publishes a general limit of 0.5 mW/cm² above 1,500 MHz."""
    return lambda **changes: open_tab().type("general-density", 5, "0.5").publish(**changes)
