import json
import sys
from argparse import ArgumentParser
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from reports.exposure import Conditions, Result, RuleSet, assess
from reports.exposure.results import PASSING, Finding
from reports.management import evaluate_conditions, evaluate_documents
from reports.management.evaluate_text import result_as_text
from reports.tables.bounds import MAX_BYTES, TableError
from reports.tables.reading import Choices, Table, read_table
from reports.tables.text import quoted
from reports.workflow.installation import letterhead, rule_sets_named
from reports.workflow.refusals import Refused

REFUSED = 2


class Command(BaseCommand):
    help = (
        "Assess a power table and store nothing. Exit status: 0 complies or exempt, "
        "1 any other verdict, 2 input refused."
    )
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add(
            "table", metavar="TABLE", help="a CSV, TSV, XLSX, XLS or ODS file; - for standard input"
        )
        add("--sheet", action="append", metavar="NAME", help="of a workbook; repeatable")
        add("--json", action="store_true", help="print the result as JSON, unrounded")
        add("--all-rows", action="store_true", help="print every row, not only the worst cases")
        evaluate_conditions.add_arguments(parser)
        evaluate_documents.add_arguments(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            result = self._evaluate(options)
        except (Refused, TableError) as refusal:
            raise CommandError(str(refusal), returncode=REFUSED) from None
        if result.verdict not in PASSING:
            sys.exit(1)

    def _evaluate(self, options: dict[str, Any]) -> Result:
        conditions = evaluate_conditions.conditions_of(options)
        rule_sets = rule_sets_named([key.lower() for key in options["rules"] or ["fcc"]])
        choices = Choices(sheets=tuple(options["sheet"] or ()))
        table = read_table(_read(options["table"]), choices, distance_cm=conditions.distance_cm)
        result = _assessed(table, rule_sets, conditions)
        if evaluate_documents.are_wanted(options):
            evaluate_documents.write(options, letterhead(), table, conditions, rule_sets, result)
        for note in table.notes:
            self._print(str(note), self.stderr)
        if options["json"]:
            self.stdout.write(json.dumps(asdict(result), indent=2, allow_nan=False))
        else:
            self._print(result_as_text(table, rule_sets, result, options["all_rows"]), self.stdout)
        return result

    def _print(self, text: str, stream: Any) -> None:
        encoding = getattr(stream, "encoding", None) or "utf-8"
        stream.write(text.encode(encoding, "replace").decode(encoding), style_func=str)


def _read(path: str) -> bytes:
    try:
        with sys.stdin.buffer if path == "-" else Path(path).open("rb") as source:
            return source.read(MAX_BYTES + 1)
    except OSError as error:
        raise Refused(f"Cannot read {path}: {error.strerror}.") from None


def _assessed(table: Table, rule_sets: list[RuleSet], conditions: Conditions) -> Result:
    rows = table.rows
    result = assess(rows, rule_sets, conditions)
    causes = [str(fault) for fault in table.faults]
    if len(table.sheets_read) > 1 and causes:
        causes.append("Each --sheet NAME reads one sheet.")
    if unknown := [found.message for found in result.findings if found.code == "unknown-radio"]:
        radios = ", ".join(map(quoted, dict.fromkeys(row.radio for row in rows if row.radio)))
        known = f"The table's radios are {radios}." if radios else "The table names no radios."
        causes += [f"--together: {message} {known}" for message in unknown if rows]
    if causes:
        raise Refused("\n".join(["The input is refused.", *causes]))
    warnings = [str(warning) for warning in table.warnings]
    if conditions.together and not all(row.radio for row in rows):
        warnings.append("Some rows name no radio, so they are in no simultaneous sum.")
    added = (Finding("check-input", "warning", message) for message in warnings)
    return replace(result, findings=(*result.findings, *added))
