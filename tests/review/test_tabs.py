"""What the Results and Review tabs say, and that they say it once."""

from tests.evidence.importing import DOUBTFUL, import_table


def test_a_rule_set_that_does_not_apply_is_not_called_undetermined(make_evaluation, reviewer, read):
    earbud = {"radio": "Bluetooth", "frequency": "2480", "tune_up": "0", "gain": "0"}
    evaluation = make_evaluation([earbud], rules=["fcc", "fcc-sar-exclusion"], distance_cm="0.5")
    page = read(reviewer, "review", evaluation.pk)
    assert "FCC MPE limits, revision 1 Does not apply" in page
    assert "Undetermined" not in page


def test_an_open_point_and_a_rows_source_are_shown_once(make_evaluation, technician, read):
    evaluation = import_table(make_evaluation([]), technician, DOUBTFUL)
    assert read(technician, "results", evaluation.pk).count("This result may be too low") == 1
    page = read(technician, "row-result", evaluation.pk, "fcc", 1)
    assert (page.count("Source line"), page.count("line in the source")) == (1, 0)
