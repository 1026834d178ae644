"""Reads a backup through, as the proof of a new one and before any is restored."""

import zlib
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from django.core.management import CommandError

from labsite.backups.manifest import Manifest, Table, read_manifest
from labsite.schema import known_migrations, names
from reports import __version__

_BLOCK_BYTES = 1024 * 1024


def read_through(path: Path, called: str = "") -> Manifest:
    """Every table must match its checksum, and have its rows and columns."""
    called = called or str(path)
    try:
        with ZipFile(path) as archive:
            manifest = read_manifest(archive)
            short = [table for table in manifest.tables if not _is_whole(table, archive)]
    except OSError as error:
        raise CommandError(f"Cannot read {called}: {error.strerror}.") from error
    except (BadZipFile, EOFError, KeyError, RuntimeError, ValueError, zlib.error) as error:
        raise CommandError(f"{called} is not a Farfield backup, or is damaged.") from error
    if short:
        raise CommandError(
            f"{called} is damaged: {short[0].name} should have {short[0].rows} rows of "
            f"{len(short[0].columns)} columns."
        )
    if unknown := set(manifest.migrations) - known_migrations():
        raise CommandError(
            f"This backup was made by Farfield {manifest.software_version}, after database "
            f"changes that Farfield {__version__} does not know ({', '.join(names(unknown))}). "
            "Install that version or a later one, then restore."
        )
    return manifest


def _is_whole(table: Table, archive: ZipFile) -> bool:
    # COPY escapes a value's own tabs and line ends. ZipFile checks the CRC at the member's end.
    lines = tabs = 0
    with archive.open(table.member) as rows:
        while block := rows.read(_BLOCK_BYTES):
            lines += block.count(b"\n")
            tabs += block.count(b"\t")
    return (lines, tabs) == (table.rows, table.rows * (len(table.columns) - 1))
