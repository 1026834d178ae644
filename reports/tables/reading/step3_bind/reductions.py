"""Cable loss and duty lower the exposure, so each is taken only where it is beyond doubt."""

import re

from reports.tables.columns import HEADINGS
from reports.tables.languages import in_english
from reports.tables.reading import shapes
from reports.tables.reading.draft import MEASURED_KEYS
from reports.tables.reading.grid import Block, Field
from reports.tables.reading.report import LEAVE_OUT, LEFT_OUT, Report
from reports.tables.reading.step3_bind.arithmetic import sometimes_adds_up
from reports.tables.reading.step3_bind.figures import sizes
from reports.tables.reading.step3_bind.own_results import is_left_out_of_results
from reports.tables.roles import CONDUCTED_ROLES, GAIN_ROLES, IGNORE, POWER_ROLES
from reports.tables.text import plain, quoted

_AVERAGED = r"time av\w*|time based|frame|source based|(?:with|incl\w*|after) duty"
_AFTER_LOSS = r"(?:incl\w*|after|with|less|minus) (?:the )?(?:\w+ )?(?:loss|cable)"
_AT_THE_ANTENNA = r"(?:at|to|into) (?:the )?ant\w*(?! (?:port|terminal|connector))|delivered"
_NET_GAIN = r"net|effective|total|system|overall"
_AS_READ = "readings?|raw|analy[sz]er|meter|sa|displayed|indicated|uncorrected"
_OF_A_TESTER = (
    r"evm|freq\w* err\w*|mask|fixture|instrument|analy[sz]er|meter|sensor|attenuator|dut|sn"
)
_LOSS = re.compile(r"\b(?:loss(?:es)?|cables?|attenuat\w+|offset|referenced)\b")
_LOSS_ABROAD = re.compile(
    "dämpfung|kabel|câble|pertes?\\b|pérdida|perdita|[损損]|손실|케이블|потер"
)
_COUNTED = re.compile(
    r"correct|compensat|includ|offset|calibrat|account|added|factored|embed|enter|referenced"
)
_BENCH = re.compile(
    r"\b(?:test|bench|measur\w+|set-?up|fixture|readings?|meter|analy[sz]er|sensor|instrument"
    r"|tester)\b"
)
_DUTY_COUNTED = re.compile(
    r"^(?=.*duty).*(?:\btest(?:ing| mode| signal)|during|already|includ|corrected|added)"
    r"|(?:powers?|values?|levels?) (?:\w+ ){0,2}(?:time|frame)[- ]averaged"
)
_OF_RESULTS = re.compile(r"\bnot\b|source.based|ei?rp|density")
_AN_INSTRUMENT = re.compile(r"power (?:sensor|meter)|analy[sz]er|test (?:set-?up|fixture|bench)")
_ON_THE_BOARD = re.compile(r"\b(?:trace|chip|printed|ceramic|on-?board) ant|pcb trace|\bchip$")
_NO_CABLE = re.compile(r"(?:no|without(?: the| a| any)?) cable\b(?! loss)|cable is optional")
_CORRECTED = re.compile(
    r"^(?!.*duty)(?=.*(?:reading|measur|value|result|power)).*(?:corrected|compensated|de-?embed)"
)
_CABLED = re.compile(r"external|dipole|whip|fpc|pigtail|i-?pex|u\.fl|sma\b")
_USUAL_PER_CENTS = (1, 0.1)  # the duty limits of short-range devices
_MOST_ANTENNA_CABLE_DB = 10


def question_reductions(block: Block, report: Report, proven: set[Field]) -> None:
    """`proven` are those that the sheet's arithmetic has settled."""
    for each in block.having("cable_loss", "duty"):
        if not each.has_numbers or each.chosen or each.question or each in proven:
            continue
        if each.index in block.sheet.hidden_columns and not block.is_turned:
            readings = {"apply": ("Apply it", each.role, each.unit)} | LEFT_OUT
            report.ask_column(
                block, each, "is hidden, and would lower the result", readings, LEAVE_OUT
            )
        elif each.role == "duty":
            _of_duty(each, block, report)
        else:
            _of_loss(each, block, report)


def _of_duty(column: Field, block: Block, report: Report) -> None:
    powers = block.having(*CONDUCTED_ROLES) or block.having(*POWER_ROLES)
    counted = {LEAVE_OUT: ("The power has it already", IGNORE, "")}
    applied = {"apply": ("Apply it to the power", "duty", column.unit)}
    if column.unit == "dB" and any(each.says(r"(?:with|incl\w*|\+) duty") for each in powers):
        column.role, column.checked = IGNORE, True  # It made the burst power of an average.
    elif column.unit == "dB" and max(sizes(column), default=0) > 0:
        added = {"add": ("Add it to the power", "offset", "dB")}
        doubt = "is above 0 dB, so it is a correction from the average to the burst power"
        report.ask_column(block, column, doubt, added | counted, "add")
    elif (
        column.says(r"meas\w*|test")
        and column.unit == "%"
        and min(sizes(column), default=100) < 100
    ):
        doubt = "may be the test signal's duty cycle, which the product can exceed"
        report.ask_column(block, column, doubt, LEFT_OUT | applied, LEAVE_OUT)
    elif note := _note_against(column, block):
        doubt = f"has the note {quoted(note)}, so it may be counted already, or be exceeded"
        report.ask_column(block, column, doubt, LEFT_OUT | applied, LEAVE_OUT)
    elif powers and all(each.says(_AVERAGED) for each in powers):
        doubt = f"may already be counted in {powers[0].name}"
        report.ask_column(block, column, doubt, counted | applied, LEAVE_OUT)
    else:
        is_reduced = any(max(shapes.numbers_in(t), default=100) != 100 for t in column.examples)
        if (
            is_reduced
            and powers
            and all(f.says("average|avg?|mean") and not f.says("burst") for f in powers)
        ):
            message = (
                f"{powers[0].name} is taken as the average within a burst, and the duty applied."
            )
            report.warn(block.line_number, message)
        _of_fraction(column, block, report)


def _notes(block: Block) -> list[str]:
    notes = [*map(shapes.line_text, block.remarks), *(note.text for note in block.sheet.notes)]
    worded = (each for each in block.having(IGNORE) if not each.has_numbers)
    return notes + [text for each in worded for text in each.examples[:20]]


def _note_against(duty: Field, block: Block) -> str:
    """One that says the duty is the test's, is in the powers, or can be higher."""
    if block.is_exported or set(sizes(duty)) == {100 if duty.unit == "%" else 1}:
        return ""
    for note in _notes(block)[:100]:
        said = in_english(plain(note[:500]))
        stated = (shapes.figure_of(text) or 0 for text in re.findall(r"[0-9.,]+(?= ?%)", said))
        is_higher = duty.unit == "%" and max(stated, default=0) > max(sizes(duty), default=100)
        if is_higher and "duty" in said and not re.search("limit|[<>≥≤]|less than|below", said):
            return note
        if _DUTY_COUNTED.search(said) and not _OF_RESULTS.search(said):
            return note
    return ""


def _of_fraction(column: Field, block: Block, report: Report) -> None:
    bare = [text for text in column.examples if shapes.is_plain_number(text)]
    small = [text for text in bare if max(shapes.numbers_in(text), default=2) <= 1]
    if column.unit != "%" or not small or len(small) < len(bare):
        return
    is_mixed = any("%" in text for text in column.examples)
    is_usual = all(max(shapes.numbers_in(text)) in _USUAL_PER_CENTS for text in small)
    if column.heading != HEADINGS["duty"] and (is_mixed or not is_usual):
        readings = {
            "fraction": ("A fraction", "duty", "fraction"),
            "percent": ("Per cent", "duty", "%"),
        }
        doubt = f"holds {quoted(small[0])}, which could be per cent or a fraction"
        report.ask_column(block, column, doubt, readings | LEFT_OUT, "fraction")
    else:
        message = f"{quoted(small[0])} under {column.name} is read as per cent, not as a fraction."
        report.warn(block.line_number, message)


def _of_loss(column: Field, block: Block, report: Report) -> None:
    if not any(sizes(column)):
        return
    powers = block.having(*CONDUCTED_ROLES)
    readings = {
        "antenna": ("The antenna cable's loss: take it off", "cable_loss", "dB"),
        LEAVE_OUT: ("It is counted already: leave it out", IGNORE, ""),
    }
    bench = "it may be the test set-up's loss and not the antenna cable's"
    if is_left_out_of_results(block, column, report.request.distance_cm):
        column.role, column.checked = IGNORE, True
        message = f"The sheet's results do not take off {column.name}, so neither is it here."
        report.note(block.line_number, message)
    elif any(each.says(_AS_READ) for each in powers) and len(block.having("power")) < 2:
        readings["add"] = "The set-up's loss: add it to the reading", "offset", "dB"
        report.ask_column(
            block, column, f"stands beside a meter reading, so {bench}", readings, "add"
        )
    elif counted := _counted_in(block):
        report.ask_column(
            block, column, f"may already be counted in {counted.name}", readings, LEAVE_OUT
        )
    elif not column.says(r"ant\w*|feed\w*"):
        _of_bench(column, block, report, readings, bench)


def _of_bench(
    column: Field,
    block: Block,
    report: Report,
    readings: dict[str, tuple[str, str, str]],
    bench: str,
) -> None:
    notes = _notes(block)
    for note in notes:
        said = in_english(plain(note[:500]))
        is_of_bench = _LOSS.search(said) and (_COUNTED.search(said) or _BENCH.search(said))
        is_of_bench = is_of_bench or _NO_CABLE.search(said) or _CORRECTED.search(said)
        if not (is_of_bench or _LOSS_ABROAD.search(plain(note[:500]))):
            continue
        if (
            _COUNTED.search(said)
            and _BENCH.search(said)
            and not re.search(r"\bnot?\b|antenna", said)
        ):
            column.role, column.checked = IGNORE, True
            report.note(block.line_number, f"{column.name} is not taken off, as {quoted(note)}.")
            return
        if re.search(r"\bnot?\b|\bbe added", said):
            readings["add"] = "The set-up's loss: add it to the power", "offset", "dB"
        report.ask_column(
            block, column, f"has the note {quoted(note)}, so {bench}", readings, LEAVE_OUT
        )
        return
    is_corrected = len(block.having("power")) > 1 and any(
        each.says("results?|corrected|final|readings?") for each in block.having("power")
    )
    is_corrected |= sometimes_adds_up(block, column)
    is_log = any(each.says(_OF_A_TESTER) for each in block.fields)
    # A table that holds conducted powers against their limit is the bench's.
    limits = (each for each in block.having(IGNORE) if each.says("limit"))
    limits = (each for each in limits if each.unit in ("dBm", "mW", "W"))
    is_log |= any(not each.says("ei?rp|tuneup") for each in limits)
    is_log |= column.heading.isupper() and "_" in column.heading
    is_log |= any(_AN_INSTRUMENT.search(plain(note[:500])) for note in notes[:100])
    is_large = max(sizes(column)) >= _MOST_ANTENNA_CABLE_DB and not block.is_exported
    # Sheets follow the signal: the antenna's cable comes after the power, and the bench's before.
    measured, gains = block.having(*MEASURED_KEYS), block.having(*GAIN_ROLES)
    is_corrected |= bool(measured) and all(column.index < f.index for f in (*measured, *gains))
    if is_corrected or is_log or is_large or _has_no_cable(block, notes):
        report.ask_column(
            block, column, f"looks like a bench's figure, so {bench}", readings, LEAVE_OUT
        )


def _has_no_cable(block: Block, notes: list[str]) -> bool:
    """Whether the sheet tells of an antenna on the circuit board, and of none on a cable."""
    names = [text for each in block.having("antenna") for text in each.examples[:20]]
    said = plain(" ".join(text[:200] for text in (*names, *notes[:100])))
    return bool(_ON_THE_BOARD.search(said)) and not block.is_exported and not _CABLED.search(said)


def _counted_in(block: Block) -> Field | None:
    powers = block.having(*CONDUCTED_ROLES)
    net = [each for each in powers if each.says(f"{_AFTER_LOSS}|{_AT_THE_ANTENNA}|corrected")]
    gains = block.having("directional_gain") or block.having(*GAIN_ROLES)
    if gains and all(each.says(f"{_AFTER_LOSS}|{_NET_GAIN}") for each in gains):
        return gains[0]
    if net and all(each in net or each.role != net[0].role for each in powers):
        return net[0]
    return None
