"""What the sheet's own sums say of its columns, in whatever language they are headed.

If reading + loss = output in every row, the loss is the bench's and is in the output already.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, permutations, product

from reports.tables.headings import UNSURE
from reports.tables.reading import shapes
from reports.tables.reading.grid import Block, Field, names
from reports.tables.reading.report import Report
from reports.tables.reading.step3_bind.figures import distinct_rows
from reports.tables.roles import GAIN_ROLES, IGNORE, TUNE_UP_ROLES

Term = tuple[int, Field]  # with its sign
_ROUNDING_DB = 0.06
_MOST_COLUMNS = 6  # of each kind, so that the search stays small
_UNKNOWN = ("", UNSURE)
_AVERAGED = r"frame|time av\w*|time based|source based|avg? time"


def settle_by_arithmetic(block: Block, report: Report) -> set[Field]:
    """Gives the losses and duty factors that the sums show to be rightly taken off."""
    proven: set[Field] = set()
    powers = _in(block, ("power", *_UNKNOWN), ("dBm",))
    for first, result in permutations(powers, 2):
        if first.checked or result.checked or "power" not in (first.role, result.role):
            continue
        corrections = _in(block, ("cable_loss", "duty", *_UNKNOWN), ("dB",))
        if terms := next(
            (t for t in _signed(corrections) if _adds_up(block, first, t, result)), ()
        ):
            proven |= _settle(block, first, terms, result, report)
    _find_frame_averages(block)
    return proven | _settle_by_eirp(block, report)


def _in(block: Block, roles: Sequence[str], units: Sequence[str]) -> list[Field]:
    free = (each for each in block.having(*roles) if not each.chosen and each.has_numbers)
    return [each for each in free if each.unit in units][:_MOST_COLUMNS]


def _signed(columns: list[Field]) -> Iterator[tuple[Term, ...]]:
    for count in (1, 2, 3):
        for some, signs in product(combinations(columns, count), product((1, -1), repeat=count)):
            yield tuple(zip(signs, some, strict=True))


def _adds_up(block: Block, first: Field, terms: Sequence[Term], result: Field) -> bool:
    """In every row that has the result, and with something to add in at least one."""
    counted: set[int] = set()
    for total, start, *texts in distinct_rows(block, result, first, *(f for _, f in terms)):
        total_db, start_db = shapes.figure_of(total), shapes.figure_of(start)
        if total_db is None and start_db is None:
            continue
        parts = [
            sign * (shapes.figure_of(t) or 0) for (sign, _), t in zip(terms, texts, strict=True)
        ]
        if (
            total_db is None
            or start_db is None
            or abs(start_db + sum(parts) - total_db) > _ROUNDING_DB
        ):
            return False
        counted |= {at for at, part in enumerate(parts) if part}
    return len(counted) == len(terms)


def _settle(
    block: Block, first: Field, terms: tuple[Term, ...], result: Field, report: Report
) -> set[Field]:
    columns = [column for _, column in terms]
    change = sum(
        sign * sum(shapes.figure_of(text) or 0 for text in column.examples)
        for sign, column in terms
    )
    if result.says(_AVERAGED) or first.says(_AVERAGED):
        if change < 0 and result.says(_AVERAGED):
            for each in columns:
                is_duty = each.role == "duty" and all(text[0] in "-−0" for text in each.examples)
                each.role, each.checked = (each.role, False) if is_duty else (IGNORE, True)
        return set(columns)
    if change < 0:
        return set()  # The same sum is met from its other end.
    is_delivered = first.says(r"ant\w*(?! (?:port|terminal|connector))|delivered|net|after")
    if is_delivered and not first.says("reading") and [f.role for f in columns] == ["cable_loss"]:
        first.role, first.checked, result.role = IGNORE, True, "power"
        return set(columns)
    for each in (first, *columns):
        each.role, each.checked = IGNORE, True
    result.role = "power"
    message = f"{result.name} is the sum of {names([first, *columns])}, and is assessed alone."
    report.note(block.line_number, message)
    return set()


def _find_frame_averages(block: Block) -> None:
    """Beside a burst power, the average over the frame gives the duty factor."""
    columns = [f for f in block.having("power", *TUNE_UP_ROLES) if f.has_numbers and not f.chosen]
    averaged = [each for each in columns if each.says(_AVERAGED)]
    others = [each for each in columns if each not in averaged]
    is_slotted = any(each.says("frame") for each in averaged) or any(
        each.says("burst|slot") for each in others
    )
    is_paired = any(
        (one.role == "power") == (other.role == "power") for one, other in product(averaged, others)
    )
    if is_slotted and (is_paired or any(each.says("burst") for each in others)):
        for each in averaged:
            each.role = "frame_power" if each.role == "power" else "frame_tune_up"


def _settle_by_eirp(block: Block, report: Report) -> set[Field]:
    powers = _in(block, ("power", *TUNE_UP_ROLES), ("dBm",))
    gains = _in(block, (*GAIN_ROLES, *_UNKNOWN), ("dBi", "dB"))
    losses = _in(block, ("cable_loss",), ("dB",))
    for total, power, gain in product(_in(block, ("stated_eirp", ""), ("dBm",)), powers, gains):
        is_known = gain.role in GAIN_ROLES
        if not (is_known or (total.role and not block.having(*GAIN_ROLES))):
            continue
        if losses and _adds_up(block, power, [(1, gain), *((-1, f) for f in losses)], total):
            total.role = "stated_eirp"
            return set(losses)
        if _adds_up(block, power, [(1, gain)], total):
            total.role = "stated_eirp"
            gain.role, gain.unit = gain.role if is_known else "gain", "dBi"
            for each in losses:
                each.role, each.checked = IGNORE, True
                message = f"{total.name} does not take off {each.name}, so neither is it here."
                report.note(block.line_number, message)
            break
    return set()
