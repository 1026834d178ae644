"""Changes to a device, its antennas and its radios. Drafts follow a change of name."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from functools import cache

from django.db import transaction
from django.db.models import F
from django.db.models.fields.json import KT

from reports.exposure.antennas import named_in
from reports.exposure.modules import renamed_member
from reports.exposure.names import name_key, same_name
from reports.models import Antenna, AntennaGain, Device, Evaluation, PowerRow, Radio
from reports.models.evaluations import EDITABLE
from reports.workflow.evaluations.drafts import radios_of
from reports.workflow.locks import lock, lock_device, save_if_current
from reports.workflow.refusals import Refused
from reports.workflow.rows.storing import note_rows_changed

GainLine = tuple[Decimal, Decimal, Decimal]  # low_mhz, high_mhz, gain_dbi


@transaction.atomic
def save_device(device: Device, version: int | None = None, fields: Iterable[str] = ()) -> None:
    if device.pk is not None:
        lock_device(device)
    save_if_current(device, version, fields)


@transaction.atomic
def delete_device(device: Device) -> None:
    if lock(device).evaluations.exists():
        raise Refused("A device that has evaluations cannot be deleted.")
    for antenna in device.antennas.all():
        delete_antenna(antenna)
    device.delete()


@transaction.atomic
def save_antenna(antenna: Antenna, gains: Sequence[GainLine], version: int | None = None) -> None:
    lock_device(antenna.device)
    _check_name_is_free(antenna, antenna.device.antennas.all())
    old_name = lock(antenna).name if antenna.pk else antenna.name
    rename = _antenna_renamer(antenna.device, old_name, antenna.name)
    save_if_current(antenna, version, ["name", "kind", "maker", "antenna_set", "cable_loss_db"])
    _set_gains(antenna, gains)
    if old_name != antenna.name:
        _rename_in_rows(antenna.device, "antenna", rename)
    _note_antennas_changed(antenna.device)


@transaction.atomic
def delete_antenna(antenna: Antenna) -> None:
    lock_device(antenna.device)
    _refuse_if_in_use(antenna, "antenna", _antenna_renamer(antenna.device, antenna.name, ""))
    antenna.gains.all().delete()  # first, so that their history can still find the device
    antenna.delete()
    _note_antennas_changed(antenna.device)


@transaction.atomic
def save_radio(radio: Radio, version: int | None = None) -> None:
    lock_device(radio.device)
    _check_name_is_free(radio, radio.device.radios.all())
    old_name = lock(radio).name if radio.pk else radio.name
    save_if_current(radio, version, ["name"])
    if old_name == radio.name:
        return
    rename = _renamer(old_name, radio.name)
    for draft in _locked_drafts(radio.device):
        typed = set(draft.rows.values_list(KT("cells__radio"), flat=True)) - {None}
        if len({name_key(own) for own in typed if same_name(rename(own), radio.name)}) > 1:
            raise Refused(
                f"Rows of {draft} already use “{radio.name}”. Two radios of one name would be one "
                "radio, whose ratios are never added. If they are one, change those rows."
            )
        radios = (old_name, *radios_of(draft))
        draft.together = [
            [renamed_member(name, radios, rename) for name in group] for group in draft.together
        ]
        draft.alone = list(map(rename, draft.alone))
        save_if_current(draft, draft.version, ["together", "alone"])
        for link in draft.modules.all():
            link.radios = {theirs: rename(ours) for theirs, ours in link.radios.items()}
            link.save(update_fields=["radios"])
    _rename_in_rows(radio.device, "radio", rename)


@transaction.atomic
def delete_radio(radio: Radio) -> None:
    lock_device(radio.device)
    _refuse_if_in_use(radio, "radio", _renamer(radio.name, ""))
    radio.delete()


def add_missing_radios(device: Device, names: Iterable[str]) -> None:
    """A new radio alters no evaluation, so one that is in review does not stand in its way."""
    radios = [Radio(device=device, name=name) for name in dict.fromkeys(names) if name]
    Radio.objects.bulk_create(radios, ignore_conflicts=True)


def _check_name_is_free(part: Antenna | Radio, others: Iterable[Antenna | Radio]) -> None:
    if any(other.pk != part.pk and same_name(other.name, part.name) for other in others):
        raise Refused(f"This device already has the {part._meta.verbose_name} “{part.name}”.")


def _set_gains(antenna: Antenna, gains: Sequence[GainLine]) -> None:
    """Updates a range's line in place, so that the history shows its gain before and after."""
    unused = list(antenna.gains.all())
    for low_mhz, high_mhz, gain_dbi in gains:
        same = [line for line in unused if (line.low_mhz, line.high_mhz) == (low_mhz, high_mhz)]
        line = same[0] if same else AntennaGain(antenna=antenna, low_mhz=low_mhz, high_mhz=high_mhz)
        unused = [other for other in unused if other is not line]
        line.gain_dbi = gain_dbi
        line.save()
    for line in unused:
        line.delete()


def _note_antennas_changed(device: Device) -> None:
    Device.objects.filter(pk=device.pk).update(antennas_version=F("antennas_version") + 1)


def _renamer(old: str, new: str) -> Callable[[str], str]:
    return lambda text: new if same_name(text, old) else text


def _antenna_renamer(device: Device, old: str, new: str) -> Callable[[str], str]:
    """Reads a cell as the calculation does, so make it while the antenna has its old name."""
    antennas = Device.objects.get(pk=device.pk).antennas_by_name().values() if old != new else ()

    @cache
    def rename(text: str) -> str:
        named = [own.name for own in named_in(text, antennas)]
        parts = named or [part.strip() for part in text.split("+")]  # an antenna for each chain
        renamed = list(map(_renamer(old, new), parts))
        return text if renamed == parts else " + ".join(renamed)

    return rename


def _locked_drafts(device: Device) -> Iterator[Evaluation]:
    drafts = device.evaluations.filter(state__in=EDITABLE).order_by("id")
    yield from drafts.select_for_update(no_key=True)


def _rename_in_rows(device: Device, column: str, rename: Callable[[str], str]) -> None:
    for draft in _locked_drafts(device):
        changed = []
        for row in draft.rows.filter(cells__has_key=column):
            if (name := rename(row.cells[column])) != row.cells[column]:
                row.cells[column] = name
                row.version += 1
                changed.append(row)
        if changed:
            PowerRow.objects.bulk_update(changed, ["cells", "version"], batch_size=500)
            note_rows_changed(draft)


def _refuse_if_in_use(part: Antenna | Radio, column: str, without: Callable[[str], str]) -> None:
    for draft in _locked_drafts(part.device):
        named = {cells.get(column, "") for cells in draft.rows.values_list("cells", flat=True)}
        if any(without(text) != text for text in named):
            raise Refused(f"Rows of {draft} use “{part.name}”. Change or delete those first.")
