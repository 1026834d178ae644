"""What a certification reviewer would send back. An error blocks issuing; a warning does not."""

from collections.abc import Iterable
from dataclasses import dataclass

from reports.exposure.results import Finding

TITLES = {
    "no-rows": "No power rows",
    "bad-input": "A row cannot be read",
    "no-limit": "No limit at this frequency",
    "no-route": "No exemption route is valid",
    "portable": "Portable device",
    "above-tune-up": "Measured power is above the tune-up range",
    "unknown-radio": "A simultaneous group names a radio or band with no rows",
    "sum-undetermined": "A simultaneous sum cannot be made",
    "antenna-not-assessed": "An antenna is not assessed",
    "unstated-sum": "Radios that may transmit together are over the limit",
    "use-not-assessed": "No row is assessed as the product is used",
    "chains-not-counted": "A row has more chains than are assessed",
    "band-partly-solved": "A band’s allowed gain does not hold for all its rows",
    "no-room": "A group leaves no room for any gain",
    "module-over-cap": "A host’s antenna breaks a cap",
    "module-understated": "A host has less than its module",
    "module-outdated": "A module’s figures have been revised",
    "host-unstated": "A host’s radio has no statement",
    "over-module-gain": "A host’s gain is above its module’s",
    "module-not-covered": "A module’s report does not cover this use",
    "module-restricted": "A host restricts its module",
    "module-revised": "A module’s report has been revised",
    "module-from-file": "A module’s report came as a file",
    "over-cap": "Radiated power is over its cap",
    "near-field": "The distance is in the near field",
    "no-tune-up": "No tune-up range",
    "mimo-assumed": "MIMO kind assumed",
    "total-mismatch": "A total differs from its chains",
    "printed-mismatch": "A printed result is wrong",
    "simultaneous-unstated": "Simultaneous transmission is not stated",
    "radio-not-in-set": "A radio is missing from an antenna set",
    "radio-no-rows": "A radio has no power rows",
    "radio-spans-bands": "One radio spans several WLAN bands",
    "unequal-chains": "Chains of unequal power",
    "near-body": "Far-field limits near the body",
    "integral": "A radiated power stands for the conducted power",
    "rounding-decides": "The rule’s rounding decides",
    "nerve-stimulation": "Nerve stimulation is not assessed",
    "sar-not-used": "A reported SAR is not used",
    "unconfirmed": "A rule could not be confirmed",
    "corrected-limits": "A limit table has been corrected",
    "superseded": "Superseded rule set",
    "duty-factor": "Duty factor under 100%",
    "occupational": "Occupational tier",
    "implausible": "An implausible value",
    "field-over-level": "A field strength is over its level",
    "check-input": "An input needs checking",
}


@dataclass(frozen=True, slots=True)
class Kind:
    """The findings of one code. `messages` gives the rows that each message is about."""

    code: str
    severity: str
    title: str
    messages: dict[str, list[int]]


def by_kind(findings: Iterable[Finding]) -> list[Kind]:
    kinds: dict[str, Kind] = {}
    for finding in findings:
        if finding.code not in kinds:
            title = TITLES.get(finding.code, finding.code)
            kinds[finding.code] = Kind(finding.code, finding.severity, title, {})
        rows = kinds[finding.code].messages.setdefault(finding.message, [])
        if finding.row is not None and rows[-1:] != [finding.row]:
            rows.append(finding.row)
    return list(kinds.values())
