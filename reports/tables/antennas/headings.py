"""What a column of an antenna table holds, going by all the headings above it."""

import re
from dataclasses import dataclass

from reports.tables.antennas.ranges import pasted_range
from reports.tables.text import plain, tidy

_GAIN = re.compile(r"gain|\bdbi|\bdbd|增益|利得|이득")
_GAIN_WORDS = re.compile(
    r"(?i)\b(?:peak|max(?:imum)?\.?|net|gains?|in|dbic?|dbd|db|numeric|linear|at|for)(?!\w)"
    r"|增益|利得|이득|[()\[\]@:]"
)
_GENERAL = re.compile(r"(?i)\b(?:antenna|ant\.?|frequenc(?:y|ies)|freq\.?|ranges?)(?!\w)")
_WITH_LOSS = re.compile(
    r"\bnet\b|(?:incl|with\b|after|less|minus)\D{0,25}(?:cable|loss)|含线损|含線損"
)
_WITHOUT_LOSS = re.compile(r"\b(?:not|without|excl\w*)\b|w/o|不含")
_OVER_DIPOLE = re.compile(r"db ?[(\[]?d\b|\b(?:re|ref\w*|rel\w*|over|above|vs)\b.{0,25}dipole")
_BAND_LIKE = re.compile(
    r"\b(?:lte|nr|gsm|wcdma|umts|band|u-?nii|wlan|wi-?fi|[bn][0-9]+)\b|[0-9] ?[mg]hz"
)
# In order: the first that matches decides. "" is read past, and "other" is left out with a note.
_ROLES = tuple(
    (role, re.compile(pattern))
    for role, pattern in (
        ("other", r"direction(?:al)? ?(?:ant\w* )?gain|\bdg\b|方向"),
        ("other", r"correlated|array|beam ?form|composite|toleran|uncertain"),
        ("other", r"average|\bavg|\bmean\b|\bmin(?:imum)?\b|\btyp(?:ical|\.)|平均"),
        ("other", r"power|dbm|e\.?i?\.?r\.?p\b|amplif|\bqty|quantity"),
        ("other", r"db ?/ ?[0-9]* ?(?:m|ft)\b|\bper\b.{0,6}(?:\bm\b|met|f[eo]+t)|mismatch"),
        ("", r"return loss|vswr|s11|efficien|impedance|\bohm|isolation|length|beam ?width|%|效率"),
        ("gain", _GAIN.pattern),
        ("cable_loss_db", r"loss\b|线损|線損"),
        ("", r"connector|polari[sz]|^units?$|接头|接頭"),
        ("antenna_set", r"\bset\b|config|\bgroup|option"),
        ("kind", r"\btype\b|\bkind\b|类型|類型|型式"),
        ("maker", r"brand|maker|manufactur|vendor|supplier|厂|廠|品牌"),
        ("model", r"model|\bp/?n\b|part|型号|型號"),
        ("low", r"^(?:freq\w* (?:range )?(?:\([kmg]hz\) )?)?(?:from|low(?:er)?|start)\b"),
        ("high", r"^(?:freq\w* (?:range )?(?:\([kmg]hz\) )?)?(?:to|high(?:er)?|upper|stop|end)\b"),
        ("frequency", r"freq|range|^\(?[kmg]hz\)?$|频|頻|周波数|주파수"),
        ("band", r"^(?:\w+ )?bands?(?: \([kmg]hz\))?$"),
        ("name", r"^(?:ant(?:enna)?s?\.?|天[线線]|アンテナ)? ?(?:name|id)?$"),
        ("name", r"^ant\w*\.? ?(?:no\.?|number|#)$"),
        ("number", r"^(?:ant\w*\.? |rf )?(?:no\.?|#|item|port|chain|index)(?: no\.?)?$"),
    )
)  # fmt: skip
FACTS = ("name", "kind", "maker", "antenna_set", "cable_loss_db")


@dataclass(frozen=True, slots=True)
class Heading:
    text: str
    role: str  # one of _ROLES', or "unknown"
    range: str = ""  # of a gain: in MHz, or as written where that cannot be read
    label: str = ""  # what else a gain's heading says, which may be an antenna's name

    @property
    def includes_loss(self) -> bool:
        return includes_loss(self.text)


def heading_of(parts: list[str]) -> Heading:
    """`parts` are a column's headings from the top down."""
    parts = list(dict.fromkeys(filter(None, parts)))
    text = " ".join(parts)
    value = plain(text)
    role = next((role for role, pattern in _ROLES if value and pattern.search(value)), "unknown")
    if not role and speaks_of_gain(text):
        role = "other"
    if role not in ("gain", "frequency", "band", "unknown"):
        return Heading(text, role)
    rests = [tidy(_GAIN_WORDS.sub(" ", part)) for part in parts]
    for rest in (" ".join(rests), *reversed(rests)):
        bare = re.sub(r"(?i)^[kmg]hz ", "", tidy(_GENERAL.sub(" ", rest)))
        # The 1 of “Ant 1” or “Gain 1” is no frequency.
        is_index = re.fullmatch("[0-9]{1,2}", bare) and not re.search("freq|ghz", value)
        if not is_index and (span := pasted_range(bare, value)):
            return Heading(text, "gain", str(span))
    label = tidy(" ".join(own for own in rests if tidy(_GENERAL.sub("", own))))
    if role in ("gain", "unknown") and _BAND_LIKE.search(plain(label)):
        return Heading(text, "gain", label)
    return Heading(text, role, label=label)


def gain_units(text: str) -> set[str]:
    found = re.findall(r"dbi|dbd|numeric|linear", _OVER_DIPOLE.sub("dbd", plain(text)))
    return {{"dbi": "dBi", "dbd": "dBd"}.get(own, "numeric") for own in found}


def includes_loss(text: str) -> bool:
    """Whether the gains that `text` speaks of are after the cable loss."""
    return bool(_WITH_LOSS.search(plain(text))) and not _WITHOUT_LOSS.search(plain(text))


def speaks_of_gain(text: str) -> bool:
    return bool(_GAIN.search(plain(text)))
