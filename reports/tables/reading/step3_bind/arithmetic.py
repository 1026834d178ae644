"""What the sheet's own sums say of its columns, in whatever language they are headed.

If reading + loss = output in every row, the loss is the bench's and is in the output already.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations, permutations, product

from reports.exposure.units import to_db
from reports.tables.columns import CHAIN_POWER_KEYS
from reports.tables.headings import UNSURE
from reports.tables.reading import shapes
from reports.tables.reading.draft import sum_dbm
from reports.tables.reading.grid import Block, Field, names
from reports.tables.reading.report import Report
from reports.tables.reading.step3_bind.figures import distinct_rows, sizes, top_dbm
from reports.tables.reading.step3_bind.frame_averages import (
    AVERAGED,
    find_by_headings,
    find_by_slots,
)
from reports.tables.roles import GAIN_ROLES, IGNORE, TUNE_UP_ROLES

Term = tuple[int, Field]  # with its sign
_ROUNDING_DB = 0.06
_MOST_COLUMNS = 6  # of each kind, so that the search stays small
_UNKNOWN = ("", UNSURE)


def settle_by_arithmetic(block: Block, report: Report) -> set[Field]:
    """Gives the losses and duty factors that the sums show to be rightly taken off."""
    proven: set[Field] = set()
    find_by_slots(block)
    powers = _in(block, ("power", *_UNKNOWN), ("dBm", "mW", "W"))
    powers += [each for each in _in(block, (IGNORE,), ("dBm",)) if each.says("sensor")]
    pairs = sorted(permutations(powers, 2), key=lambda pair: pair[1].unit != "dBm")
    for first, result in pairs:
        if first.checked or result.checked or "power" not in (first.role, result.role):
            continue
        if first.unit == "dBm" and (terms := _terms(block, [first], result)):
            proven |= _settle(block, first, terms, result, report)
    _settle_chains(block, report)
    find_by_headings(block)
    _set_test_duty_aside(block, report)
    return proven | _settle_by_eirp(block, report)


def _terms(block: Block, firsts: list[Field], result: Field) -> tuple[Term, ...]:
    corrections = _in(block, ("cable_loss", "duty", *_UNKNOWN), ("dB",))
    return next((own for own in _signed(corrections) if _adds_up(block, firsts, own, result)), ())


def _settle_chains(block: Block, report: Report) -> None:
    """Where the chains' sum and the corrections give the total, each chain is corrected."""
    chains = _in(block, CHAIN_POWER_KEYS, ("dBm",))
    for total in _in(block, ("power",), ("dBm",)) if chains else ():
        terms = _terms(block, chains, total)
        if terms and all(sign > 0 and min(sizes(column)) >= 0 for sign, column in terms):
            total.role, total.checked = IGNORE, True
            for _, column in terms:
                column.role, column.checked = "offset", True
            added = names(column for _, column in terms)
            report.note(block.line_number, f"Each chain is raised by {added}, as in {total.name}.")


def _is_corrected_for_duty(block: Block) -> bool:
    """Whether a reading over the duty cycle gives the power that stands after it."""
    pairs = combinations(_in(block, ("power",), ("dBm",)), 2)
    for (first, result), duty in product(pairs, _in(block, ("duty",), ("%", "fraction"))):
        if first.says(AVERAGED) or result.says("burst|peak"):
            continue
        whole = 100 if duty.unit == "%" else 1
        rows = [[*map(shapes.figure_of, row)] for row in distinct_rows(block, first, result, duty)]
        gaps_db = [
            high - low + to_db(share / whole)
            for low, high, share in rows
            if low is not None and high is not None and share and 0 < share < whole
        ]
        if gaps_db and max(map(abs, gaps_db)) <= 2 * _ROUNDING_DB:
            first.role, first.checked = IGNORE, True
            return True
    return False


def _has_its_correction(block: Block) -> bool:
    """Whether decibels that the sheet adds to a reading are 10 log(1 / duty), however headed."""
    added = [each for each in block.fields if each.checked and each.unit == "dB"]
    for column, duty in product(added, _in(block, ("duty",), ("%", "fraction"))):
        whole = 100 if duty.unit == "%" else 1
        rows = ([*map(shapes.figure_of, row)] for row in distinct_rows(block, column, duty))
        gaps_db = [db + to_db(share / whole) for db, share in rows if db and share and share > 0]
        if gaps_db and max(map(abs, gaps_db)) <= 2 * _ROUNDING_DB:
            return True
    return False


def _set_test_duty_aside(block: Block, report: Report) -> None:
    """A duty cycle beside the correction that is made for it is the test signal's."""
    factors = (f for f in block.fields if f.unit == "dB" and f.says("duty|dccf|dcf|df"))
    has_factor = any(max(sizes(f), default=0) > 0 and not f.says("division") for f in factors)
    if has_factor or _is_corrected_for_duty(block) or _has_its_correction(block):
        for each in (f for f in block.having("duty") if f.unit != "dB" and not f.chosen):
            each.role, each.checked = IGNORE, True
            report.note(block.line_number, f"{each.name} is the test signal's, and is not applied.")


def sometimes_adds_up(block: Block, loss: Field) -> bool:
    """Whether one power and this loss give another in any row."""
    for tune_up, power in product(_in(block, TUNE_UP_ROLES, ("dBm",)), block.having("power")):
        # A round tune-up may be so far above a measurement by chance, but not in every row.
        if power.unit == "dBm" and _adds_up(block, [power], [(1, loss)], tune_up):
            return any(size * 2 != round(size * 2) for size in sizes(loss))
    for pair in permutations(_in(block, ("power",), ("dBm",)), 2):
        for row in distinct_rows(block, *pair, loss):
            first, result, size = map(shapes.figure_of, row)
            if first and result and size and abs(first + size - result) <= _ROUNDING_DB:
                return True
    return False


def _in(block: Block, roles: Sequence[str], units: Sequence[str]) -> list[Field]:
    free = (each for each in block.having(*roles) if not each.chosen and each.has_numbers)
    return [each for each in free if each.unit in units][:_MOST_COLUMNS]


def _signed(columns: list[Field]) -> Iterator[tuple[Term, ...]]:
    for count in (1, 2, 3):
        for some, signs in product(combinations(columns, count), product((1, -1), repeat=count)):
            yield tuple(zip(signs, some, strict=True))


def _adds_up(block: Block, firsts: list[Field], terms: Sequence[Term], result: Field) -> bool:
    """In every row that has the result, and with something to add in at least one."""
    counted: set[int] = set()
    for total, *texts in distinct_rows(block, result, *firsts, *(f for _, f in terms)):
        total_db = top_dbm(total, result.unit)
        starts = [dbm for text in texts[: len(firsts)] if (dbm := top_dbm(text, "")) is not None]
        if total_db is None and not starts:
            continue
        if total_db is None or not starts:
            return False
        own = zip(terms, texts[len(firsts) :], strict=True)
        parts = [sign * (shapes.figure_of(text) or 0) for (sign, _), text in own]
        is_coarse = any(re.search(r"[.,][0-9]$", text) for text in (total, texts[0]))
        gap_db = abs(sum_dbm(starts) + sum(parts) - total_db)
        if gap_db > _ROUNDING_DB and not (is_coarse and gap_db < min(0.11, abs(sum(parts)) / 2)):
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
    if result.says(AVERAGED) or first.says(AVERAGED):
        if change < 0 and result.says(AVERAGED):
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


def _settle_by_eirp(block: Block, report: Report) -> set[Field]:
    powers = _in(block, ("power", *TUNE_UP_ROLES), ("dBm",))
    gains = _in(block, (*GAIN_ROLES, *_UNKNOWN), ("dBi", "dB"))
    losses = _in(block, ("cable_loss",), ("dB",))
    for total, power, gain in product(_in(block, ("stated_eirp", ""), ("dBm",)), powers, gains):
        is_known = gain.role in GAIN_ROLES
        if not (is_known or (total.role and not block.having(*GAIN_ROLES))):
            continue
        if losses and _adds_up(block, [power], [(1, gain), *((-1, f) for f in losses)], total):
            total.role = "stated_eirp"
            return set(losses)
        is_added = is_known and total.role and power.role == "power"
        for loss in (each for each in losses if is_added and min(sizes(each), default=0) > 0):
            if _adds_up(block, [power], [(1, gain), (1, loss)], total):
                loss.role, loss.checked = "offset", True
                report.note(block.line_number, f"{loss.name} is added, as in {total.name}.")
                return set()
        if _adds_up(block, [power], [(1, gain)], total):
            total.role = "stated_eirp"
            gain.role, gain.unit = gain.role if is_known else "gain", "dBi"
            for each in losses:
                each.role, each.checked = IGNORE, True
                message = f"{total.name} does not take off {each.name}, so neither is it here."
                report.note(block.line_number, message)
            break
    return set()
