"""What a heading means, by the many names that labs give a column."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from reports.tables.columns import COLUMNS
from reports.tables.roles import IGNORE, RESULT_ROLES, ROLES
from reports.tables.text import plain
from reports.tables.vocabulary import Wording, wording_of

UNSURE = "unsure"  # It may raise the exposure, and we cannot tell how.

POWER_UNITS = ("dBm", "mW", "W", "kW", "µW", "dBW")
_FREQUENCY_UNITS = ("MHz", "GHz", "kHz", "Hz")
_DENSITY_UNITS = ("mW/cm²", "W/m²", "µW/cm²")
_FIELD_UNITS = ("dBµV/m", "V/m", "mV/m", "µV/m")
LENGTH_UNITS = ("cm", "mm", "m", "ft", "in")

_DECLARED = {plain(column.heading): column.key for column in COLUMNS}
_LIMIT = (
    r"limits?|limited|threshold|allow(?:ed|able)|permi(?:tted|ssible)|margin|spec|pth|headroom"
    r"|requirements?|lower|upper|[ul]sl"
)
_TUNE_UP = r"tuneup|tu|target|nominal|rated|declared|typical|typ|manufacturer|production"
_TOLERANCE = r"tol|tolerances?|±|variation|variance|accuracy"
_POWER = r"power|pout|ptx|pcond|pmax|pavg|txp|conducted|cond|output|measured|pep"
_FREQUENCY = r"freq\w*|^f[c0]?$"
_NEVER_OURS = (
    r"psd|spectral|settings?|set ?point|index|pcl|supply|consumption|rssi|sensitivity|noise|sar"
    r"|spurious|harmonics?|(?<!tx )(?<!tx / )rx|receiver?|delta|difference|deviation"
    r"|^manufacturer(?: name)?$|dc (?:input|power)"
    r"|ref\w* level|standby|idle|sleep|reflect(?:ed|ion)"
)
# These may qualify a power, as in "Power at low voltage (dBm)".
_SELDOM_OURS = (
    r"class|voltage|current|battery|bandwidth|bw|obw|width|spacing|error|drift|stability|evm|vswr"
    r"|uncertainty|return|isolation|efficiency|temp\w*|humidity|date|serial|operator|engineer"
    r"|remarks?|notes?|comments?|verdict|pass|status|mpr|papr|par|magnetic|averaging|sensor"
    r"|height|azimuth|crest|snr|sinr|aclr|acpr?|flatness|imbalance|leakage|mask|ripple|suppression"
    r"|peak to av\w+|step size|power step"
    r"|rejection|s 11|rsr[pq]|front to back|xpd|axial|backoff|back off|reduction"
)

# Each rule is words that must all be there, and the role. The first that fits decides.
_Rules = tuple[tuple[tuple[str, ...], str], ...]
_OF_POWER: _Rules = (
    ((r"pth|p th|exempt\w*|exclusion|threshold", r"^(?!.*(?:margin|detect|cca))\w+"), "threshold"),
    (("eirp|erp|radiated", _LIMIT), IGNORE),
    (("trp|total radiated",), UNSURE),
    (("eirp|radiated(?!.* erp)", "measured|meas"), "eirp"),
    (("erp", "measured|meas"), "erp"),
    (("erp",), "stated_erp"),
    (("eirp|radiated",), "stated_eirp"),
    ((_TUNE_UP, r"min|minimum|lower|scal(?:e|ing) factor"), IGNORE),
    ((_TOLERANCE, r"excl\w*|without|before|w / o", "power"), "tune_up"),
    ((_TOLERANCE, r"incl\w*|with|w /|plus|max\w*(?= .*power)|(?<=power )\+"), "tune_up_top"),
    ((_TOLERANCE, r"target|nominal|power(?= (?:and|±|/))"), "tune_up"),
    ((_TOLERANCE, r"low(?:er)?|minus|neg\w*|-(?!.*\+)(?<!\+ -)"), "tolerance_minus"),
    ((_TOLERANCE,), "tolerance"),
    (("target|nominal|typical|typ",), "tune_up"),
    ((_TUNE_UP, r"max\w*|limit|upper|top|incl\w*|with|w /"), "tune_up_top"),
    ((_TUNE_UP,), "tune_up"),
    ((_LIMIT,), IGNORE),
    ((_POWER,), "power"),
)
_OF_POWER_WITH_UNIT: _Rules = (
    *_OF_POWER,
    (
        (r"^p[to]?|level|reading|results?|total|sum|combined|mimo|siso|tx|peak|pk|max\w*",),
        "power",
    ),
    ((r"average|avg?|rms|mean|burst|meas|value|actual|corrected|final|worst",), "power"),
    ((r"carrier|^(?:low|mid|middle|high)(?:est)?(?: ch\w*)?$|^[lmh](?: ?ch)?$",), "power"),
)
_OF_GAIN: _Rules = (
    ((r"allow\w*|permi\w*",), "max_gain"),
    ((_LIMIT,), IGNORE),
    (("tol|tolerance", r"^(?!.*(?:incl|with|max)).*"), UNSURE),
    (("directional|dg|composite|total|combined|mimo|correlated|uncorrelated",), "directional_gain"),
    (("array|beamforming|bf|txbf",), "array_gain"),
    (("amplifier|amp|pa|lna|fem|booster|repeater",), UNSURE),
    ((), "gain"),
)
_OF_FREQUENCY: _Rules = (
    ((_TOLERANCE + "|offset|step|span|separation|shift",), IGNORE),
    ((rf"{_FREQUENCY}|^$|channel|ch|band|range|tx|carrier|uplink|ul|cent(?:er|re)",), "frequency"),
    (("^(?:low|lower|start|from|high|upper|stop|to)$",), "frequency"),
)
_OF_DENSITY: _Rules = (
    (("total|sum|margin",), IGNORE),
    (
        (r"limits?|limited|allow\w*|permi\w*|reference|threshold|require\w+|spec|criteri\w+",),
        "limit",
    ),
    ((), "density"),
)
_OF_DISTANCE: _Rules = (
    ((r"near|far|lambda|λ",), IGNORE),
    ((r"safe\w*|calc\w*|required|complian\w*|mpe|limit|boundary",), "min_distance"),
    ((r"field|meas\w*",), "field_distance"),
    (("separation|evaluation",), "distance"),
    (("min|minimum", "dist|distance|[rd]"), "min_distance"),
    (("gap|spacing|to (?:the )?(?:body|user|person)",), "distance"),
    (("dist|distance|^[rd]$",), "distance"),
    (("length|size|diameter|aperture|wavelength|thickness",), IGNORE),
)
# A loss or a duty factor lowers the result, so every word of its heading must be a known one.
_ONLY_OF_DUTY = (
    r"^(?:(?:duty|cycle|dutycycle|factor|ratio|rate|dc|d|x|tx|transmi\w+|max\w*|source|based|of"
    r"|in|the|worst|case|declared|inherent|actual|meas\w*|operat\w+|mode|correction|slot|tdma|[0-9/])"
    r"(?: |$))+$"
)
_ONLY_OF_LOSS = (
    r"^(?:(?:loss|losses|att\w*|cable|cabling|coax\w*|line|feed\w*|transmission|connectors?"
    r"|insertion|ant\w*|rf|tx|min\w*|total|system|in|of|and|l|lc|cl|[0-9/+])(?: |$))+$"
)
_OTHERS: _Rules = (
    (("duty|dutycycle", _LIMIT + "|ms|us|period"), IGNORE),
    (("duty|dutycycle", _ONLY_OF_DUTY), "duty"),
    (("division|time av\\w+|frame|slot", "factors?"), "duty"),
    (("loss|losses|cable att\\w*", _ONLY_OF_LOSS), "cable_loss"),
    (("duty|dutycycle|loss|losses",), UNSURE),
    (("ratio|of (?:the )?(?:mpe )?limit|/ (?:mpe )?limit", "total|sum"), IGNORE),
    (("^ratio|(?:mpe|exposure) ratio|of (?:the )?(?:mpe )?limit|/ (?:mpe )?limit",), "ratio"),
)
_SYMBOLS = {
    ("dc", "%"): "duty",
    ("cable", "dB"): "cable_loss",
    ("plus", ""): "tolerance",
    ("minus", ""): "tolerance_minus",
    **{(sign, "dB"): "tolerance" for sign in ("+", "plus")},
    **{(sign, "dB"): "tolerance_minus" for sign in ("-", "minus")},
}
# These come before the words that are never ours.
_OF_EXHIBITS: _Rules = (
    ((r"estimated|est", "sar"), "estimated_sar"),
    ((r"reported|scaled", "sar"), "reported_sar"),
    (
        (r"^(?:sar )?(?:test )?(?:exclusion|calculat\w+)(?: calc\w+)? (?:value|result)$",),
        "exclusion",
    ),
    (("^(?:mpe |exposure )?margin$",), "margin"),
    ((r"^(?:test |mpe )?(?:verdict|pass(?: / fail)?|compl\w+|conclusion|status)$",), "passes"),
    ((r"^(?:sar )?(?:test )?(?:exempt(?:ed)?|excluded)$|^sar (?:\w+ )?required$",), "passes"),
    (("^n? ?ss$",), "nss"),
    ((r"^(?:(?:no|number) (?:of )?)?(?:spatial |ul |mimo )?(?:streams|layers)$",), "nss"),
)
_A_CHAIN = "chain|port|path|core|stream|branch|leg|lane"
_LABELS: _Rules = (
    ((r"^(?:ant\w* )?(?:set|group|option)$|^antenna config\w*",), "antenna_set"),
    ((r"^n ?(?:tx|ant)$|^(?:(?:tx|rf|transmit|active) )?(?:chains|paths|ports)$",), "chain_count"),
    (
        (r"(?:no|number|num) (?:of )?(?:tx|chains|antennas|ports|paths|transmit|pas)",),
        "chain_count",
    ),
    ((r"^(?:tx |ant\w* |chain )+(?:count|qty|quantity)$",), "chain_count"),
    ((r"^(?:siso / )?mimo(?: (?:kind|type|mode|scheme|/ siso))?$|^correlation$",), "mimo"),
    (
        (r"^ant(?:enna)?s?(?: (?:name|type|model|id|no|used|port))?$",),
        "antenna",
    ),
    (
        (rf"^(?:tx |rf |transmit |output )?(?:{_A_CHAIN})(?: no| id)?$",),
        "antenna",
    ),
    ((r"^(?:radio|transmitter|tx|rf|wireless)(?: (?:name|type|module|function))?$",), "radio"),
    (("technology|^tech$|^rat$|^module$|^system$|^service$|^function$",), "radio"),
    (("modes?|modulation|^mod$|^standard$|^protocol$|^waveform$",), "mode"),
    (("bands?",), "band"),
    (("channels?|^ch(?: no)?$|^chan$|[eu]?arfcn",), "channel"),
)


@dataclass(frozen=True, slots=True)
class Meaning:
    role: str  # blank where the heading says nothing that we know
    wording: Wording

    def says(self, pattern: str) -> bool:
        return _has(self.wording.words, pattern)


@lru_cache(maxsize=4096)
def meaning_of(heading: str) -> Meaning:
    wording = wording_of(heading)
    role = _DECLARED.get(plain(heading[:100])) or _role(wording)
    if role == "duty" and wording.unit == "numeric":
        wording = replace(wording, unit="fraction")
    if wording.chain is not None and role in ("stated_eirp", "stated_erp", "eirp", "erp"):
        role = UNSURE
    if wording.is_scaled and is_numeric(role):
        role = IGNORE if role in RESULT_ROLES else UNSURE
    return Meaning(role, wording)


def _role(wording: Wording) -> str:
    words, unit = wording.words, wording.unit
    if (role := _first(_OF_EXHIBITS, words)) and unit in ("", "dB", "other"):
        return role
    is_qualified = unit in (*POWER_UNITS, "dBi", "dBd") and _has(words, f"{_POWER}|{_TUNE_UP}|gain")
    is_foreign = _has(words, _NEVER_OURS) or (_has(words, _SELDOM_OURS) and not is_qualified)
    if unit in POWER_UNITS and _has(words, "tuneup") and not _has(words, "psd|spectral"):
        is_foreign = False
    if unit == "other" or is_foreign:
        return IGNORE if not _has(words, r"^mode\b|^band\b") or unit else _first(_LABELS, words)
    if unit in _DENSITY_UNITS:
        return _first(_OF_DENSITY, words)
    if unit in POWER_UNITS:
        is_bare = wording.chain is not None or not words
        return _first(_OF_POWER_WITH_UNIT, words) or ("power" if is_bare else "")
    if unit in _FREQUENCY_UNITS:
        return _first(_OF_FREQUENCY, words)
    if unit in _FIELD_UNITS:
        return IGNORE if _has(words, _LIMIT) else "field_strength"
    if unit in LENGTH_UNITS and not _has(words, "field strength"):
        return _first(_OF_DISTANCE, words)
    return _role_by_words(wording)


def _role_by_words(wording: Wording) -> str:
    """For a heading whose unit, if it has one, does not tell the kind of quantity."""
    words, unit = wording.words, wording.unit
    if unit in ("dBi", "dBd") or _has(words, r"gains?|^dg$|^g(?: [0-9])?$"):
        role = _first(_OF_GAIN, words)
        return "directional_gain" if role == "array_gain" and unit == "dBi" else role
    if role := _first(_OTHERS, words) or _SYMBOLS.get((words, unit), ""):
        return role
    if _has(words, _FREQUENCY):
        return IGNORE if _has(words, _TOLERANCE + "|offset") else "frequency"
    if _has(words, r"density|^pd$|^mpe\b"):
        return IGNORE
    if _has(words, "dist|distance|separation"):
        return _first(_OF_DISTANCE, words)
    if _has(words, "field strength"):
        return "field_strength"
    if unit == "dB" and _has(
        words, r"add|added|adder|extra|factor|offset|correct\w*|att\w*|cf|pad|coupl\w*|boost"
    ):
        return UNSURE
    if role := _first(_OF_POWER[1:], words):
        return "tolerance" if unit == "dB" and _has(words, "^tuneup(?: range)?$") else role
    if wording.chain is not None and _has(words, r"^\w+(?: \w+)?$"):
        return "gain" if unit == "numeric" else "power"
    return "" if unit else _first(_LABELS, words)


def is_numeric(role: str) -> bool:
    return role in ROLES and ROLES[role].quantity is not None


def _first(rules: _Rules, words: str) -> str:
    return next((role for wanted, role in rules if all(_has(words, w) for w in wanted)), "")


def _has(words: str, pattern: str) -> bool:
    return bool(_whole_words(pattern).search(words))


@lru_cache(maxsize=256)
def _whole_words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?<!\w)(?:{pattern})(?!\w)")
