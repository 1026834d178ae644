"""An ideograph has a different shape in China, Taiwan, Hong Kong, Japan and Korea."""

import re
from dataclasses import dataclass

LANGUAGE_NAMES = {
    "zh-CN": "Chinese, simplified (mainland China)",
    "zh-TW": "Chinese, traditional (Taiwan)",
    "zh-HK": "Chinese, traditional (Hong Kong)",
    "ja": "Japanese",
    "ko": "Korean",
}
_KANA_OR_COMPANY = re.compile("[\u3040-\u30ff\uff66-\uff9f]|会社")
_HANGUL = re.compile("[\u1100-\u11ff\u3130-\u318f\uac00-\ud7af]")
_IDEOGRAPH = re.compile("[\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff]")


@dataclass(frozen=True, slots=True)
class Languages:
    """As stated. Anything but a key of LANGUAGE_NAMES counts as not stated."""

    lab: str = ""
    applicant: str = ""

    def of(self, text: str, is_labs: bool) -> str:
        """Its writer's; else what its script proves; else the lab's; else a guess."""
        if (stated := self.lab if is_labs else self.applicant) in LANGUAGE_NAMES:
            return stated
        if _HANGUL.search(text):
            return "ko"
        if _KANA_OR_COMPANY.search(text):
            return "ja"
        return self.lab if self.lab in LANGUAGE_NAMES else _guess(text)


def _guess(text: str) -> str:
    ideographs = "".join(_IDEOGRAPH.findall(text))
    for language, encoding in (("zh-CN", "gb2312"), ("zh-TW", "big5")):
        if ideographs.encode(encoding, "ignore").decode(encoding) == ideographs:
            return language
    return "ja"
