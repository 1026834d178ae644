"""The frequency of a row that gives only a channel or a band, or leaves it to a caption."""

import re
from functools import lru_cache

from reports.tables.bands import band_span
from reports.tables.channels import CELLULAR, channel_frequency_mhz, technology_of
from reports.tables.reading import shapes
from reports.tables.reading.draft import Draft
from reports.tables.reading.grid import Block
from reports.tables.reading.markers import POSITION, marker_of
from reports.tables.reading.report import Report
from reports.tables.reading.table import lines_named
from reports.tables.roles import IGNORE
from reports.tables.text import plain, quoted

_UNLICENSED_MHZ = ((300, 470), (863, 870), (902, 928), (2400, 2500), (5150, 7125))
_WIFI_IN_GHZ = re.compile(r"2[.,]4|5[.,][1-9]")


def find_frequencies(block: Block, drafts: list[Draft], report: Report) -> None:
    has_column = bool(block.having("frequency"))
    from_bands = []
    technology = _technology(block)
    for draft in (draft for draft in drafts if "frequency" not in draft.cells):
        channel = draft.cells.get("channel", "")
        if channel_frequency_mhz(channel, *draft.labels[:3]):
            continue  # as a stored row does it
        labels = draft.labels if technology_of(*draft.labels) else (*draft.labels, technology)
        is_cellular = technology_of(*labels) in CELLULAR and "band" in draft.cells
        if found := _of_channel(channel, labels):
            draft.cells["frequency"] = found
        elif (is_cellular or not has_column) and (
            not POSITION.sub("", channel).strip(" LMH")
            or ("band" in draft.cells and not technology_of(*labels))
        ):
            span = band_span(*labels) or _in_caption(draft.caption)
            if span:
                draft.cells["frequency"] = str(span)
                from_bands.append(draft.line.number)
    if from_bands:
        where = lines_named(from_bands)
        report.note(None, f"The frequency on {where} is the band's; of a cellular one, the uplink.")
    if has_column:
        _check_unit(block, drafts, report)


def _technology(block: Block) -> str:
    """For rows that name none. Wi-Fi's bands are numbered only up to 4."""
    headings = plain(" ".join(each.heading for each in block.having("band", "channel", "mode")))
    for word, name in (("earfcn", "LTE"), ("uarfcn", "WCDMA")):
        headings = headings.replace(word, name)
    bands = (plain(text) for each in block.having("band") for text in each.examples)
    is_numbered = any(
        re.fullmatch(r"(?:b|band ?)(?:[5-9]|[0-9]{2})|n[0-9]+|[ft]dd[- ]?(?:b|band ?)?[0-9]+", text)
        for text in bands
    )
    unnamed = block.having(IGNORE) if not block.having("mode", "radio", "band") else []
    others = {technology_of(text) for each in unnamed for text in each.examples[:20]} - {""}
    if len(others) == 1:  # as under "Data rate"
        return others.pop()
    return technology_of(headings) or technology_of(block.sheet.name) or "LTE" * is_numbered


def _in_caption(caption: str) -> str:
    return (
        marker_of(caption)[0].frequency if re.search("freq.*[0-9] ?[mg]hz", plain(caption)) else ""
    )


@lru_cache(maxsize=4096)
def _of_channel(channel: str, labels: tuple[str, ...]) -> str:
    """Testers often log the frequency under "Channel"."""
    if not channel:
        return ""
    if mhz := channel_frequency_mhz(channel, *labels):
        return f"{mhz:.10g}"
    if (ends := re.fullmatch("([0-9]+) ?[-~] ?([0-9]+)", plain(channel))) and all(
        found := [channel_frequency_mhz(end, *labels) for end in ends.groups()]
    ):
        return f"{found[0]:.10g}-{found[1]:.10g}"
    frequency = marker_of(channel)[0].frequency
    if not shapes.is_plain_number(channel):
        return frequency
    number, span = max(shapes.numbers_in(frequency), default=0), band_span(*labels)
    ranges = [(span.low_mhz, span.high_mhz)] if span else []
    if technology_of(*labels) not in CELLULAR:
        ranges += _UNLICENSED_MHZ
    return frequency if any(low <= number <= high for low, high in ranges) else ""


def _check_unit(block: Block, drafts: list[Draft], report: Report) -> None:
    """Read as MHz, 2.412 GHz would have a limit thirty times too high."""
    doubtful = []
    for draft in drafts:
        span, text = draft.span, draft.cells.get("frequency", "")
        if not span or not 0.4 <= span.low_mhz <= 7.2 or "hz" in plain(text):
            continue
        if technology := technology_of(*draft.labels[:3]):
            cause = f"{quoted(text)} MHz is no frequency of {technology}. If it is in GHz, say so"
            draft.refuse(block.having("frequency")[0], cause)
        elif _WIFI_IN_GHZ.match(text):
            doubtful.append(draft.line.number)
    if doubtful:
        report.warn(None, f"The frequency on {lines_named(doubtful)} is read in MHz, not GHz.")
