"""A merged cell that is saved as text leaves its value in one row and blanks in the rest."""

from itertools import pairwise

from reports.tables.channels import technology_of
from reports.tables.columns import CHAIN_GAIN_KEYS, LABEL_KEYS
from reports.tables.files.sheet import Line
from reports.tables.reading import shapes
from reports.tables.reading.grid import Block, Field, with_cell
from reports.tables.reading.report import AS_WRITTEN, Report
from reports.tables.reading.step3_bind.figures import top_dbm
from reports.tables.reading.step4_draft.labels import DITTO, FILLED_DOWN
from reports.tables.reading.table import lines_named
from reports.tables.roles import GAIN_ROLES, RADIATED_ROLES, TUNE_UP_ROLES

_OF_CHAINS = ("directional_gain", "array_gain", "chain_count", "mimo")
_RAISING = (*TUNE_UP_ROLES, *_OF_CHAINS, "offset", "distance")
_NEEDED = ("gain", *CHAIN_GAIN_KEYS, "tolerance", "frequency")
_TO_BE_SOLVED = ("tbd", "tbc", "?", "to be determined", "solve")
_MOST_ABOVE_THE_POWER_DB = 8


def fill_merged_blanks(block: Block, lines: list[Line], report: Report) -> list[Line]:
    filled = list(lines)
    for column in block.having(*FILLED_DOWN) if not block.is_exported else ():
        if sources := _centred(block, lines, column):
            _fill(filled, lines, column, sources)
            report.note(
                None, f"{column.name} stands in the middle of its rows, and is given to each."
            )
    for column in block.having(*_RAISING, *_NEEDED, "power", "cable_loss", "duty"):
        if column.role in GAIN_ROLES and report.request.solve_gain:
            for at, line in enumerate(filled):
                if line.cell(column.index).lower() in _TO_BE_SOLVED:
                    filled[at] = with_cell(line, column.index, "", (lines[at], column.index))
            continue
        _fill(filled, lines, column, _repeated(block, lines, column))
        if column.role == "frequency":
            _fill(filled, lines, column, _further_chains(block, lines, column))
        blank = [at for at, line in enumerate(filled) if not line.cell(column.index)]
        if not blank or not column.examples or column.restates:
            continue
        sources = _centred(block, lines, column) or _from_beside(block, lines, column)
        sources = {
            at: to
            for at, to in sources.items()
            if not filled[at].cell(column.index)
            and _may_be_merged(block, column, lines[at], lines[to])
        }
        if sources and _is_merged(block, column, lines, sources, report):
            _fill(filled, lines, column, sources)
        elif not sources:
            where = lines_named(lines[at].number for at in blank)
            report.note(None, f"{column.name} is blank on {where}. No number is filled down.")
    return filled


def _fill(filled: list[Line], lines: list[Line], column: Field, sources: dict[int, int]) -> None:
    for at, source in sources.items():
        origin = lines[source], column.index
        filled[at] = with_cell(filled[at], column.index, lines[source].cell(column.index), origin)


def _repeated(block: Block, lines: list[Line], column: Field) -> dict[int, int]:
    """The rows that say "as above", and the totals of chains, which have their chains' gain."""
    is_gain, antennas = column.role == "gain", block.having("antenna")[:1]
    if not (is_gain and antennas) and not any(text.lower() in DITTO for text in column.examples):
        return {}
    sources, last = {}, None
    for at, line in enumerate(lines):
        text = line.cell(column.index)
        is_total = is_gain and any(line.cell(f.index).lower() in ("total", "sum") for f in antennas)
        if last is not None and (text.lower() in DITTO or (is_total and shapes.is_blank(text))):
            sources[at] = last
        elif text:
            last = at
    return sources


def _further_chains(block: Block, lines: list[Line], column: Field) -> dict[int, int]:
    """A row that names only its chain, under one that names its mode, has that one's frequency."""
    sources: dict[int, int] = {}
    others = [column, *block.having("mode", "band", "radio", "channel")]
    for antenna in (
        block.having("antenna") if block.having("mode") and not block.is_exported else ()
    ):
        last, named = None, set()
        for at, line in enumerate(lines):
            name = line.cell(antenna.index)
            if line.cell(column.index):
                last, named = at, {"", name}
            elif last is None or name in named or any(line.cell(f.index) for f in others):
                last = None
            elif lines[0].cell(column.index):  # Else the frequencies stand amid their rows.
                sources[at] = last
                named.add(name)
    return sources


def _from_beside(block: Block, lines: list[Line], column: Field) -> dict[int, int]:
    """From above. Rows at the top that have no label either take the first value under them."""
    sources, last = {}, None
    for at, line in enumerate(lines):
        if line.cell(column.index):
            if last is None:
                sources = {n: at for n in range(at) if _has_blank_label(block, lines[n], line)}
            last = at
        elif last is not None:
            sources[at] = last
    return sources


def _centred(block: Block, lines: list[Line], column: Field) -> dict[int, int]:
    """Where the first row is blank, each value may stand amid the rows that it is for."""
    given = [at for at, line in enumerate(lines) if line.cell(column.index)]
    if len(given) in (0, len(lines)) or (len(lines) < 3 and column.role not in FILLED_DOWN):
        return {}
    layouts = [restarts(block, lines), *(_mirrored(given, extra) for extra in (0, 1, -1))]
    if given[0] == 0:  # Then only a first group of one row, with both signs agreeing, will do.
        layouts = layouts[:1] if layouts[0] == layouts[1] else []
    for starts in layouts:
        groups = list(pairwise(starts))
        fits = starts[-1] == len(lines) and len(groups) == len(given)
        if fits and all(a <= at < b for at, (a, b) in zip(given, groups, strict=True)):
            return {
                n: at
                for at, (a, b) in zip(given, groups, strict=True)
                for n in range(a, b)
                if n != at
            }
    return {}


def restarts(block: Block, lines: list[Line]) -> list[int]:
    """Each mode runs through the channels again."""
    keys = block.having("frequency") or block.having("channel")
    sizes = [shapes.numbers_in(line.cell(each.index))[:1] for each in keys[:1] for line in lines]
    starts = (
        at
        for at, (before, own) in enumerate(pairwise(sizes), 1)
        if own and before and (own[0] <= before[0] or own[0] > 1.5 * before[0] > 1000)
    )
    return [0, *starts, len(lines)]


def _mirrored(given: list[int], extra: int) -> list[int]:
    """As many rows below each value as above it, or one more or fewer."""
    starts = [0]
    for at in given:
        starts.append(2 * at - starts[-1] + 1 + extra)
    return starts


def _may_be_merged(block: Block, column: Field, line: Line, source: Line) -> bool:
    text, role = source.cell(column.index), column.role
    others = [each for each in block.fields if each is not column and line.cell(each.index)]
    roles = {each.role for each in others}
    if role not in (*_RAISING, *_NEEDED) or shapes.is_blank(text):
        return False
    if role == "gain":
        return roles.isdisjoint(GAIN_ROLES | RADIATED_ROLES)
    if role in CHAIN_GAIN_KEYS:
        return roles.isdisjoint(GAIN_ROLES) and role.replace("gain", "power") in roles
    if role == "mimo":
        return _has_blank_label(block, line, source)
    if role == "frequency":
        is_first = column is block.fields[0] and not block.having("channel", "band")
        return "channel" not in roles and (is_first or _has_blank_label(block, line, source))
    if role == "tolerance":
        targets = [line.cell(each.index) for each in others if each.role in ("tune_up", "power")]
        return "tune_up_top" not in roles and all(map(shapes.figure_of, targets))
    own, above = ([x.cell(f.index) for f in block.having("radio")] for x in (line, source))
    is_kin = technology_of(*own) == technology_of(*above) != "" and not block.is_exported
    if any(own) and own != above and not is_kin:
        return False
    if role in TUNE_UP_ROLES:
        tops = (top_dbm(line.cell(f.index), f.unit) for f in others if f.role.startswith("power"))
        powers, top = [dbm for dbm in tops if dbm is not None], top_dbm(text, column.unit)
        is_near = top is not None and top - max(powers, default=top) <= _MOST_ABOVE_THE_POWER_DB
        if role == "chain_tune_up":
            return is_near and roles.isdisjoint(TUNE_UP_ROLES)
        return bool(powers) and is_near and roles.isdisjoint(TUNE_UP_ROLES)
    if role == "directional_gain" and block.having("power_2"):
        return sum(each.role.startswith("power_") for each in others) > 1
    return True


def _has_blank_label(block: Block, line: Line, source: Line) -> bool:
    labels = block.having(*LABEL_KEYS)
    return any(source.cell(each.index) and not line.cell(each.index) for each in labels)


def _is_merged(
    block: Block, column: Field, lines: list[Line], sources: dict[int, int], report: Report
) -> bool:
    request, role = report.request, column.role
    if role == "distance":
        texts = {lines[source].cell(column.index) for source in sources.values()}
        sizes = [size for text in texts for size in shapes.numbers_in(text)]
        scale = {"mm": 0.1, "m": 100}.get(column.unit, 1)
        if min(sizes, default=0) * scale >= request.distance_cm:
            return False
    if role == "gain" and role in request.choices.fill:
        return False
    is_pasted = any(_has_blank_label(block, lines[at], lines[to]) for at, to in sources.items())
    assumed = "fill" if is_pasted and not block.is_exported else AS_WRITTEN
    readings = {
        "fill": "A merged cell: the value is for these rows too",
        AS_WRITTEN: "They have none",
    }
    if role in _NEEDED:
        may_stay = role in GAIN_ROLES and (bool(request.antennas) or not request.need_gain)
        assumed = AS_WRITTEN if may_stay else ""
        readings = readings if may_stay or role == "tolerance" else {"fill": readings["fill"]}
    where = lines_named(lines[at].number for at in sources)
    question = f"{column.name} is missing on {where}. A blank is not 0, and may be a merged cell."
    if role in TUNE_UP_ROLES and "tune" not in question.lower():
        question = question.replace(" is missing", ", the tune-up, is missing", 1)
    places = sorted({*sources, *sources.values()}, key=lambda at: (at != min(sources), at))
    cells = [block.cell(lines[at], column.index) for at in places]
    taken = report.ask(question, cells, readings, assumed)
    if not taken:
        column.question = column.question or f"is blank on {where}"
    return taken == "fill"
