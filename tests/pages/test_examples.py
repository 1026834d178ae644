"""The examples give their published or separately calculated figures, on the page."""

import pytest

from reports.workflow.evaluations.snapshots import snapshot_of
from reports.workflow.evaluations.verdicts import with_verdicts
from tests.fixtures_lab import ROW

PUBLISHED = [
    ["0.09012"],
    ["30.05", "32.98", "31.62", "30.27", "31.33", "28.71", "0.5964", "0.4819"],
    ["12.59", "235.0", "231.2", "252.9", "258.8"],
    ["0.01544", "0.04883", "0.03879", "0.01227", "0.06419"],
    ["0.02151", "0.03032", "0.01566"],
]


@pytest.mark.parametrize(("index", "figures"), list(enumerate(PUBLISHED)))
def test_an_example_shows_its_published_figures(examples, reviewer, client_of, index, figures):
    page = client_of(reviewer).get(examples[index].get_absolute_url()).text
    assert '<h2 id="verdict">Complies</h2>' in page
    assert [figure for figure in figures if f">{figure}<" not in page] == []


@pytest.mark.parametrize(
    ("index", "verdict", "figures"),
    [
        (5, "Exempt", ["1.254", "1.3"]),  # 3.981 mW / 5 mm × √2.48, and with 4 mW
        (6, "Exempt", ["7.429", "0.4776", "0.08870"]),  # 3.548 mW of 2.5 × 2.971, and of 40
        (7, "Complies", ["8.01", "-1.03", "7.50", "4.49"]),
        # B71: 316.2 mW / (4π·20² cm²) = 0.06291 mW/cm², of 663/1500.
        (8, "Complies", ["0.06291", "0.1423"]),
    ],
)
def test_each_method_has_an_example(examples, reviewer, client_of, index, verdict, figures):
    page = client_of(reviewer).get(examples[index].get_absolute_url()).text
    assert f'<h2 id="verdict">{verdict}</h2>' in page
    assert [figure for figure in figures if f">{figure}<" not in page] == []


def test_a_list_calculates_the_verdicts_of_the_results_pages(examples, make_evaluation):
    every = [*examples, make_evaluation([]), make_evaluation([ROW | {"power": "30"}])]
    listed = [verdict for _, verdict in with_verdicts(every)]
    assert listed == [snapshot_of(own).result.verdict for own in every]
    assert listed[-2:] == ["undetermined", "exceeds"]
