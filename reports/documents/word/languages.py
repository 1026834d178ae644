"""Marks Chinese, Japanese and Korean runs with their language and its usual Windows font."""

import re

from reports.documents import fonts
from reports.documents.languages import Languages

_TAGS_AND_FONTS = {
    "zh-CN": ("zh-CN", "Microsoft YaHei"),
    "zh-TW": ("zh-TW", "Microsoft JhengHei"),
    "zh-HK": ("zh-HK", "Microsoft JhengHei"),
    "ja": ("ja-JP", "Yu Gothic"),
    "ko": ("ko-KR", "Malgun Gothic"),
}
# As wordml.py writes them. Text within is escaped, so it cannot pass for a tag.
_RUN = re.compile(r"<w:r>(?:<w:rPr>((?:<w:[^>]*/>)*)</w:rPr>)?(<w:t .*?)</w:r>")


def in_language(xml: str, languages: Languages, is_labs: bool) -> str:
    def marked(run: re.Match[str]) -> str:
        if not fonts.needs_cjk(run[2]):
            return run[0]
        font, language = run_properties(languages.of(run[2], is_labs))
        properties = f"<w:rFonts {font}/>{run[1] or ''}<w:lang {language}/>"
        return f"<w:r><w:rPr>{properties}</w:rPr>{run[2]}</w:r>"

    return _RUN.sub(marked, xml) if fonts.needs_cjk(xml) else xml


def run_properties(language: str) -> tuple[str, str]:
    """Attributes of w:rFonts and of w:lang. None for a language that is not stated."""
    if language not in _TAGS_AND_FONTS:
        return "", ""
    tag, font = _TAGS_AND_FONTS[language]
    return f'w:eastAsia="{font}"', f'w:eastAsia="{tag}"'
