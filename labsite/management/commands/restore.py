from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand

from labsite.backups.restore import restore_backup


class Command(BaseCommand):
    help = "Load a backup into a database that has no data."
    requires_system_checks = ("models",)  # The others would load every page, which takes a second.

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="a file that `backup` wrote")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        manifest = restore_backup(file)
        self.stdout.write(
            f"Restored the backup that Farfield {manifest.software_version} made at "
            f"{manifest.created}."
        )
