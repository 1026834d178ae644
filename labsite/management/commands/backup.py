from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand

from labsite.backups.write import write_backup
from reports.workflow.installation import require_installation


class Command(BaseCommand):
    help = "Write everything in the database to one file. The site may keep running."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="the file to write, such as farfield.zip")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        require_installation("There is nothing to back up", migrated=False)
        rows = sum(table.rows for table in write_backup(file).tables)
        self.stdout.write(f"Backed up {rows:,} database rows to {file}.")
