"""The antennas that an import gives its device. Making them lowers no row's result."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from django.db.models.fields.json import KT

from reports.exposure.antennas import Antenna, named_in, sub_band
from reports.exposure.inputs import Row
from reports.models import Device, PowerRow
from reports.models.evaluations import EDITABLE
from reports.tables.columns import CHAIN_GAIN_KEYS
from reports.tables.parts import Naming, new_antennas, with_antenna
from reports.workflow.evidence.settings import Setting
from reports.workflow.evidence.transcripts import Cells


def naming_for(rows: Sequence[Cells], setting: Setting) -> Naming:
    """The first that gives each implied antenna its gains and leaves every row's figures alone."""
    if setting.antennas:
        return ""  # The device's own are the ones to name.
    before = [_figures(setting.row(cells)) for cells in rows]
    named_already = {own.name for own in new_antennas(list(map(setting.row, rows)), {})}
    namings: tuple[Naming, ...] = ("shared", "by-radio")
    for naming in namings:
        named = [with_antenna(cells, naming) for cells in rows]
        antennas = new_antennas(list(map(setting.row, named)), {})
        implied = [own for own in antennas if own.name not in named_already]
        if naming == "shared" and any(map(_varies_in_a_band, implied)):
            continue
        if any(own.cable_loss_db for own in antennas):
            named = [{"cable_loss": "0"} | cells for cells in named]
        after = map(_figures, map(setting.with_antennas(antennas).row, named))
        if implied and all(own.gains for own in implied) and list(after) == before:
            return naming
    return ""


def lossless_names(device: Device) -> tuple[str, ...]:
    """What its drafts' rows without a cable loss name. Blank, for a row that takes any antenna."""
    # Given a join, PostgreSQL reads every row of a lab that has only a few long tables.
    drafts = list(device.evaluations.filter(state__in=EDITABLE).values_list("pk", flat=True))
    rows = PowerRow.objects.filter(evaluation__in=drafts).exclude(cells__has_key="cable_loss")
    names = rows.values_list(KT("cells__antenna"), flat=True).order_by().distinct()
    takes_any = rows.exclude(cells__has_any_keys=["antenna", "gain", *CHAIN_GAIN_KEYS]).exists()
    return (*[""] * takes_any, *sorted(filter(None, names)))


def sparing(
    antennas: Sequence[Antenna], lossless: Collection[str], known: Collection[Antenna]
) -> list[Antenna]:
    """One whose loss would reach rows that are there already gets neither that nor its gains."""
    every = [*known, *antennas]
    reached = {own.name for name in lossless for own in named_in(name, every)}
    reached |= {every[0].name} if "" in lossless and len(every) == 1 else set()
    return [
        Antenna(own.name, antenna_set=own.antenna_set)
        if own.cable_loss_db and own.name in reached
        else own
        for own in antennas
    ]


def _varies_in_a_band(antenna: Antenna) -> bool:
    """Then it is likelier to be two radios' antennas."""
    return len({sub_band(own.frequency) for own in antenna.gains}) < len(antenna.gains)


def _figures(row: Row) -> Row:
    return replace(row, antenna="", cautions=())
