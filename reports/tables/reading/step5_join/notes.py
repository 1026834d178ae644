"""Applies what titles and notes state, or asks where their words leave a doubt."""

import math
from collections.abc import Sequence
from dataclasses import replace

from reports.exposure.inputs import TuneUp
from reports.exposure.units import from_db, to_db
from reports.tables.columns import CHAIN_GAIN_KEYS, CHAIN_POWER_KEYS
from reports.tables.reading.draft import POWER_KEYS, RADIATED_KEYS, Draft, as_cell, rounded_up
from reports.tables.reading.report import LEAVE_OUT, Report
from reports.tables.reading.step5_join.note_figures import IN_MW
from reports.tables.reading.step5_join.note_scopes import Notes
from reports.tables.reading.step5_join.statements import Statement
from reports.tables.roles import GAIN_ROLES
from reports.tables.rows import read_cell
from reports.tables.text import quoted

_APPLY = "apply"
_ANSWERED = "answered"
_USUAL_TOLERANCE_DB = 6
_TOLERANCES_DB = ("0.5", "1", "1.5", "2", "3")


def apply_notes(drafts: list[Draft], notes: Notes, report: Report) -> None:
    for statements, own in notes.groups("gain", drafts).items():
        _gain(statements, own, report)
    for statements, own in notes.groups("power", drafts).items():
        _power(_highest(statements), own, report)
    for statements, own in notes.groups("tolerance", drafts).items():
        largest = _highest([_in_decibels(each, own) for each in statements])
        if stated := _with_its_size(largest, own, report):
            _tolerance(stated, own, report)
    for statements, own in notes.groups("decibels", drafts).items():
        _decibels(_highest(statements), own, report)
    for statements, own in notes.groups("eirp", drafts).items():
        _eirp(_highest(statements), own, report)
    for statements, own in notes.groups("distance", drafts).items():
        _distance(min(statements, key=lambda each: each.value), own, report)


def _highest(statements: Sequence[Statement]) -> Statement:
    return max(statements, key=lambda each: each.value)


def applied(statement: Statement, what: str, report: Report) -> bool:
    if statement.cells[0] not in report.table.used[-50:]:
        report.note(statement.cells[0].line_number, f"{quoted(statement.text)} is read as {what}.")
    report.table.used += statement.cells
    return True


def _asked(statement: Statement, doubt: str, label: str, assumed: str, report: Report) -> bool:
    readings = {_APPLY: label, LEAVE_OUT: "Leave it out"}
    question = f"{quoted(statement.text)} {doubt}."
    return report.ask(question, statement.cells, readings, assumed) == _APPLY


def _gain(statements: Sequence[Statement], drafts: list[Draft], report: Report) -> None:
    directional = [each for each in statements if each.detail == "directional_gain"]
    best = _highest(directional or statements)
    key = "directional_gain" if directional else "gain"
    label = f"Assess a gain of {best.value:g} dBi"
    lacking = [draft for draft in drafts if draft.lacks_gain]
    lower = [
        draft
        for draft in drafts
        if max(draft.numbers([key] if key in draft.cells else GAIN_ROLES), default=math.inf)
        < best.value - 0.06
        and not (
            directional
            and "power_2" in draft.cells
            and key not in draft.cells
            and "mimo" not in draft.cells
        )
    ]
    if lower and not best.is_bound:
        assumed = _APPLY if directional and not best.is_inherited else LEAVE_OUT
        if _asked(best, "gives a higher gain than the rows do", label, assumed, report):
            for draft in lower:
                draft.cells[key] = f"{best.value:.10g}"
    is_open = best.is_inherited or not best.is_sure
    if not lacking or (is_open and (report.request.antennas or not report.request.need_gain)):
        return
    if is_open and not _asked(best, "may give these rows' gain", label, _APPLY, report):
        return
    by_chain = {each.detail: each for each in sorted(statements, key=lambda each: each.value)}
    numbered = [by_chain[name].value for name in sorted(by_chain) if name.startswith("chain")]
    for draft in lacking:
        chains = [n for n, power_key in enumerate(CHAIN_POWER_KEYS) if power_key in draft.cells]
        if chains and not directional and max(chains) < len(numbered) == len(by_chain):
            draft.cells |= {CHAIN_GAIN_KEYS[n]: f"{numbered[n]:.10g}" for n in chains}
        else:
            draft.cells[key] = f"{best.value:.10g}"
    for each in statements if not is_open else ():
        applied(each, "the gain", report)


def _power(statement: Statement, drafts: list[Draft], report: Report) -> None:
    tops = {draft: top for draft in drafts if (top := draft.top_dbm) is not None}
    lower = [draft for draft, top in tops.items() if top < statement.value - 0.06]
    untuned = [draft for draft in lower if "tune_up" not in draft.cells]
    is_near = statement.value - max(tops.values(), default=0) <= _USUAL_TOLERANCE_DB
    if statement.is_sure and untuned and is_near and not statement.is_inherited:
        lower = untuned if applied(statement, "the tune-up", report) else []
    elif not lower or (len(lower) < len(tops) and not (statement.is_sure and untuned)):
        return  # It may be the table's own maximum.
    else:
        lower = untuned or lower
        label = f"Assess a tune-up of {statement.value:.4g} dBm"
        assumed = _APPLY if statement.is_sure and is_near and len(lower) == len(tops) else LEAVE_OUT
        if not _asked(
            statement,
            "is above the powers, and may be a tune-up or upper limit",
            label,
            assumed,
            report,
        ):
            return
    for draft in lower:
        draft.cells["tune_up"] = as_cell(statement.value)
        draft.has_tolerance = statement.detail == "top"


def _in_decibels(statement: Statement, drafts: list[Draft]) -> Statement:
    """A tolerance in watts is the most decibels on the lowest power."""
    if statement.detail != IN_MW:
        return statement
    lowest_dbm = min((top for draft in drafts if (top := draft.top_dbm) is not None), default=0)
    return replace(statement, value=to_db(1 + statement.value / from_db(lowest_dbm)))


def _with_its_size(statement: Statement, drafts: list[Draft], report: Report) -> Statement | None:
    """A note may say that the tolerance is not included, and not how much it is."""
    if statement.value:
        return statement
    if all(draft.has_tolerance or _is_tuned_up(draft) for draft in drafts):
        return None
    question = f"{quoted(statement.text)} says that the powers lack a tolerance, and gives none."
    readings = {size: f"Add {size} dB" for size in _TOLERANCES_DB} | {LEAVE_OUT: "There is none"}
    taken = report.ask(question, statement.cells, readings, LEAVE_OUT)
    return None if taken == LEAVE_OUT else replace(statement, value=float(taken), detail=_ANSWERED)


def _is_tuned_up(draft: Draft) -> bool:
    source = draft.side_source or draft.sources.get("tune_up")
    return bool(source and source.says("tuneup") and draft.measured_dbm is not None)


def _tolerance(statement: Statement, drafts: list[Draft], report: Report) -> None:
    plus_db = rounded_up(statement.value)
    sure: list[Draft] = []
    doubtful: list[Draft] = []
    smaller: list[Draft] = []
    for draft in drafts:
        own, source = (
            read_cell("tune_up", draft.cells.get("tune_up", "")),
            draft.sources.get("tune_up"),
        )
        if (
            isinstance(own, TuneUp)
            and 0 < own.plus_db < plus_db - 0.01
            and not statement.is_inherited
        ):
            smaller.append(draft)
        elif not draft.has_tolerance:
            is_target = source is None or source.says("target|nominal|typical|typ|rated|declared")
            is_sure = is_target and statement.is_sure and not statement.is_inherited
            is_sure |= statement.detail == _ANSWERED
            (sure if is_sure else doubtful).append(draft)
    label = f"Add {plus_db:.3g} dB"
    if sure:
        applied(statement, "the tune-up tolerance", report)
    if doubtful and _asked(
        statement, "may be a tune-up tolerance that the powers lack", label, _APPLY, report
    ):
        sure += doubtful
    if smaller and _asked(
        statement, "gives a larger tolerance than the rows do", label, LEAVE_OUT, report
    ):
        sure += smaller
    for draft in sure:
        own = read_cell("tune_up", draft.cells.get("tune_up", ""))
        target_dbm = own.target_dbm if isinstance(own, TuneUp) else draft.measured_dbm
        if own is None and target_dbm is None:
            draft.raise_by(plus_db, RADIATED_KEYS)
        elif target_dbm is not None and (own is None or isinstance(own, TuneUp)):
            draft.per_chain |= {"tune_up"} if own is None and draft.per_chain else set()
            draft.cells["tune_up"] = f"{as_cell(target_dbm)}±{plus_db:g}"
        draft.has_tolerance = True


def _decibels(statement: Statement, drafts: list[Draft], report: Report) -> None:
    label = f"Add {statement.value:g} dB to the power"
    assumed = _APPLY if statement.is_sure else LEAVE_OUT
    if _asked(
        statement, "gives decibels that may be a tolerance or a gain to add", label, assumed, report
    ):
        for draft in drafts:
            draft.raise_by(statement.value, POWER_KEYS)


def _eirp(statement: Statement, drafts: list[Draft], report: Report) -> None:
    ours = [
        top + max(gains) + to_db(len(draft.numbers(CHAIN_POWER_KEYS)) or 1)
        for draft in drafts
        if (top := draft.top_dbm) is not None and (gains := draft.numbers(GAIN_ROLES))
    ]
    excess_db = statement.value - max(ours, default=math.inf)
    doubt, label = "gives an EIRP above the rows'", f"Add {excess_db:.2f} dB to every power"
    if excess_db > 0.1 and _asked(statement, doubt, label, LEAVE_OUT, report):
        for draft in drafts:
            draft.raise_by(excess_db, POWER_KEYS)


def _distance(statement: Statement, drafts: list[Draft], report: Report) -> None:
    request, cm = report.request, statement.value
    without = [draft for draft in drafts if "distance" not in draft.cells]
    if math.isclose(cm, request.distance_cm, rel_tol=1e-3) or not without:
        return
    if statement.is_sure and not statement.is_inherited:
        applied(statement, "the distance", report)
    elif cm > request.distance_cm or not _asked(
        statement, "may give the distance", f"Assess at {cm:g} cm", LEAVE_OUT, report
    ):
        return
    for draft in without:
        draft.cells["distance"] = f"{cm:.10g}"
        draft.stated_distance = statement.cells
