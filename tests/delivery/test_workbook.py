import math
import random
import re
import zipfile
from dataclasses import replace
from datetime import date
from io import BytesIO

import pytest

from reports.documents.excel import render_workbook
from reports.documents.options import Options
from reports.documents.snapshot import DeviceFacts, Identity, Letterhead, Snapshot
from reports.exposure import Conditions, Row, Span, TuneUp, assess, shipped_rule_sets
from reports.exposure.inputs import Problem
from tests.delivery.spreadsheets import recalculated, sheets_of, table, with_input
from tests.depth import thorough_only

pytestmark = thorough_only

RULES = shipped_rule_sets()
FCC = "FCC MPE limits"
HOSTILE = ["=1+1", "+SUM(A1)", "@A1", "<r><t>x</t><b></r>", "{=A2}", "a*", 'b"#{c}', "http://a.b"]


def snapshot(rows, rule_sets=(RULES["fcc"],), **conditions):
    conditions = Conditions(**conditions)
    return Snapshot(
        software_version="1",
        lab=Letterhead(name="R&D Lab"),
        report=Identity(number="R-1"),
        device=DeviceFacts(product="Router"),
        options=Options(),
        antennas=(),
        cells=(),
        rows=tuple(rows),
        conditions=conditions,
        rule_sets=tuple(rule_sets),
        result=assess(rows, list(rule_sets), conditions),
    )


def row(mhz, radio, dbm, dbi, **more):
    return Row(Span(mhz, mhz), radio, measured_dbm=dbm, gains_dbi=(dbi,), **more)


def random_rows(seed, awkward):
    """Every way of giving a power. Only awkward rows may be ones that cannot be assessed."""
    pick = random.Random(seed)

    def maybe(value, chance=0.3):
        return value if pick.random() < chance else None

    def decibels(low, high):
        return round(pick.uniform(low, high), 2)

    edges = [30, 300, 400, 824, 1500, 2000, 2412, 5825, 6000, 7125, 60_000]
    edges += [0.1, 1.34, 13.56, 20, 200_000, 400_000] * awkward
    for _ in range(24):
        ends = sorted(pick.sample(edges, 2)) if pick.random() < 0.5 else [pick.choice(edges)] * 2
        chains, level = pick.choice((1, 1, 2, 3, 4, 5, 8)), (-25, 0, 15)[seed % 3]
        radiated = {
            "eirp_dbm": maybe(decibels(level, level + 12), 0.2),
            "erp_dbm": maybe(decibels(level, level + 12), 0.2),
            "field_dbuv_m": maybe(decibels(level + 90, level + 105), 0.2),
        }
        gains = tuple(decibels(-3, 6) for _ in range(pick.choice((1, chains))))
        powers = tuple(decibels(level, level + 6) for _ in range(chains))
        made = Row(
            Span(*map(float, ends)),
            radio=pick.choice(("A", "B", "a ", "C")),
            antenna_set=pick.choice(("", "In", "Out")),
            measured_dbm=maybe(decibels(level, level + 10), 0.5 if awkward else 1),
            chain_powers_dbm=maybe(powers, 0.6) or (),
            tune_up=maybe(TuneUp(level + 8, 1.5, 2), 0.5),
            gains_dbi=maybe(gains, 0.6 if awkward else 1) or (),
            directional_gain_dbi=maybe(decibels(0, 9), 0.1),
            mimo=pick.choice((None, "correlated", "uncorrelated", "cdd")),
            cable_loss_db=maybe(decibels(0, 3)) or 0.0,
            duty_percent=maybe(decibels(5, 100)) or 100.0,
            field_distance_m=3.0,
            **radiated,
        )
        unreadable = awkward and pick.random() < 0.05
        yield replace(made, problems=(Problem("duty", "Duty: “x”."),)) if unreadable else made


def near_snapshot(seed):
    """Each row at its own distance and part of the body, some with a SAR report or no port."""
    pick, rows = random.Random(seed), []
    for made in random_rows(3 * seed + seed % 2, awkward=seed == 3):
        is_sar_band = made.frequency.high_mhz <= 6000
        rows.append(
            replace(
                made,
                distance_cm=pick.choice((None, 0.2, 0.55, 1.2, 5.0, 5.1, 12.0, 20.0, 35.0)),
                body_part=pick.choice((None, "trunk", "limb")),
                nss=pick.randint(1, made.chain_count),
                reported_sar_w_kg=pick.choice((None,) * 8 + (0.3, 1.7)) if is_sar_band else None,
            )
        )
    nfc = Row(Span(13.56, 13.56), "D", field_dbuv_m=66.65, field_distance_m=3.0, integral=True)
    near = [own for key, own in RULES.items() if "sar" in key or key.endswith(("power", "tion"))]
    return snapshot(
        [*(own for own in rows if seed > 1 or own.frequency.high_mhz <= 6000), nfc],
        near,
        tier=("general", "occupational")[seed // 3],
        distance_cm=0.5,
        body_part=("trunk", "limb")[seed % 2],
        market_distances_cm=(("Canada", 1.5),),
        together=(("A", "B"), ("C", "D")),
    )


def module_snapshot():
    bands = ("LTE", "B2", 1850), ("LTE", "B71", 663), ("NR", "n71", 663)
    rows = [Row(Span(mhz, mhz), radio, band, measured_dbm=25) for radio, band, mhz in bands]
    rows += [row(2412, "WLAN", 25, 5), replace(rows[0], stated_chains=2, duty_percent=50)]
    together = ("LTE", "WLAN"), ("LTE:B2", "NR:n71", "WLAN")
    return snapshot(rows, [RULES["fcc"], RULES["ised"]], together=together, solve_gain=True)


def half_of_each_method(half):
    """A method's tables share their formulas, and each sheet costs LibreOffice a quarter second."""
    for kind in dict.fromkeys(own.kind for own in RULES.values()):
        tables = [own for own in RULES.values() if own.kind == kind]
        yield from tables[half::2] or tables


def random_snapshot(seed):
    """Over the eight seeds, each table meets both tiers with both plain and awkward rows."""
    gap = tuple(own for own in RULES["fcc"].rows if own.frequency.low_mhz != 300)
    fields_only = tuple(replace(own, density=None) for own in RULES["eu"].rows)
    custom = [
        replace(RULES["fcc"], key="gap", name="Sums", market="Gap", rows=gap),
        replace(RULES["eu"], key="e", name="It's [E]/H?", unit="mW/cm²", rows=fields_only),
    ]
    return snapshot(
        list(random_rows(seed, awkward=seed % 2)),
        [*half_of_each_method((seed + seed // 4) % 2), *custom * (seed < 2)],
        tier=("general", "occupational")[seed // 2 % 2],
        distance_cm=(20.0, 25.0, 0.3, 5.0, 41.0, 300.0, 2.0, 20.0)[seed],
        reflection=(1.0, 2.56, 4.0)[seed % 3],
        together=(("A", "B"), ("A", "B", "C"), ("C", "Absent"))[: 2 + seed % 2],
    )


@pytest.fixture(scope="module")
def workbooks():
    two = [row(2437, "WLAN", 20, 3), row(900, "LTE", 24, 2, cable_loss_db=1, duty_percent=50)]
    plain = render_workbook(snapshot(two, together=(("WLAN", "LTE"),)))
    near = [RULES[key] for key in ("fcc-sar-exclusion", "ised-sar-exemption", "eu-low-power")]
    worn = render_workbook(snapshot([row(2450, "BLE", 3, 1)], near, distance_cm=0.5))
    module = render_workbook(module_snapshot())
    named = [row(2437, name, 10 + n, 0, mode=name) for n, name in enumerate([*HOSTILE, "ab"])]
    faint = [row(13.56, "NFC", -6, 0), row(2402, "BLE", -4, 0)]
    made = {
        **{f"random {seed}": random_snapshot(seed) for seed in range(8)},
        **{f"near {seed}": near_snapshot(seed) for seed in range(4)},
        "module": module_snapshot(),
        "empty": snapshot([], RULES.values()),
        "no rule sets": snapshot(two, ()),
        "at the limit": snapshot([row(2437, "A", 10 * math.log10(1600 * math.pi), 0)]),
        "names": snapshot(named, together=(tuple(HOSTILE),)),
        "under 1 mW": snapshot(
            faint, [RULES["fcc-exemption"]], distance_cm=0.5, together=(("NFC", "BLE"),)
        ),
    }
    return {
        **{name: render_workbook(own) for name, own in made.items()},
        "plain": plain,
        "worn": worn,
        "module: power": with_input(module, "Measured power (dBm)", 28, row=4),
        "worn: power": with_input(worn, "Measured power (dBm)", 9.82, row=1),
        "worn: limb": with_input(worn, "Body part", "limb"),
        "worn: distance": with_input(worn, "Distance (cm)", 1.2),
        "edit: power": with_input(plain, "Measured power (dBm)", 35, row=1),
        "edit: gain": with_input(plain, "Gain (dBi)", 12, row=2),
        "edit: frequency": with_input(plain, "Frequency (MHz)", 450, row=2),
        "edit: distance": with_input(plain, "Distance (cm)", 40),
        "edit: tier": with_input(plain, "Tier", "occupational"),
        "spoil: no gain": with_input(plain, "Gain (dBi)", None, row=1),
        "spoil: no power": with_input(plain, "Measured power (dBm)", None, row=1),
        "spoil: text": with_input(plain, "Tune-up target (dBm)", "30 dBm", row=1),
        "spoil: no limit": with_input(plain, "Frequency (MHz)", 200_000, row=1),
        "spoil: portable": with_input(plain, "Distance (cm)", 19),
        "spoil: no distance": with_input(plain, "Distance (cm)", 0),
    }


@pytest.fixture(scope="module")
def calculated(workbooks, tmp_path_factory):
    return recalculated(workbooks, tmp_path_factory.mktemp("workbooks"))


def overall(sheets):
    return table(sheets["Summary"], "Overall")[0]["Verdict"]


def ratio(eirp_dbm, limit_mw_cm2, distance_cm=20):
    return 10 ** (eirp_dbm / 10) / (4 * math.pi * distance_cm**2) / limit_mw_cm2


def _is_close(one, other):
    are_numbers = isinstance(one, float) and isinstance(other, float)
    return are_numbers and math.isclose(one, other, rel_tol=1e-9, abs_tol=1e-12)


def test_every_formula_gives_the_figure_that_the_report_has(workbooks, calculated):
    different, seen = [], set()
    for name in (name for name in workbooks if ":" not in name):
        for sheet, lines in sheets_of(workbooks[name]).items():
            for number, pair in enumerate(zip(lines, calculated[name][sheet], strict=True), 1):
                for column, (stored, fresh) in enumerate(zip(*pair, strict=True)):
                    seen.add(fresh)
                    if stored != fresh and not _is_close(stored, fresh):
                        different.append((name, sheet, number, column + 1, stored, fresh))
    assert different == []
    verdicts = {"Complies", "Exempt", "Not exempt", "Undetermined", "Exceeds the limit"}
    assert verdicts | {"1 mW", "SAR-based", "MPE-based"} <= seen


def test_a_modules_gains_follow_the_inputs(calculated):
    left = 1 - ratio(33, 1)
    gains_dbi = [10 * math.log10(share / ratio(25, 0.442)) for share in (left, left / 2)]
    lines = table(calculated["module: power"][f"Gains {FCC}"])
    assert [line["Lowest in the band (dBi)"] for line in lines[1:3]] == pytest.approx(gains_dbi)
    assert lines[0]["Allowed gain (dBi)"] == 5.0  # 2 W, less 25 dBm, less 3.01 dB for two chains
    assert overall(calculated["module: power"]) == "Complies"


HALF_DB = 10 * math.log10(0.5)


@pytest.mark.parametrize(
    ("name", "wlan", "lte", "verdict"),
    [
        ("plain", ratio(23, 1), ratio(25 + HALF_DB, 0.6), "Complies"),
        ("edit: power", ratio(38, 1), ratio(25 + HALF_DB, 0.6), "Exceeds the limit"),
        ("edit: gain", ratio(23, 1), ratio(35 + HALF_DB, 0.6), "Complies"),
        ("edit: frequency", ratio(23, 1), ratio(25 + HALF_DB, 0.3), "Complies"),
        ("edit: distance", ratio(23, 1, 40), ratio(25 + HALF_DB, 0.6, 40), "Complies"),
        ("edit: tier", ratio(23, 5), ratio(25 + HALF_DB, 3), "Complies"),
    ],
)
def test_ratios_sums_and_verdicts_follow_the_inputs(calculated, name, wlan, lte, verdict):
    sheets = calculated[name]
    assert [line["Ratio"] for line in table(sheets[FCC])] == pytest.approx([wlan, lte])
    assert table(sheets["Sums"], "Sum", 1)[0]["Sum of ratios"] == pytest.approx(wlan + lte)
    assert overall(sheets) == verdict
    assert table(sheets["Summary"], "Rule set")[0]["Verdict in the report"] == "Complies"


@pytest.mark.parametrize(
    ("name", "dbm", "v06_mw", "ised_mw", "eu_mw", "verdict"),
    [
        ("worn", 3, 15 / 2.45**0.5, 3, 20, "Exempt"),
        ("worn: power", 9.82, 15 / 2.45**0.5, 3, 20, "Not exempt"),
        ("worn: limb", 3, 37.5 / 2.45**0.5, 7.5, 40, "Exempt"),
        ("worn: distance", 3, 36 / 2.45**0.5, 7, 20, "Exempt"),
    ],
)
def test_near_the_body_the_ratios_follow_the_inputs(
    calculated, name, dbm, v06_mw, ised_mw, eu_mw, verdict
):
    power_mw, eirp_mw = 10 ** (dbm / 10), 10 ** ((dbm + 1) / 10)
    lines = table(calculated[name]["Summary"], "Rule set")
    expected = [power_mw / v06_mw, eirp_mw / ised_mw, eirp_mw / eu_mw]
    assert [line["Highest ratio or sum"] for line in lines] == pytest.approx(expected)
    assert overall(calculated[name]) == verdict


def test_a_sheet_with_page_breaks_is_not_left_to_fit_itself():
    with zipfile.ZipFile(BytesIO(render_workbook(random_snapshot(0)))) as parts:
        sheets = [parts.read(name).decode() for name in parts.namelist() if "sheets/sheet" in name]
    broken = [xml for xml in sheets if "<rowBreaks" in xml]
    assert broken
    assert all("fitToPage" not in xml and " scale=" in xml for xml in broken)


def test_a_spoilt_input_is_never_a_pass(calculated):
    spoilt = [sheets for name, sheets in calculated.items() if name.startswith("spoil")]
    assert len(spoilt) == 6
    for sheets in spoilt:
        assert table(sheets[FCC])[0]["Verdict"] == "Undetermined"
        assert table(sheets["Sums"], "Sum", 1)[0]["Verdict"] == "Undetermined"
        assert overall(sheets) == "Undetermined"
    assert overall(calculated["empty"]) == overall(calculated["no rule sets"]) == "Undetermined"


def test_the_edges_of_passing(calculated):
    assert overall(calculated["at the limit"]) == "Complies"
    total = table(calculated["under 1 mW"]["Sums"], "Sum", 1)[0]
    assert total["Sum of P (mW)"] == pytest.approx(10**-0.6 + 10**-0.4)
    assert (total["Sum of ratios"], total["Verdict"]) == ("–", "Exempt")


def test_typed_text_stays_text(workbooks, calculated):
    sheets = calculated["names"]
    assert [line["Mode"].strip() for line in table(sheets["Inputs"])][:-1] == HOSTILE
    expected = [ratio(10 + n, 1) for n in range(len(HOSTILE))]  # a* must not match ab
    assert [line["Worst ratio"] for line in table(sheets["Sums"], "Sum")] == pytest.approx(expected)
    with zipfile.ZipFile(BytesIO(workbooks["names"])) as parts:
        assert not re.search("<f[ >]|<hyperlink", parts.read("xl/worksheets/sheet2.xml").decode())


def test_each_sheet_defers_to_the_pdf_and_marks_a_draft():
    draft = snapshot([row(2437, "WLAN", 20, 3)])
    issued = replace(draft, report=replace(draft.report, issued_on=date(2026, 3, 4)))
    for own in draft, issued:
        for lines in sheets_of(render_workbook(own)).values():
            assert "The PDF is the controlled copy" in lines[1][0]
            assert ("DRAFT" in lines[1][0]) == (own is draft)
