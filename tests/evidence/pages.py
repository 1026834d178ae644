"""The import's pages, as a browser without scripts uses them."""

import lxml.html
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

HEAD = "Radio,Frequency (MHz),Power (dBm),Gain (dBi)\n"
UNITLESS = "Radio,Frequency (MHz),Power,Gain (dBi)\nBT,2402,4,2\n"


def upload(client, evaluation, table):
    sent = {"text": table}
    if isinstance(table, bytes):
        sent = {"file": SimpleUploadedFile("table.xlsx", table)}
    return client.post(reverse("import-rows", args=[evaluation.pk]), sent, follow=True)


def press(preview, action, columns=None, **fields):
    """Sends the preview's form as it stands, but for `columns`: an index -> a role and a unit."""
    form = preview.context["form"]
    sent = {each.name: each.value() for each in form if each.value() is not None}
    for index, (role, unit) in (columns or {}).items():
        name = f"{form.blocks[0].signature}-{index}"
        sent |= {f"role-{name}": role, f"unit-{name}": unit}
    sent |= fields | {"action": action}
    return preview.client.post(preview.request["PATH_INFO"], sent, follow=True)


def click(preview, words):
    """The one reading whose button has `words`."""
    buttons = lxml.html.fromstring(preview.text).xpath("//button[@name='answer']")
    [value] = [own.get("value") for own in buttons if words in own.text_content()]
    return press(preview, "", answer=value)
