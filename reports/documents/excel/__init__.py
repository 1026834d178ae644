"""The workbook: inputs as values and results as live formulas, for a reviewer who wants to check.

The formulas restate reports/exposure for a spreadsheet. Each cell also stores the figure that the
calculation gives, for viewers that do not calculate; the tests hold the two together.
"""

from io import BytesIO

from reports.documents.excel.book import Book
from reports.documents.excel.inputs import write_inputs
from reports.documents.excel.limits import LimitsSheet
from reports.documents.excel.module import at_0_dbi, write_gains
from reports.documents.excel.power import write_power
from reports.documents.excel.results import write_results
from reports.documents.excel.summary import Written, write_summary
from reports.documents.excel.sums import write_sums
from reports.documents.sections.assessed import as_it_applies, each_assessed
from reports.documents.snapshot import Snapshot
from reports.exposure.groups import groups_of
from reports.exposure.judging import judge
from reports.exposure.names import spelt_alike
from reports.exposure.power import emission_of
from reports.exposure.solving import solve

__all__ = ["render_workbook"]


def render_workbook(snapshot: Snapshot) -> bytes:
    snapshot = as_it_applies(snapshot)
    rows, conditions = spelt_alike(snapshot.rows, snapshot.conditions)
    emissions, groups = list(map(emission_of, rows)), groups_of(rows, conditions.together)
    output = BytesIO()
    book = Book(output, snapshot)
    summary = book.add_sheet("Summary", "RF exposure evaluation")
    given = at_0_dbi(rows, emissions) if conditions.solve_gain else rows
    inputs = write_inputs(book.add_sheet("Inputs", "Inputs"), snapshot, given)
    power = write_power(book.add_sheet("EIRP", "From the inputs to EIRP"), snapshot, given, inputs)
    solving = snapshot.rule_sets if conditions.solve_gain else ()
    gain_sheets = [book.add_sheet(f"Gains, {own.name}") for own in solving]
    result_sheets = [book.add_sheet(own.name) for own in snapshot.rule_sets]
    sums = book.add_sheet("Sums", "Radios that transmit together") if groups else None
    limits = LimitsSheet(book.add_sheet("Limits", "Limit tables"))
    names, written = inputs.references() | power.references(), []
    for sheet, part in zip(result_sheets, each_assessed(snapshot), strict=True):
        rule_set, own_names = part.rule_set, names
        judged = judge(part.method, given, list(map(emission_of, given)) if solving else emissions)
        if solving:
            solved = solve(part.method, rows, emissions, groups)
            own_names = names | write_gains(
                gain_sheets.pop(0), snapshot, given, judged, solved, limits, names
            )
            judged = solved.judged
        sheet.note(f"{rule_set.citation}, revision {rule_set.revision} of the lab's table.")
        results = write_results(sheet, snapshot, rows, judged, limits, own_names)
        summed = write_sums(sums, judged, groups, inputs, results) if sums else None
        written.append(Written(rule_set, part.assessment, results, summed))
    write_summary(summary, snapshot, written)
    book.close()
    return output.getvalue()
