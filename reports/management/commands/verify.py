from typing import Any

from django.core.management.base import BaseCommand, CommandError

from reports.workflow.installation import require_installation
from reports.workflow.review.integrity import check_issued_reports

_MOST_PRINTED = 20


class Command(BaseCommand):
    help = (
        "Check every issued report's stored hashes, and recalculate its snapshot. "
        "Exit status: 0 no difference, 1 any."
    )

    def handle(self, *args: Any, **options: Any) -> None:
        require_installation("There is nothing to verify")
        checked = failed = 0
        for evaluation, differences in check_issued_reports():
            checked += 1
            failed += bool(differences)
            for difference in differences[:_MOST_PRINTED]:
                self.stdout.write(f"{evaluation}: {difference}")
            if rest := differences[_MOST_PRINTED:]:
                self.stdout.write(f"{evaluation}: and {len(rest):,} more differences.")
        summary = f"Checked {checked:,} issued report{'s' * (checked != 1)}"
        if failed:
            raise CommandError(f"{summary}, and found differences in {failed:,}.")
        self.stdout.write(f"{summary}: every hash matches and every result recalculates.")
