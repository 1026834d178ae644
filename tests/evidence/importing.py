"""Importing and answering through the workflow, as the pages do."""

from reports.workflow.actors import acting_as
from reports.workflow.evaluations.snapshots import snapshot_of
from reports.workflow.evidence.answers import answer_point
from reports.workflow.evidence.guards import source_obstacles, source_warnings
from reports.workflow.evidence.links import rows_of
from reports.workflow.evidence.settings import Setting
from reports.workflow.evidence.standing import standings
from reports.workflow.rows.changes import RowChange, apply_changes
from reports.workflow.rows.imports import finish_import
from reports.workflow.rows.planning import Target, plan_import
from reports.workflow.rows.uploads import start_import
from tests.fixtures_review import fresh

HEADINGS = "Radio,Mode,Frequency (MHz),Target power (dBm),Gain (dBi)\n"
CLEAN = HEADINGS + "WLAN,802.11b,2437,28,8\nWLAN,802.11g,2437,20,8\n"
# 36 dBm over 4π(20 cm)² is 0.7920 mW/cm², and 38 dBm is 1.2553.
LOW, HIGH = 0.792, 1.255
SETTLED = CLEAN + "Note: tune-up tolerance is ±2 dB\n"
DOUBTFUL = CLEAN + "Note: the output may drift by 2 dB\n"


def import_table(evaluation, user, text, *, replace=False, name="powers.csv"):
    evaluation = fresh(evaluation)
    with acting_as(user, "import"):
        pending = start_import(evaluation, user, name, text.encode())
        plan = plan_import(pending, Target.of(evaluation))
        finish_import(pending, plan, evaluation.rows_version if replace else None)
    return fresh(evaluation)


def questions_of(evaluation):
    evaluation = fresh(evaluation)
    found = standings(evaluation, Setting.of(evaluation))
    return [(source, own) for source, standing in found for own in standing.transcript.questions]


def answer(evaluation, user, pick):
    """Answers the only question with the reading whose ratio `pick`, min or max, chooses."""
    [(source, question)] = questions_of(evaluation)
    option = pick(question.options, key=lambda own: own.ratio)
    with acting_as(user, "import"):
        return answer_point(source, user, question.point.key, option.reading.key)


def edit(evaluation, number, cells):
    """With None for `cells`, deletes the row."""
    row = evaluation.rows.all()[number - 1]
    changed = {} if cells is None else row.cells | cells
    apply_changes(evaluation, [RowChange(row.key, changed, row.version)])


def cells_of(evaluation):
    return list(rows_of(evaluation).values())


def ratio_of(evaluation):
    return round(snapshot_of(fresh(evaluation)).result.assessments[0].highest_ratio, 3)


def obstacles_of(evaluation):
    return source_obstacles(fresh(evaluation), snapshot_of(fresh(evaluation)))


def warnings_of(evaluation):
    """Each kind's messages as one text, by its code less the stamp."""
    kinds = source_warnings(fresh(evaluation), snapshot_of(fresh(evaluation)))
    return {kind.code[len("source-") : -9]: " ".join(kind.messages) for kind in kinds}
