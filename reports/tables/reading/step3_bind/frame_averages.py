"""Beside a burst power, the average over the frame gives the duty factor."""

from itertools import permutations, product

from reports.exposure.units import to_db
from reports.tables.channels import technology_of
from reports.tables.headings import UNSURE
from reports.tables.reading import shapes
from reports.tables.reading.grid import Block, Field
from reports.tables.reading.report import Report
from reports.tables.reading.step3_bind.figures import distinct_rows, sizes, top_dbm
from reports.tables.roles import CONDUCTED_ROLES, IGNORE, TUNE_UP_ROLES

AVERAGED = r"frame|time av\w*|time based|source based|avg? time"
_SLOTS_DB = [to_db(8 / slots) for slots in range(1, 6)]


def find_by_slots(block: Block) -> None:
    """In GSM, a power that is some eighths of another is its average, whatever its heading."""
    named = block.having("band", "radio", "mode", "")
    labels = [text for each in named for text in each.examples[:20]]
    if technology_of(*labels, *map(shapes.line_text, block.titles[-2:])) != "GSM":
        return
    free = [each for each in block.fields if each.has_numbers and not each.chosen]
    powers = [f for f in free if f.role in ("power", "", *TUNE_UP_ROLES) and f.unit == "dBm"]
    powers = [f for f in powers if not f.says("[1-8] ?(?:tx )?(?:slots?|ts|tx)")]  # all bursts
    factors = [
        each
        for each in free
        if (each.role in ("duty", "", UNSURE) or each.says("factor")) and each.unit == "dB"
        if _are_slots([abs(size) for size in sizes(each)])
    ]
    for burst, frame in permutations(powers[:6], 2):
        is_measured = burst.role == "power" and frame.role in ("power", "")
        # A measurement may lie 3 dB under its tune-up, so there the sheet must show the factor.
        is_tuned = burst.role in TUNE_UP_ROLES and factors and not block.having("tolerance")
        if (is_measured or is_tuned) and _are_slots(_gaps_db(block, burst, frame)):
            frame.role = "frame_power" if is_measured else "frame_tune_up"
            for each in factors:
                each.role, each.checked = IGNORE, True


def _gaps_db(block: Block, upper: Field, lower: Field) -> list[float]:
    pairs = ([top_dbm(text, "") for text in row] for row in distinct_rows(block, upper, lower))
    return [high - low for high, low in pairs if high is not None and low is not None]


def _are_slots(gaps_db: list[float]) -> bool:
    return bool(gaps_db) and all(min(abs(db - own) for own in _SLOTS_DB) < 0.1 for db in gaps_db)


def find_by_headings(block: Block) -> None:
    columns = [f for f in block.having("power", *TUNE_UP_ROLES) if f.has_numbers and not f.chosen]
    averaged = [each for each in columns if each.says(AVERAGED)]
    others = [each for each in columns if each not in averaged]
    is_slotted = block.having("frame_power") or any(each.says("frame") for each in averaged)
    is_slotted = is_slotted or any(each.says("burst|slot") for each in others)
    is_paired = any(
        (one.role == "power") == (other.role == "power") for one, other in product(averaged, others)
    )
    if is_slotted and (is_paired or any(each.says("burst") for each in others)):
        for each in averaged:
            each.role = "frame_power" if each.role == "power" else "frame_tune_up"


def refuse_without_burst(block: Block, report: Report) -> None:
    """A cap on EIRP holds for the burst, so no gain can be solved from an average alone."""
    powers = [each for each in block.having(*CONDUCTED_ROLES) if each.has_numbers]
    averaged = [each for each in powers if each.says(AVERAGED)]
    gaps = [db for f, g in product(powers, averaged) for db in _gaps_db(block, f, g)]
    # A tune-up just above the average is the average's.
    if averaged and max(gaps, default=0) < _SLOTS_DB[3] - 0.1:
        message = (
            f"{averaged[0].name} is a frame average. To solve for the gain, give the burst power "
            "and its duty factor."
        )
        report.fault(block.line_number, message, *block.column_cells(averaged[0])[:1])
