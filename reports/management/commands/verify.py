from argparse import ArgumentParser, ArgumentTypeError
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from reports.models import Evaluation
from reports.workflow.history.checks import HEAD, check_history
from reports.workflow.installation import require_installation
from reports.workflow.review.integrity import check_issued_reports
from reports.workflow.review.records import latest_issued

_MOST_FAULTS = 20
_MOST_CHANGES = 8


class Command(BaseCommand):
    help = (
        "Check the history's hash chain and print its head. Check that every issued report is as "
        "it was approved, and list those that a later correction changes. "
        "Exit status: 0 all is intact, 1 anything is not, 2 no installation."
    )
    requires_system_checks = ("models",)  # The others would load every page, which takes a second.

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--head",
            action="append",
            type=_head,
            help="one that was printed earlier, which the history must still hold; repeatable",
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
        is_history_sound = self._check_history(options["head"] or [])
        summary = f"Checked {checked:,} issued report{'s' * (checked != 1)}"
        if failed:
            raise CommandError(
                f"{summary}, and found differences in {failed:,}: altered, damaged, "
                "or calculated differently with no correction to explain it."
            )
        if not is_history_sound:
            raise CommandError(f"{summary}, but the history or its protection is not intact.")
        rest = f"a later correction changes {len(affected):,}"
        self.stdout.write(
            f"{summary}: every hash matches and "
            f"{rest if affected else 'every result recalculates'}."
        )

    def _check_history(self, heads: list[str]) -> bool:
        history = check_history(heads)
        self._list("History: ", history.faults, _MOST_FAULTS)
        if history.head and not history.faults:
            held = ", and holds each head that you gave" if heads else ""
            self.stdout.write(f"The history of {history.entries:,} entries is intact{held}.")
            self.stdout.write(f"Head, to keep elsewhere: {history.head}")
        return not history.faults

    def _list(self, lead: str, lines: list[str], most: int) -> None:
        for line in lines[:most]:
            self.stdout.write(lead + line)
        if rest := lines[most:]:
            self.stdout.write(f"{lead}and {len(rest):,} more differences.")


def _head(text: str) -> str:
    if not HEAD.fullmatch(head := text.strip().lower()):
        raise ArgumentTypeError("give it as it was printed: a number, a hyphen and 64 characters")
    return head


def _standing(evaluation: Evaluation) -> str:
    if evaluation.is_superseded:
        return f"{evaluation} (already superseded by {latest_issued(evaluation)})"
    is_begun = hasattr(evaluation, "replaced_by")
    return f"{evaluation} (a revision is being prepared)" if is_begun else str(evaluation)
