"""The EIRP sheet: reports/exposure/power.py as formulas, less the steps that no row needs."""

from collections.abc import Iterator

from reports.documents.excel.inputs import label_columns, labels_of
from reports.documents.excel.sheet import Column, Sheet, Table, Value
from reports.documents.snapshot import Snapshot
from reports.exposure import gains
from reports.exposure.inputs import MAX_CHAINS, Row
from reports.exposure.methods.formulas import DASH, highest, known
from reports.exposure.power import emission_of, measured_dbm, radiated_dbm
from reports.exposure.units import DIPOLE_GAIN_DB, FIELD_TO_EIRP_DB, from_db

_RADIATED = {
    "stated_eirp": "{stated_eirp}",
    "stated_erp": f"{{stated_erp}}+{DIPOLE_GAIN_DB}",
    "field": f"{{field}}+20*LOG10({{field_distance}})-{FIELD_TO_EIRP_DB}",
}
_POSITIVE = ("own_distance", "nss", "reported")


def write_power(sheet: Sheet, snapshot: Snapshot, rows: list[Row], inputs: Table) -> Table:
    sheet.note("Power assessed is the higher of the measured power and the top of the tune-up.")
    sheet.note("EIRP = power + directional gain − cable loss + 10 log(duty).")
    names = inputs.references()

    def across(first: str, last: str) -> str:
        return f"{names[first]}:{inputs.letters[last]}#"

    names |= {"numbers": across("frequency", "duty"), "decibels": across("stated", "loss")}
    for stem in ("power", "gain"):
        if keys := [key for key in inputs.letters if key.startswith(f"{stem}_")]:
            names[f"{stem}s"] = across(keys[0], keys[-1]) if keys[1:] else names[keys[0]]
    columns = [*label_columns(snapshot), *_columns(set(names))]
    lines = (_line(number, row) for number, row in enumerate(rows, 1))
    return sheet.row_table(columns, lines, names)


def _columns(has: set[str]) -> Iterator[Column]:
    def column(key: str, heading: str, formula: str) -> Column:
        return Column(key, heading, "decibels", _if_usable(formula))

    radiated = [key for key in _RADIATED if key in has]
    yield Column("usable", "Inputs complete", "plain", _usable(has, radiated))
    yield Column("low", "From (MHz)", "plain", _if_usable("{frequency}"))
    yield Column("high", "To (MHz)", "plain", _if_usable("MAX({frequency},{up_to})"))
    measured = known("{stated}", "{stated}")
    if "powers" in has:
        total = f"10*LOG10({_sum_of('{powers}', 10)})"
        measured = f"IF(COUNT({{powers}})>0,MAX({{stated}},{total}),{measured})"
    yield column("measured", "Measured, all chains (dBm)", measured)
    yield column("top", "Top of tune-up (dBm)", known("{target}", "{target}+{tolerance}"))
    yield from (column(*own) for own in _gain_steps(has))
    power, peak = highest("{measured},{top}"), "{power}+{gain}-{loss}"
    if radiated:
        yield column("radiated", "Measured EIRP, tuned up (dBm)", _radiated(radiated))
        implied = "MAX({measured},{top},{radiated}-{gain}+{loss})"
        is_conducted = "OR(ISNUMBER({measured}),NOT(ISNUMBER({radiated})))"
        without_gain = f"IF({is_conducted},MAX({{measured}},{{top}}),{DASH})"
        with_gain = f"IF(ISNUMBER({{radiated}}),{implied},{power})"
        power = f"IF(ISNUMBER({{gain}}),{with_gain},{without_gain})"
        # With no gain and no conducted figure, a tune-up can only be for the radiated power.
        alone = "IF(ISNUMBER({measured}),{radiated},MAX({radiated},{top}))"
        peak = f"IF(ISNUMBER({{gain}}),{peak},{alone})"
    yield column("power", "Power assessed (dBm)", power)
    yield Column("power_mw", "Power assessed (mW)", "figure", known("{power}", "10^({power}/10)"))
    eirp = f"{peak}+10*LOG10({{duty}}/100)"
    sources = "{gain},{radiated}" if radiated else "{gain}"
    yield column("eirp", "EIRP (dBm)", f"IF(COUNT({sources})>0,{eirp},{DASH})")
    yield Column("eirp_mw", "EIRP (mW)", "figure", known("{eirp}", "10^({eirp}/10)"))
    average = known("{power_mw}", "{power_mw}*{duty}/100")
    if "integral" in has:
        radiating = known("{eirp_mw}", "MAX({eirp_mw},N({power_mw})*{duty}/100)")
        average = f'IF({{integral}}="Yes",{radiating},{average})'
    yield Column("average_mw", "Time-averaged power (mW)", "figure", average)


def _if_usable(formula: str) -> str:
    return f'IF({{usable}}="Yes",{formula},{DASH})'


def _usable(has: set[str], radiated: list[str]) -> str:
    """A spreadsheet reads a blank as 0, which would pass."""

    def count(*keys: str) -> str:
        return f"COUNT({','.join(f'{{{key}}}' for key in keys if key in has)})"

    enough = count("stated", "powers", "target")
    tests = [
        "N(Distance_cm)>0,N(Reflection)>=1,COUNT({numbers})=COUNTA({numbers})",
        "N({frequency})>0,OR(ISBLANK({up_to}),N({up_to})>=N({frequency}))",
        "N({duty})>0,N({duty})<=100,N({loss})>=0,MAX({decibels})<=400,MIN({decibels})>=-400",
        f"{enough}+{count(*radiated)}>0" if radiated else f"{enough}>0",
    ]
    if "powers" in has:
        tests.append("OR(COUNT({gains})<2,COUNT({gains})>=COUNT({powers}))")
    if "field" in has:
        tests.append("OR(ISBLANK({field}),N({field_distance})>0)")
    tests += (f"OR(ISBLANK({{{key}}}),N({{{key}}})>0)" for key in _POSITIVE if key in has)
    if "problem" in has:
        tests.append("ISBLANK({problem})")
    return f'IF(AND({",".join(tests)}),"Yes","No")'


def _gain_steps(has: set[str]) -> Iterator[tuple[str, str, str]]:
    """reports/exposure/gains.py. One gain beside several chains is each antenna's."""
    gain, array = known("{gains}", "{gains}"), "0"
    if "mimo" in has:
        counts = [f"COUNT({{{key}}})" for key in ("gains", "powers") if key in has]
        chains = f"MAX(1,{','.join(counts)}{',N({chains})' * ('chains' in has)})"
        streams = "MAX(1,N({nss}))" if "nss" in has else "1"
        is_cdd, is_uncorrelated = f'AND({{mimo}}="cdd",{chains}<=4)', '{mimo}="uncorrelated"'
        uncorrelated = f"10*LOG10({_sum_of('{gains}', 10)}/COUNT({{gains}}))"
        correlated = f"10*LOG10(({_sum_of('{gains}', 20)}/COUNT({{gains}}))^2*{chains})"
        correlated = f"MIN({correlated},MAX({{gains}})+10*LOG10({chains}/{streams}))"
        by_kdb = f"IF({is_cdd},MAX({{gains}}),IF({is_uncorrelated},{uncorrelated},{correlated}))"
        yield "kdb", "Gain by KDB 662911 (dBi)", f"IF(COUNT({{gains}})>0,{by_kdb},{DASH})"
        gain, in_phase = "{kdb}", f"NOT(OR({is_cdd},{is_uncorrelated}))"
        array = f"IF(AND({in_phase},{chains}>1),10*LOG10({chains}/{streams}),0)"
        if {"power_2", "gain_2"} <= has:
            yield "weighted", "Gain weighted by power (dBi)", _weighted(has, in_phase, streams)
            is_above = f"N({{weighted}})>{{kdb}}+{gains.UNEQUAL_CHAINS_DB}"
            gain = f"IF(ISNUMBER({{weighted}}),IF({is_above},{{weighted}},{{kdb}}),{{kdb}})"
    if "directional" in has:
        gain = f"IF(ISNUMBER({{directional}}),{{directional}},{gain})"
        declared = f"MAX({array},{{directional}}-MAX({{gains}}))"
        array = f"IF(COUNT({{directional}})*COUNT({{gains}})>0,{declared},{array})"
    yield "gain", "Directional gain (dBi)", gain
    if array != "0":
        yield "array", "Of which array gain (dB)", array


def _weighted(has: set[str], in_phase: str, streams: str) -> str:
    chains = [n for n in range(1, MAX_CHAINS + 1) if {f"power_{n}", f"gain_{n}"} <= has]

    def total(divisor: int) -> str:
        each = f"IF(ISNUMBER({{power_#}}),10^(({{power_#}}+{{gain_#}})/{divisor}),0)"
        return "+".join(each.replace("#", str(n)) for n in chains)

    radiated = f"IF(AND({in_phase},{streams}=1),({total(20)})^2,{total(10)})"
    is_known = "AND(COUNT({gains})>1,COUNT({gains})=COUNT({powers}))"
    return f"IF({is_known},10*LOG10({radiated}/{_sum_of('{powers}', 10)}),{DASH})"


def _radiated(keys: list[str]) -> str:
    each = ",".join(f"IF(ISNUMBER({{{key}}}),{_RADIATED[key]},-1E+99)" for key in keys)
    tuned_up = "IF(ISNUMBER({measured}),MAX({measured},{top})-{measured},0)"
    return f"IF(COUNT({','.join(f'{{{key}}}' for key in keys)})>0,MAX({each})+{tuned_up},{DASH})"


def _sum_of(decibels: str, divisor: int) -> str:
    return f"SUMPRODUCT(ISNUMBER({decibels})*10^({decibels}/{divisor}))"


def _line(number: int, row: Row) -> dict[str, Value]:
    emission = emission_of(row)
    if emission is None:
        return labels_of(number, row) | {"usable": "No"}
    measured, radiated = measured_dbm(row), radiated_dbm(row)
    top = row.tune_up.top_dbm if row.tune_up else None
    if radiated is not None and measured is not None and top is not None:
        radiated += max(top - measured, 0)
    return labels_of(number, row) | {
        "usable": "Yes",
        "low": emission.frequency.low_mhz,
        "high": emission.frequency.high_mhz,
        "measured": measured,
        "top": top,
        "gain": emission.gain_dbi,
        "radiated": radiated,
        "power": emission.power_dbm,
        "power_mw": None if emission.power_dbm is None else from_db(emission.power_dbm),
        "eirp": emission.eirp_dbm,
        "eirp_mw": None if emission.eirp_dbm is None else from_db(emission.eirp_dbm),
        "kdb": gains.kdb_gain_dbi(row) if row.gains_dbi else None,
        "weighted": gains.weighted_gain_dbi(row),
        "array": gains.array_gain_db(row),
        "average_mw": emission.average_power_mw,
    }
