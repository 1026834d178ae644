"""The PDFs that are issued for single markets: their numbers, and whether they are all there."""

import hashlib
from collections.abc import Iterator

from reports.documents.snapshot import MarketNumbers, Snapshot
from reports.models import Evaluation, MarketPdf, State

_CURE = "Give it another under Document, Text."


def number_obstacles(evaluation: Evaluation, snapshot: Snapshot) -> Iterator[str]:
    """No two documents may bear one number, unless one is a revision of the other."""
    report = snapshot.report
    issued = MarketPdf.objects.exclude(evaluation__number__iexact=evaluation.number)
    reports = Evaluation.objects.filter(state=State.ISSUED)
    if report.number and (other := issued.filter(number__iexact=report.number).first()):
        yield f"The report number is that of {other.evaluation}’s PDF for {other.market}."
    seen = {report.number.casefold(): "the combined document"}
    for market, number in report.market_numbers if report.number else ():
        start = f"The PDF for {market} has the number {number}"
        if twin := seen.get(number.casefold()):
            yield f"{start}, as {twin} has. {_CURE}"
        elif any(own.filter(number__iexact=number).exists() for own in (issued, reports)):
            yield f"{start}, which another report has. {_CURE}"
        seen[number.casefold()] = f"the one for {market}"


def numbers_issued(evaluation: Evaluation) -> MarketNumbers:
    """A market that had no PDF of its own was covered by the combined one."""
    own = tuple(evaluation.market_pdfs.values_list("market", "number"))
    return own or tuple((market, evaluation.number) for market in evaluation.markets)


def market_pdf_faults(evaluation: Evaluation, snapshot: Snapshot) -> Iterator[str]:
    expected = dict(snapshot.report.market_numbers)
    for own in evaluation.market_pdfs.all():
        if expected.pop(own.market, None) != own.number:
            yield f"its PDF for {own.market} is not one that the snapshot names."
        if hashlib.sha256(own.pdf).hexdigest() != own.pdf_sha256:
            yield f"the PDF for {own.market} does not match its SHA-256."
    yield from (f"the PDF for {market} is missing." for market in expected)
