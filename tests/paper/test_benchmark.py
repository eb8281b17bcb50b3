"""The verdicts on the paper's conclusions must follow from the figures, whichever way they fall."""

import pytest

from benchmarks.paper_design import Run, experiments
from benchmarks.paper_report import report


def test_the_full_setting_has_the_papers_numbers_of_instances():
    small, medium, large = experiments(quick=False, scale=1)
    assert [len(set(e.instances)) for e in (small, medium, large)] == [10, 10, 40]
    assert len(large.groups) == 8
    assert all(0.6 <= instance.des <= 0.8 for instance in large.instances)


@pytest.mark.parametrize(
    ("costs", "verdicts"),
    [
        ({"TS": 100, "MA1": 102, "MA2": 102, "IP": None}, "no yes yes no yes yes no yes yes"),
        ({"GA2": 100, "IP": 100}, "no yes no no no no no no no"),
    ],
)
def test_verdicts_follow_the_figures(costs, verdicts):
    design = experiments(quick=True, scale=1)
    runs = {
        (instance, method): Run(cost, cap, False, [(0.1, cost)] if cost else [])
        for experiment in design
        for instance in experiment.instances
        for method, cap in experiment.caps.items()
        for cost in [costs.get(method, 110)]
    }
    cells = [line.split(" | ")[1] for line in report(*design, runs).splitlines()[4:13]]
    assert cells == verdicts.split()
