"""A clean table, rewritten in a lab's layout, gives the same rows or a question, and never less."""

import math
import random
from typing import NamedTuple

import pytest

from reports.tables.reading import accounts_of, read_table
from tests.tables.media_player import as_text, as_workbook
from tests.tables.test_layouts import highest_eirp_dbm, judge

CHANNELS = {1: 2412, 6: 2437, 11: 2462}
MODES = ("802.11b", "802.11g", "802.11n HT20", "802.11ax HE40")
WORDS = {
    "mode": ("Mode", "Modulation", "模式", "Betriebsart", "モード"),
    "mhz": ("Frequency (MHz)", "Freq. [MHz]", "频率(MHz)", "Fréquence (MHz)"),
    "power": ("Measured power (dBm)", "Conducted power [dBm]", "实测功率(dBm)", "출력(dBm)"),
    "target": ("Target (dBm)", "Nominal power (dBm)", "目标功率(dBm)", "Sollleistung (dBm)"),
    "tolerance": ("Tolerance (dB)", "容差(dB)", "許容偏差 (dB)", "Toleranz (dB)"),
    "gain": ("Gain (dBi)", "Antenna gain [dBi]", "天线增益(dBi)", "Ganancia (dBi)"),
}


class Clean(NamedTuple):
    rows: list[dict]
    tolerance: float
    gain: float
    words: dict[str, str]
    chance: random.Random

    def lines(self, *keys, rows=None, **other):
        """`other` are further columns: a heading, and a function of the row."""
        headings = [*(self.words[key] for key in keys), *(name for name, _ in other.values())]
        return [headings] + [
            [*(str(row[key]) for key in keys), *(str(of(row)) for _, of in other.values())]
            for row in rows or self.rows
        ]


def clean_table(seed):
    chance = random.Random(seed)
    tolerance, gain = chance.choice((0.5, 1, 1.5, 2)), chance.randint(-20, 90) / 10
    rows = []
    for mode in chance.sample(MODES, chance.randint(2, 4)):
        target = chance.randint(10, 27)
        for mhz in CHANNELS.values():
            power = round(target + chance.uniform(-tolerance, tolerance - 0.1), 2)
            own = {"mode": mode, "mhz": mhz, "power": power, "target": target}
            rows.append(own | {"tolerance": tolerance, "gain": gain})
    words = {key: chance.choice(own) for key, own in WORDS.items()}
    return Clean(rows, tolerance, gain, words, chance)


def shuffled(table):
    keys = table.chance.sample(list(WORDS), len(WORDS))
    return table.lines(*keys, evm=("EVM (dB)", lambda _: -31), by=("Tester", lambda _: "AB"))


def transposed(table):
    return [list(line) for line in zip(*table.lines(*WORDS), strict=True)]


def side_by_side(table):
    left, right = table.lines(*WORDS, rows=table.rows[:3]), table.lines(*WORDS, rows=table.rows[3:])
    left += [[""] * len(WORDS)] * (len(right) - len(left))
    return [[*one, "", *other] for one, other in zip(left, right, strict=True)]


def channels_across(table):
    rest = [table.words[key] for key in ("target", "tolerance", "gain")]
    lines = [[table.words["mode"], "Low (dBm)", "Mid (dBm)", "High (dBm)", *rest]]
    lines += [["Channel", *map(str, CHANNELS)], ["Frequency (MHz)", *map(str, CHANNELS.values())]]
    for at in range(0, len(table.rows), 3):
        first, powers = table.rows[at], [row["power"] for row in table.rows[at : at + 3]]
        figures = *powers, first["target"], table.tolerance, table.gain
        lines.append([first["mode"], *map(str, figures)])
    return lines


def tune_ups_apart(table):
    parts = [table.lines("mode", "mhz", "power", "gain")]
    parts.append(table.lines("mode", "target", "tolerance", rows=table.rows[::3]))
    table.chance.shuffle(parts)
    return [*parts[0], [], *parts[1]]


def stated_in_notes(table):
    tolerance = table.chance.choice(
        ("Tolerance: ±{} dB", "注：容差为{}dB", "Note: tolerance +/-{}")
    )
    gain = table.chance.choice(("Antenna gain: {} dBi", "天线增益：{}dBi", "PCB antenna, {} dBi"))
    lines = table.lines("mode", "mhz", "power", "target")
    for note in (tolerance.format(table.tolerance), gain.format(table.gain)):
        lines.insert(table.chance.choice((0, len(lines))), [note])
    return lines


def upper_limit(table):
    upper = "Upper limit (dBm)", lambda row: row["target"] + table.tolerance
    return table.lines("mode", "mhz", "power", "target", "gain", upper=upper)


def bench_loss(table):
    reading = "Reading (dBm)", lambda row: round(row["power"] - 1.3, 2)
    return table.lines(*WORDS, reading=reading, loss=("Cable loss (dB)", lambda _: 1.3))


def merged_and_pasted(table):
    kept, lines = table.chance.randrange(3), table.lines(*WORDS)
    for at, line in enumerate(lines[1:]):
        if at % 3 != kept:
            line[0] = line[3] = ""
    return lines


def per_chain(table):
    each = "Tune-up per chain (dBm)", lambda row: row["target"] + table.tolerance - 3.01
    gain = "Directional gain (dBi)", lambda _: table.gain
    return table.lines("mode", "mhz", each=each, gain=gain)


def a_row_for_each_chain(table):
    rows = [row | {"chain": n} for row in table.rows for n in (0, 1)]
    power = "Power (dBm)", lambda row: round(row["target"] + table.tolerance - 3.01, 2)
    return table.lines("mode", "mhz", "gain", rows=rows, p=power, c=("Chain", lambda r: r["chain"]))


SETTLED = [shuffled, transposed, side_by_side, channels_across, tune_ups_apart]
SETTLED += [stated_in_notes, upper_limit, bench_loss]
DOUBTFUL = [merged_and_pasted, per_chain, a_row_for_each_chain]


def read(layout, seed):
    clean = clean_table(seed)
    lines = layout(clean)
    data = as_workbook({"Power": lines}) if seed % 6 == 0 else as_text(lines, "\t").encode()
    eirp_dbm = {
        (r["mode"], r["mhz"]): r["target"] + clean.tolerance + clean.gain for r in clean.rows
    }
    return read_table(data), eirp_dbm


@pytest.mark.parametrize("layout", SETTLED)
def test_a_settled_layout_gives_the_same_rows(layout):
    for seed in range(12):
        table, expected = read(layout, seed)
        assert (table.faults, table.points) == ([], []), seed
        results = zip(table.rows, judge(table).assessments[0].rows, strict=True)
        found = {(row.mode, row.frequency.low_mhz): own.eirp_dbm for row, own in results}
        assert found == pytest.approx(expected, abs=0.001), seed
        assert "open" not in accounts_of(table).values()


@pytest.mark.parametrize("layout", DOUBTFUL)
def test_a_doubtful_layout_is_asked_about_and_never_lower(layout):
    for seed in range(12):
        table, expected = read(layout, seed)
        assert table.points, seed
        assert "open" in accounts_of(table).values()
        highest = math.inf if table.faults else highest_eirp_dbm(table)
        assert highest >= max(expected.values()) - 0.001, seed
