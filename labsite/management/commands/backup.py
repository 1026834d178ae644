from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError

from labsite.backups.runs import back_up
from labsite.backups.schedule import back_up_into
from reports.workflow.installation import require_installation


class Command(BaseCommand):
    help = (
        "Write everything in the database to one file and read it back. The site may keep running."
    )
    requires_system_checks = ("models",)  # The others would load every page, which takes a second.

    def add_arguments(self, parser: ArgumentParser) -> None:
        target = parser.add_mutually_exclusive_group(required=True)
        target.add_argument(
            "file", type=Path, nargs="?", help="the file to write, such as farfield.zip"
        )
        target.add_argument(
            "--scheduled",
            action="store_true",
            help="as serve does: add a dated file to FARFIELD_BACKUP_FOLDER, delete the oldest",
        )

    def handle(self, *args: Any, file: Path, scheduled: bool, **options: Any) -> None:
        require_installation("There is nothing to back up", migrated=scheduled)
        if not scheduled:
            rows = sum(table.rows for table in back_up(Path(file)).tables)
            self.stdout.write(f"Backed up {rows:,} database rows to {file}.")
        elif settings.BACKUP_FOLDER:
            self.stdout.write(f"Backed up to {back_up_into(settings.BACKUP_FOLDER)}.")
        else:
            raise CommandError(
                "Set FARFIELD_BACKUP_FOLDER to the folder for backups.", returncode=2
            )
