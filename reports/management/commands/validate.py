from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from reports.documents.errors import DocumentError
from reports.models import ValidationRun
from reports.workflow.actors import acting_as
from reports.workflow.validation.document import render_validation
from reports.workflow.validation.outcomes import Validation
from reports.workflow.validation.runs import run_validation, validation_of


class Command(BaseCommand):
    help = (
        "Run reference cases through this installation and its limit tables, and store the run. "
        "Exit status: 0 all agree, 1 a miss, 2 the PDF could not be written."
    )
    requires_system_checks = ("models",)  # The others would load every page, which takes a second.

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--pdf", type=Path, metavar="OUT", help="also write the report here")

    def handle(self, *args: Any, pdf: Path | None, **options: Any) -> None:
        with acting_as(None, "command"):
            run = run_validation(None)
        validation = validation_of(run)
        self._print(validation)
        to_accept = " An admin accepts it under Validation." * run.passed
        self.stdout.write(f"\nStored as validation {run.pk}.{to_accept}")
        if pdf:
            _write(validation, run, pdf)
        if validation.missed:
            raise CommandError(f"Failed. {validation.summary}")
        self.stdout.write(f"\nPassed. {validation.summary}")

    def _print(self, validation: Validation) -> None:
        write = self.stdout.write
        write(f"Farfield {validation.software_version}, {validation.at:%Y-%m-%d %H:%M %Z}")
        for case in validation.cases:
            write("\n  ".join((f"\n{case.name}", case.source, *case.given)))
            for check in case.checks:
                outcome = "ok  " if check.passed else "MISS"
                write(f"  {outcome} {check.label}: expected {check.expected}, got {check.obtained}")
        for remark in validation.remarks:
            write(f"\n{remark}")
        for case in validation.missed:
            write(f"\nMissed in “{case.name}”: {'; '.join(own.label for own in case.misses)}")


def _write(validation: Validation, run: ValidationRun, path: Path) -> None:
    try:
        path.write_bytes(render_validation(validation, run))
    except DocumentError as error:
        raise CommandError(str(error), returncode=2) from None
    except OSError as error:
        raise CommandError(f"Cannot write {path}: {error.strerror}.", returncode=2) from None
