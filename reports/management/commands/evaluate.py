import json
import sys
from argparse import ArgumentParser
from collections.abc import Iterator
from dataclasses import asdict, replace
from math import isclose
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from reports.exposure import Conditions, Result, assess
from reports.exposure.methods import needs_gain
from reports.exposure.results import PASSING, Finding
from reports.management import evaluate_conditions, evaluate_documents, evaluate_points
from reports.management.evaluate_text import result_as_text
from reports.tables.bounds import MAX_BYTES, TableError
from reports.tables.reading import Choices, Table, read_table, weigh
from reports.tables.text import quoted
from reports.workflow.installation import letterhead, rule_sets_named
from reports.workflow.limits.corrections import unpublished_corrections
from reports.workflow.refusals import Refused

REFUSED = 2
_TURNS = "The verdict turns on this. Mend the table, or give the answer."


class Command(BaseCommand):
    help = (
        "Assess a power table and store nothing. Exit status: 0 complies or exempt, "
        "1 any other verdict, 2 input refused."
    )
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add(
            "table",
            metavar="TABLE",
            help="a CSV, TSV, XLSX, XLS, ODS, DOCX or PDF file; - for standard input",
        )
        add("--sheet", action="append", metavar="NAME", help="or a document's table; repeatable")
        evaluate_points.add_arguments(parser)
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
        table = read_table(
            _read(options["table"]),
            Choices(tuple(options["sheet"] or ()), answers=dict(options["answer"] or ())),
            distance_cm=conditions.distance_cm,
            need_gain=needs_gain(rule_sets, conditions),
            ask_distances=False,
            solve_gain=conditions.solve_gain,
        )

        def judge(read: Table) -> Result:
            return assess(read.rows, rule_sets, conditions)

        result = judge(table)
        _refuse(_causes(table, result, options["distance_cm"]))
        points = weigh(table, judge)
        turning = [each for each in points if each.turns_verdict and not each.point.answer]
        _refuse(
            [evaluate_points.with_outcomes(table, each) for each in turning]
            + [_TURNS] * bool(turning)
        )
        added = *evaluate_points.findings(table, points), *_warnings(table, conditions)
        result = replace(
            result, findings=(*result.findings, *added, *unpublished_corrections(rule_sets))
        )
        if evaluate_documents.are_wanted(options):
            evaluate_documents.write(options, letterhead(), table, conditions, rule_sets, result)
        for note in (*table.notes, *(f"Warning: {warning}" for warning in table.warnings)):
            self._print(str(note), self.stderr)
        for each in (each for each in points if not each.point.answer):
            self._print(f"Warning: {evaluate_points.with_outcomes(table, each)}", self.stderr)
        for wrong in evaluate_points.wrong_results(table, result):
            self._print(f"Warning: {wrong}", self.stderr)
        if options["json"]:
            output = asdict(result) | evaluate_points.as_json(table, points, result)
            self.stdout.write(json.dumps(output, indent=2, allow_nan=False))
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


def _refuse(causes: list[str]) -> None:
    if causes:
        raise Refused("\n".join(["The input is refused.", *causes]))


def _causes(table: Table, result: Result, stated_cm: float | None) -> list[str]:
    causes = [evaluate_points.fault_text(table, fault) for fault in table.faults]
    if len(table.sheets_read) > 1 and causes:
        causes.append("Each --sheet NAME reads one of them.")
    causes += evaluate_points.unused_answers(table, table.request.choices.answers)
    rows = table.rows
    if unknown := [found.message for found in result.findings if found.code == "unknown-radio"]:
        radios = ", ".join(map(quoted, dict.fromkeys(row.radio for row in rows if row.radio)))
        known = f"The table's radios are {radios}." if radios else "The table names no radios."
        causes += [f"--together: {message} {known}" for message in unknown if rows]
    own_cm = {row.distance_cm or 0 for row in rows}
    if (
        stated_cm
        and 0 not in own_cm
        and not all(isclose(cm, stated_cm, rel_tol=1e-3) for cm in own_cm)
    ):
        shown = ", ".join(f"{cm:g}" for cm in sorted(own_cm)[:6])
        causes.append(
            f"--distance-cm is {stated_cm:g}, but the table gives every row its own distance: "
            f"{shown} cm. Leave the option out, or take the distances out of the table."
        )
    return causes


def _warnings(table: Table, conditions: Conditions) -> Iterator[Finding]:
    messages = [str(warning) for warning in table.warnings]
    if conditions.together and not all(row.radio for row in table.rows):
        messages.append("Some rows name no radio, so they are in no simultaneous sum.")
    return (Finding("check-input", "warning", message) for message in messages)
