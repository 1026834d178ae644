"""Ideographs take the shapes of the language that is stated."""

import re
from dataclasses import replace
from io import BytesIO

import docx
import pytest
from fontTools.ttLib import TTFont
from pypdf import PdfReader

from reports.documents import fonts
from reports.documents.languages import Languages
from reports.documents.pdf import render_pdf
from reports.documents.word import render_word
from tests.documents.snapshots import DEVICE, LAB, snapshot

ACCTON, MURATA = "智邦科技股份有限公司", "村田製作所"


def regional_glyphs(text, language_system):
    """The font's own substitutions for a language, read without Pango."""
    with TTFont(fonts.CJK.path, lazy=True) as font:
        table, swaps = font["GSUB"].table, {}
        (han,) = (own.Script for own in table.ScriptList.ScriptRecord if own.ScriptTag == "hani")
        (system,) = (own.LangSys for own in han.LangSysRecord if own.LangSysTag == language_system)
        for feature in (table.FeatureList.FeatureRecord[n] for n in system.FeatureIndex):
            for index in feature.Feature.LookupListIndex * (feature.FeatureTag == "locl"):
                for part in table.LookupList.Lookup[index].SubTable:
                    swaps |= getattr(part, "ExtSubTable", part).mapping
        names = (font.getBestCmap()[ord(own)] for own in text)
        return {font.getGlyphID(swaps.get(name, name)) for name in names}


def embedded_glyphs(pdf, text):
    fonts_used = PdfReader(BytesIO(pdf)).pages[0]["/Resources"]["/Font"].values()
    (cjk,) = (own.get_object() for own in fonts_used if "CJK" in own.get_object()["/BaseFont"])
    pairs = re.findall(rb"<(\w{4})> <(\w{4})>", cjk["/ToUnicode"].get_data())
    return {int(glyph, 16) for glyph, code in pairs if chr(int(code, 16)) in text}


def test_the_lab_and_the_applicant_each_get_their_own_shapes():
    lab = replace(LAB, name=MURATA, introduction=MURATA, language="ja")
    whole = snapshot(lab=lab, device=replace(DEVICE, applicant=ACCTON, language="zh-TW"))
    pdf = render_pdf(whole)
    assert regional_glyphs(ACCTON, "ZHT ") != regional_glyphs(ACCTON, "ZHS ")
    assert regional_glyphs(MURATA, "JAN ") != regional_glyphs(MURATA, "ZHT ")
    assert embedded_glyphs(pdf, ACCTON) == regional_glyphs(ACCTON, "ZHT ")
    assert embedded_glyphs(pdf, MURATA) == regional_glyphs(MURATA, "JAN ")
    file = docx.Document(BytesIO(render_word(whole)))
    for part, name, tag in (
        (file.element, ACCTON, "zh-TW"),
        (file.element, MURATA, "ja-JP"),
        (file.sections[0].header._element, MURATA, "ja-JP"),
    ):
        assert set(part.xpath(f".//w:r[contains(., '{name}')]//w:lang/@w:eastAsia")) == {tag}


@pytest.mark.parametrize(
    ("stated", "text", "language"),
    [
        (Languages(lab="zh-TW"), ACCTON, "zh-TW"),
        (Languages(lab="zh-TW"), "株式会社サンプル", "ja"),
        (Languages(lab="zh-TW", applicant="ja"), MURATA, "ja"),
        (Languages(applicant='"><x'), "深圳市示例科技有限公司", "zh-CN"),
    ],
)
def test_an_applicant_with_no_language_takes_its_scripts_or_the_labs(stated, text, language):
    assert stated.of(text, is_labs=False) == language
