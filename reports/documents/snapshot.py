"""Everything that a report says, in one value: the only input of every page and document.

Its JSON is a stored format (docs/formats.md). A new field needs a default, and none may be
renamed or removed, or reports already issued would no longer open.
"""

import hashlib
import re
from dataclasses import dataclass, replace
from datetime import date
from functools import cache
from typing import Literal

from pydantic import TypeAdapter, ValidationError

from reports.documents.errors import DocumentError
from reports.documents.options import Options
from reports.documents.snapshot_format_1 import as_format_1
from reports.exposure.antennas import Antenna
from reports.exposure.corrections import CALCULATION
from reports.exposure.inputs import Conditions, Row
from reports.exposure.modules import Module
from reports.exposure.results import Result
from reports.exposure.rules import RuleSet

_LATER_VERSIONS = range(3, 1000)  # any other value is damage
_SIGNATURE = re.compile(rb'"authorised_by":"(?:[^"\\]|\\.)*","issued_on":(?:null|"[0-9-]+")')
_SIGNATURE_IMAGE = re.compile(rb'"approver_png_base64":"[^"\\]*"')

Place = Literal["device", "method", "results", "conclusion"]  # what a note follows
MarketNumbers = tuple[tuple[str, str], ...]  # each market, with the number of its report


@dataclass(frozen=True, slots=True)
class Letterhead:
    name: str = ""
    address: str = ""
    telephone: str = ""
    accreditation: str = ""
    accent_colour: str = "#14507a"
    logo_png_base64: str = ""
    introduction: str = ""  # standard paragraphs; blank gives Farfield's own wording
    decision_rule: str = ""
    disclaimer: str = ""
    attach_data: bool = True
    language: str = ""  # which gives ideographs their shapes; blank where not stated


@dataclass(frozen=True, slots=True)
class DeviceFacts:
    applicant: str = ""
    applicant_address: str = ""
    product: str = ""
    brand: str = ""
    model_names: str = ""
    fcc_id: str = ""
    ised_number: str = ""
    manufacturer: str = ""
    manufacturer_address: str = ""
    model_differences: str = ""
    hvin: str = ""
    pmn: str = ""
    fvin: str = ""
    language: str = ""  # the applicant's


@dataclass(frozen=True, slots=True)
class EarlierRevision:
    revision: int
    issued_on: date
    reason: str
    market_numbers: MarketNumbers = ()


@dataclass(frozen=True, slots=True)
class Identity:
    number: str = ""
    revision: int = 1
    reason: str = ""  # why this revision replaces the one before
    earlier: tuple[EarlierRevision, ...] = ()
    received_on: date | None = None
    tested_on: date | None = None
    prepared_by: str = ""
    authorised_by: str = ""
    issued_on: date | None = None  # None marks a draft
    sar_report: str = ""  # the number of the report that the rows' reported SAR comes from
    test_site: str = ""
    power_source: str = ""
    market_numbers: MarketNumbers = ()  # none where the report is for a single market anyway
    market: str = ""  # set in one market's own document, whose number `number` then is
    preparer_png_base64: str = ""  # signatures
    approver_png_base64: str = ""


@dataclass(frozen=True, slots=True)
class Note:
    place: Place
    text: str
    market: str = ""  # blank: for every market


@dataclass(frozen=True, slots=True)
class Photograph:
    caption: str
    image_base64: str  # PNG or JPEG


@dataclass(frozen=True, slots=True, kw_only=True)
class Snapshot:
    format: Literal["farfield-report"] = "farfield-report"
    format_version: Literal[1, 2] = 2
    software_version: str
    lab: Letterhead
    report: Identity
    device: DeviceFacts
    options: Options
    antennas: tuple[Antenna, ...]
    cells: tuple[dict[str, str], ...]  # each power row as typed
    rows: tuple[Row, ...]  # and as read
    conditions: Conditions
    rule_sets: tuple[RuleSet, ...]  # in the order of result.assessments
    result: Result
    calculation: int = CALCULATION  # which one gave the result
    use: str = ""  # as stated when the rule sets were chosen; the markets are theirs
    notes: tuple[Note, ...] = ()
    photographs: tuple[Photograph, ...] = ()
    modules: tuple[Module, ...] = ()  # that the device contains

    @property
    def is_draft(self) -> bool:
        return self.report.issued_on is None

    def to_json(self) -> bytes:
        return _adapter().dump_json(self)

    def digest(self) -> str:
        """Identifies the content, so that an approval holds for exactly what was seen."""
        data = self.to_json()
        return digest_of(as_format_1(data) if self.format_version == 1 else data)


def digest_of(data: bytes) -> str:
    """The digest of a snapshot as it was written, whatever keys have been added since."""
    unsigned = _SIGNATURE.sub(b'"authorised_by":"","issued_on":null', data, count=1)
    unsigned = _SIGNATURE_IMAGE.sub(b'"approver_png_base64":""', unsigned, count=1)
    return hashlib.sha256(unsigned).hexdigest()


def read_snapshot(data: bytes | str) -> Snapshot:
    """Raises DocumentError for a later version of the format, and ValueError for anything else.

    Keys that it does not know are ignored, since a later release may add them within a version.
    """
    try:
        snapshot = _adapter().validate_json(data)
    except ValidationError as error:
        faults = {own["loc"]: own["input"] for own in error.errors()}
        version = faults.get(("format_version",))
        if ("format",) not in faults and version in _LATER_VERSIONS:
            raise DocumentError(
                f"This report’s data is in format {version}, from a later version of Farfield. "
                "This version reads only formats 1 and 2, so upgrade it."
            ) from None
        raise
    return replace(snapshot, calculation=1) if snapshot.format_version == 1 else snapshot


@cache
def _adapter() -> TypeAdapter[Snapshot]:
    return TypeAdapter(Snapshot)
