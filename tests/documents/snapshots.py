"""Snapshots made without a database."""

from dataclasses import replace
from datetime import date
from io import BytesIO

from PIL import Image

from reports.documents.options import Options
from reports.documents.snapshot import DeviceFacts, Identity, Letterhead, Snapshot
from reports.exposure.inputs import Conditions, Row, Span
from reports.exposure.overall import assess
from reports.exposure.shipped import shipped_rule_sets

RULES = shipped_rule_sets()
LAB = Letterhead(
    name="Northgate Radio Laboratory",
    address="12 Example Road, Exampleton",
    telephone="+1 555 0100",
    accreditation="Accredited to ISO/IEC 17025, certificate 0000.01",
)
DEVICE = DeviceFacts(
    applicant="Example Networks Ltd.",
    applicant_address="1 Sample Street, Sampleville",
    product="Dual-band access point",
    brand="Example",
    model_names="AP-200",
    fcc_id="ZZZ-AP200",
)
ISSUED = Identity(
    number="NR-2026-014",
    received_on=date(2026, 3, 2),
    tested_on=date(2026, 3, 4),
    prepared_by="Tess Technician",
    authorised_by="Rita Reviewer",
    issued_on=date(2026, 3, 9),
)


def row(mhz=2437, dbm=20.0, dbi=3.0, **more):
    span = Span(*mhz) if isinstance(mhz, tuple) else Span(mhz, mhz)
    return Row(span, **{"measured_dbm": dbm, "gains_dbi": () if dbi is None else (dbi,), **more})


ACCESS_POINT = [
    row(mhz, dbm, dbi, radio=radio, antenna_set=antenna_set)
    for antenna_set, radio, mhz, dbm, dbi in (
        ("Internal", "WLAN 2.4 GHz", (2400, 2483.5), 26.53, 3.52),
        ("Internal", "WLAN 5 GHz", (5150, 5250), 27.58, 5.40),
        ("Internal", "WLAN 5 GHz", (5725, 5850), 25.94, 5.68),
        ("External", "WLAN 2.4 GHz", (2400, 2483.5), 25.85, 4.42),
        ("External", "WLAN 5 GHz", (5150, 5250), 28.15, 3.18),
        ("External", "WLAN 5 GHz", (5725, 5850), 25.76, 2.95),
    )
]
TOGETHER = Conditions(together=(("WLAN 2.4 GHz", "WLAN 5 GHz"),))


def snapshot(rows=None, rules=("fcc",), conditions=None, **changes):
    """The access point, unless rows are given. `changes` are options or parts of the snapshot."""
    conditions = conditions or (TOGETHER if rows is None else Conditions())
    rows = tuple(ACCESS_POINT if rows is None else rows)
    rule_sets = tuple(RULES.get(key, key) if isinstance(key, str) else key for key in rules)
    options = {name: changes.pop(name) for name in Options.__slots__ if name in changes}
    whole = Snapshot(
        software_version="1.0",
        lab=LAB,
        report=ISSUED,
        device=DEVICE,
        options=Options(**options),
        antennas=(),
        cells=tuple({} for _ in rows),
        rows=rows,
        conditions=conditions,
        rule_sets=rule_sets,
        result=assess(rows, rule_sets, conditions),
    )
    return replace(whole, **changes)


def many_rows(count, name_length=0):
    return [
        row(
            2402 + index % 79,
            5 + index / count * 15,
            radio=f"Radio {index * 3 // count} ".ljust(name_length, "r"),
            mode=f"M{index // 3:04d} ".ljust(name_length, "m").strip(),
        )
        for index in range(count)
    ]


def image(size=(60, 20), colour="navy", kind="PNG", mode="RGB", **options):
    Image.new(mode, size, colour).save(output := BytesIO(), kind, **options)
    return output.getvalue()
