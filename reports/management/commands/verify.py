from typing import Any

from django.core.management.base import BaseCommand, CommandError

from reports.models import Evaluation
from reports.workflow.installation import require_installation
from reports.workflow.review.integrity import check_issued_reports
from reports.workflow.review.records import latest_issued

_MOST_FAULTS = 20
_MOST_CHANGES = 8


class Command(BaseCommand):
    help = (
        "Check that every issued report is as it was approved, and list those that a later "
        "correction changes. Exit status: 0 all are intact, 1 any is not, 2 no installation."
    )

    def handle(self, *args: Any, **options: Any) -> None:
        require_installation("There is nothing to verify")
        checked = failed = 0
        affected: list[str] = []
        corrections: dict[str, None] = {}
        for evaluation, check in check_issued_reports():
            checked += 1
            failed += bool(check.faults)
            self._list(f"{evaluation}: ", check.faults, _MOST_FAULTS)
            if check.changes:
                affected.append(f"{_standing(evaluation)}: {check.changes[0]}")
                corrections |= dict.fromkeys(check.corrections)
                self.stdout.write(f"{evaluation}: intact, but a later correction changes it.")
                self._list("  ", check.changes, _MOST_CHANGES)
        if affected:
            self.stdout.write("\nCorrected since:")
            self._list("  ", list(corrections), len(corrections))
            self.stdout.write("Reports to consider amending:")
            self._list("  ", affected, len(affected))
        summary = f"Checked {checked:,} issued report{'s' * (checked != 1)}"
        if failed:
            raise CommandError(
                f"{summary}, and found differences in {failed:,}: altered, damaged, "
                "or calculated differently with no correction to explain it."
            )
        rest = f"a later correction changes {len(affected):,}"
        self.stdout.write(
            f"{summary}: every hash matches and "
            f"{rest if affected else 'every result recalculates'}."
        )

    def _list(self, lead: str, lines: list[str], most: int) -> None:
        for line in lines[:most]:
            self.stdout.write(lead + line)
        if rest := lines[most:]:
            self.stdout.write(f"{lead}and {len(rest):,} more differences.")


def _standing(evaluation: Evaluation) -> str:
    if evaluation.is_superseded:
        return f"{evaluation} (already superseded by {latest_issued(evaluation)})"
    is_begun = hasattr(evaluation, "replaced_by")
    return f"{evaluation} (a revision is being prepared)" if is_begun else str(evaluation)
