"""A table's open points on the command line: answered, warned of, or the cause of a refusal."""

from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from typing import Any

from reports.display import significant
from reports.exposure.results import Finding, Result
from reports.tables.reading import OpenPoint, Outcome, Table, Weighed
from reports.tables.reading.table import Record, Remark
from reports.tables.text import quoted


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--answer",
        action="append",
        type=_answer,
        metavar="POINT=READING",
        help="settle an open point, as its warning or refusal spells it; repeatable",
    )


def _answer(text: str) -> tuple[str, str]:
    point, _, reading = text.partition("=")
    if not (point and reading):
        raise ArgumentTypeError(f"{text!r} is not POINT=READING")
    return point.strip(), reading.strip()


def unused_answers(table: Table, answers: Mapping[str, str]) -> Iterator[str]:
    """An answer that was given for another table must not pass unnoticed."""
    points = {point.key: point for point in table.points}
    for key, reading in answers.items():
        if key not in points:
            yield f"--answer: the table has no open point {quoted(key)}. It may have changed."
        elif not points[key].answer:
            readings = ", ".join(each.key for each in points[key].readings)
            yield f"--answer: {quoted(reading)} is no reading of {key}. It has {readings}."


def fault_text(table: Table, fault: Remark) -> str:
    readings = (point.readings for point in table.points if point.key == fault.point)
    lines = [f"  --answer {fault.point}={each.key}  {each.label}" for each in next(readings, ())]
    return "\n".join([str(fault), *lines])


def with_outcomes(table: Table, weighed: Weighed) -> str:
    lines = [
        f"  --answer {weighed.point.key}={each.reading.key}  {each.reading.label}: {_result(each)}"
        for each in weighed.outcomes
    ]
    return "\n".join([_question(table, weighed.point), *lines])


def _result(outcome: Outcome) -> str:
    if outcome.highest_ratio is None:
        return outcome.verdict or outcome.fault
    return f"{outcome.verdict}, at a ratio of {significant(outcome.highest_ratio)}"


def _question(table: Table, point: OpenPoint) -> str:
    cell = point.cells[0] if point.cells else None
    sheet = cell.sheet if cell and len(table.sheet_names) > 1 else ""
    return str(Remark(sheet, cell.line_number if cell else None, point.question))


def findings(table: Table, points: Sequence[Weighed]) -> Iterator[Finding]:
    for each in points:
        point = each.point
        how = "Answered" if point.answer else "Assumed"
        message = f"{_question(table, point)} {how}: {point.taken.label if point.taken else ''}."
        if not point.answer:
            message += (
                " Another reading gives more exposure, but the same verdict." * each.could_raise
            )
        yield Finding("check-input", "warning", message)


def wrong_results(table: Table, result: Result) -> Iterator[Remark]:
    for _, record, message in _mismatches(table, result):
        yield Remark(record.sheet * (len(table.sheet_names) > 1), record.line_number, message)


def _mismatches(table: Table, result: Result) -> Iterator[tuple[int, Record, str]]:
    for found in result.findings:
        if found.code == "printed-mismatch" and found.row:
            yield found.row, table.records[found.row - 1], found.message


def as_json(table: Table, points: Sequence[Weighed], result: Result) -> dict[str, Any]:
    return {
        "open_points": [_point_as_json(each) for each in points],
        "wrong_printed_results": [
            {"row": row, "sheet": record.sheet, "line": record.line_number, "message": message}
            for row, record, message in _mismatches(table, result)
        ],
    }


def _point_as_json(weighed: Weighed) -> dict[str, Any]:
    point = weighed.point
    return {
        "key": point.key,
        "question": point.question,
        "cells": [
            {"sheet": c.sheet, "line": c.line_number, "column": c.letters, "text": c.text}
            for c in point.cells
        ],
        "readings": [
            asdict(each.reading)
            | {
                "verdict": each.verdict or None,
                "ratio": each.highest_ratio,
                "eirp_dbm": each.highest_eirp_dbm,
            }
            for each in weighed.outcomes
        ],
        "assumed": point.assumed or None,
        "answer": point.answer or None,
        "could_raise": weighed.could_raise,
    }
