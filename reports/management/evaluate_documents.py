"""The documents that `evaluate` writes. They are drafts, since nobody has reviewed them."""

import re
from argparse import ArgumentParser, ArgumentTypeError
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import Any

from reports import __version__
from reports.documents.attachment import OF_THE_SOURCE
from reports.documents.errors import DocumentError
from reports.documents.options import Options
from reports.documents.snapshot import DeviceFacts, Identity, Letterhead, Snapshot
from reports.exposure import Conditions, Result, RuleSet
from reports.exposure.results import Finding
from reports.tables.reading import Table
from reports.tables.text import tidy
from reports.workflow.refusals import Refused

# Imported only when asked for, as each takes longer to load than a table does to assess.
_RENDERERS = {
    "pdf": ("reports.documents.pdf", "render_pdf"),
    "docx": ("reports.documents.word", "render_word"),
    "xlsx": ("reports.documents.excel", "render_workbook"),
}


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("documents").add_argument
    for kind in _RENDERERS:
        add(f"--{kind}", type=Path, metavar="OUT", help=f"write the report as {kind.upper()}")
    add("--report-number", type=tidy, default="", metavar="TEXT")
    add("--fcc-id", type=tidy, default="", metavar="TEXT")
    add("--appendix", type=_letter, default="C", metavar="LETTER", help="default: C")
    add("--layout", choices=("appendix", "report"), default="appendix")


def _letter(text: str) -> str:
    if not re.fullmatch("[A-Za-z]{1,2}", text):
        raise ArgumentTypeError(f"{text!r} is not a letter such as C")
    return text.upper()


def are_wanted(options: dict[str, Any]) -> bool:
    return any(options[kind] for kind in _RENDERERS)


def write(
    options: dict[str, Any],
    lab: Letterhead,
    table: Table,
    conditions: Conditions,
    rule_sets: list[RuleSet],
    result: Result,
) -> None:
    paths = {kind: Path(options[kind]) for kind in _RENDERERS if options[kind]}
    if len({path.resolve() for path in (Path(options["table"]), *paths.values())}) <= len(paths):
        raise Refused("The table and each document need a file of their own.")
    snapshot = Snapshot(
        software_version=__version__,
        lab=lab,
        report=Identity(number=options["report_number"]),
        device=DeviceFacts(fcc_id=options["fcc_id"]),
        options=Options(options["layout"], options["appendix"], power_table=options["all_rows"]),
        antennas=(),
        cells=tuple(record.cells for record in table.records),
        rows=tuple(table.rows),
        conditions=conditions,
        rule_sets=tuple(rule_sets),
        result=replace(result, findings=tuple(map(_as_printed, result.findings))),
    )
    contents = {path: _render(kind, snapshot) for kind, path in paths.items()}
    for path, content in contents.items():
        try:
            path.write_bytes(content)
        except OSError as error:
            raise Refused(f"Cannot write {path}: {error.strerror}.") from None


def _as_printed(finding: Finding) -> Finding:
    is_of_source = finding.code in ("check-input", "printed-mismatch")
    return replace(finding, code=OF_THE_SOURCE) if is_of_source else finding


def _render(kind: str, snapshot: Snapshot) -> bytes:
    module, function = _RENDERERS[kind]
    try:
        return bytes(getattr(import_module(module), function)(snapshot))
    except DocumentError as error:
        raise Refused(str(error)) from None
