"""The 54 rows of the fourth example, a published table, and ways to save them."""

import csv
import io
import tomllib
from importlib.resources import files

import xlsxwriter

HEADINGS = [
    "Radio",
    "Band",
    "Mode",
    "Frequency (MHz)",
    "Power (dBm)",
    "Tune-up (dBm)",
    "Gain (dBi)",
]
_EXAMPLES = tomllib.loads((files("reports.workflow.devices") / "examples.toml").read_text("utf-8"))
ROWS = [
    [*(row[key] for key in ("radio", "band", "mode", "frequency", "power", "tune_up")), "2.9"]
    for row in csv.DictReader(_EXAMPLES["example"][3]["rows"].splitlines())
]
LINES = [HEADINGS, *ROWS]
# The densities as they were published. Those of rows 1, 3, 4, 5, 7, 8 and 10 are wrong.
PRINTED = """\
Mode,Frequency (MHz),Target power (dBm),Antenna gain (dBi),Power Density (mW/cm²)
GFSK,2402-2480,6,2.9,0.00194
π/4-DQPSK,2402-2480,6,2.9,0.00154
8-DPSK,2402-2480,5,2.9,0.00154
BLE,2402-2480,6,2.9,0.00194
802.11b,2412-2462,16,2.9,0.02448
802.11g,2412-2462,21,2.9,0.04883
802.11n HT20,2412-2462,20,2.9,0.04883
802.11a,5180-5825,15,2.9,0.00974
802.11n HT20,5180-5825,15,2.9,0.01227
802.11n HT40,5190-5795,15,2.9,0.00974
"""


def as_text(lines=LINES, separator=",", **dialect):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, **dialect).writerows(lines)
    return text.getvalue()


def as_workbook(sheets, finish=lambda book: None):
    """`sheets` maps a name to its lines."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "strings_to_numbers": True}) as book:
        for name, lines in sheets.items():
            sheet = book.add_worksheet(name)
            for number, line in enumerate(lines):
                sheet.write_row(number, 0, line)
        finish(book)
    return content.getvalue()
