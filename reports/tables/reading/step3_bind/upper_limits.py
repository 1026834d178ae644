"""Tells the maker's upper limit, which is the top of the tune-up, from the regulator's."""

import re

from reports.tables.headings import POWER_UNITS
from reports.tables.reading.grid import Block, Field
from reports.tables.reading.step3_bind.figures import above_the_power_db, sizes
from reports.tables.roles import GAIN_ROLES, RESULT_ROLES, TUNE_UP_ROLES
from reports.tables.text import plain

USUAL_TOLERANCE_DB = 4
MOST_TOLERANCE_DB = 10
_UPPER = r"upper|usl|max\w*|high\w*|hi|top|ceiling|worst|limit \+"
_OF_THE_MAKER = r"upper|usl|spec|factory|design|internal|product|applicant|customer|calibration"
_ALLOWED = r"allow\w*|permi\w*"
_PERHAPS = rf"{_ALLOWED}|settings?|set ?point|class"
_REGULATORY = r"fcc|ised|ic|etsi|ce|regulat\w+|legal|rules?|part|standard|eirp|erp|psd|rx|input"
# In dBm, as labs print those of 47 CFR 15.247, 15.407, 22, 24 and 27, RSS-247 and the EU.
_LAWFUL = (14, 17, 20, 20.97, 21, 23, 23.98, 24, 30, 33, 33.01, 34.77, 36, 36.02, 38.45)
_FREE_GAIN_DBI = 6  # Above this, the limit falls with the gain.


def role_as_a_top(column: Field, block: Block) -> tuple[str, str] | None:
    """An upper limit a little above a target, or one that has its lower limit, is the maker's."""
    if not column.says(_UPPER) or column.says(f"{_REGULATORY}|{_PERHAPS}"):
        return None
    targets = [each for each in block.having("tune_up") if not each.says(r"max\w*")]
    is_bare = column.says(r"^(?:upper|usl|hi|high|max\w*)(?: (?:limit|bound|deviation))?$")
    found = sizes(column)
    if is_bare and targets and column.unit in ("dB", "%") and found and min(found) >= 0:
        is_small = column.unit == "%" or max(found) <= USUAL_TOLERANCE_DB
        return ("tolerance", column.unit) if is_small else None
    unit = column.unit or ("dBm" if is_bare and targets and targets[0].unit == "dBm" else "")
    has_lower = any(
        f.says(r"lo|low|lower|lsl|min\w*") for f in block.fields if f.unit == column.unit
    )
    above = above_the_power_db(column, block) if unit in POWER_UNITS else []
    is_near = bool(above) and min(above) >= 0 and max(above) <= USUAL_TOLERANCE_DB
    return ("tune_up_top", unit) if is_near and (has_lower or targets) else None


def may_be_the_top(column: Field, block: Block, above_db: float) -> bool:
    """For a limit or a setting that is this far above the power at most."""
    has_top = block.having("tune_up_top", "tolerance") or any(
        re.search("[±~+]", plain(text)) for f in block.having(*TUNE_UP_ROLES) for text in f.examples
    )
    if column.says(_REGULATORY) or not 0 < above_db <= MOST_TOLERANCE_DB:
        return False
    if is_the_makers(column):
        return not block.having("tune_up_top", "tolerance")
    if column.says(_ALLOWED) and not column.says("limits?") and above_db <= USUAL_TOLERANCE_DB:
        is_result = block.having(*RESULT_ROLES) and block.having(*TUNE_UP_ROLES)
        if not (is_result or _is_lawful(column, block)):
            return True
    if has_top or any(not f.says("target|nominal|typ\\w*") for f in block.having(*TUNE_UP_ROLES)):
        return False
    if not column.says("limits?|requirements?"):
        return column.says(f"{_UPPER}|{_PERHAPS}")
    is_judged = any(
        f.says("margin|verdict|results?|pass") and f.unit != "dBm" for f in block.fields
    )
    if _is_lawful(column, block):
        return column.says(_UPPER) and not is_judged
    return column.says(_UPPER) or (above_db <= USUAL_TOLERANCE_DB and not is_judged)


def may_bound_the_product(column: Field) -> bool:
    """Whether a column of limits on power could be the maker's."""
    is_bound = column.says(_OF_THE_MAKER) or (column.says(_ALLOWED) and column.says("power|output"))
    return is_bound and column.meaning.wording.unit in POWER_UNITS and not column.says(_REGULATORY)


def is_the_makers(column: Field) -> bool:
    is_range = any(re.search("[0-9] ?(?:~|to|-)", plain(text)) for text in column.examples[:20])
    return column.says(_OF_THE_MAKER) or (is_range and column.says("limits?"))


def _is_lawful(column: Field, block: Block) -> bool:
    gains = {size for each in block.having(*GAIN_ROLES) for size in sizes(each)[:20]}
    excesses = {0.0, *(gain - _FREE_GAIN_DBI for gain in gains if gain > _FREE_GAIN_DBI)}
    return column.unit != "dBm" or all(
        any(abs(size + excess - limit) < 0.015 for excess in excesses for limit in _LAWFUL)
        for size in sizes(column)[:50]
    )
