"""What the documents say."""

import html
import re
import zipfile
from contextlib import closing
from io import BytesIO

from pypdf import PdfReader
from pypdfium2 import PdfDocument


def pdf_pages(pdf):
    with closing(PdfDocument(bytes(pdf))) as pages:
        return [re.sub(r"\s+", " ", page.get_textpage().get_text_bounded()) for page in pages]


def pdf_text(pdf):
    return " ".join(" ".join(pdf_pages(pdf)).split())


def word_text(content, *, body_only=False):
    wanted = r"word/document\.xml" if body_only else r"word/(document|header.*)\.xml"
    with zipfile.ZipFile(BytesIO(content)) as parts:
        names = [name for name in parts.namelist() if re.fullmatch(wanted, name)]
        xml = " ".join(parts.read(name).decode() for name in names)
    xml = re.sub("<w:instrText.*?</w:instrText>", "", xml)  # A field's code is not printed.
    spaced = re.sub("</w:p>|<w:(br|tab)/>", " ", xml)
    return " ".join(html.unescape(re.sub("<[^>]*>", "", spaced)).split())


def image_sizes(pdf):
    """Of the images that its pages paint, in pixels."""
    sizes = set()
    for page in PdfReader(BytesIO(pdf)).pages:
        for name in re.findall(rb"(/\S+) Do", page.get_contents().get_data()):
            painted = page["/Resources"]["/XObject"][name.decode()]
            if painted["/Subtype"] == "/Image":
                sizes.add((painted["/Width"], painted["/Height"]))
    return sizes
