"""How each rule passes a delay on, and what a simulation and a comparison say of it."""

import attrs
import pytest

from dockopt import Assignment, Blocking, Door, Plan, Precedence, Problem, Visit
from dockopt.analysis import compare, simulate

DOORS = [Door("A"), Door("B")]
# X comes 8 late, and so holds A from 8 to 18.
VISITS = [Visit("X", 0, 10, 10, attributes={"actual": 8}), Visit("Y", 16, 26, 10)]
PLAN = Plan([Assignment("X", "A", 0), Assignment("Y", "B", 16)])


def waiting(doors=DOORS, **rules):
    return simulate(Problem(doors, VISITS, **rules), PLAN, actual="actual").waiting[0]


def test_a_precedence_passes_on_its_lag_and_its_travel_time():
    rule = Precedence("X", "Y", lag=1, travel="walk")
    assert waiting(precedences=[rule], travel_times={"walk": [[0, 5], [50, 0]]}) == 18 + 1 + 5 - 16


def test_a_blocking_passes_on_its_buffer():
    assert waiting(blockings=[Blocking("A", "B", buffer=3)]) == 18 + 3 - 16


@pytest.mark.parametrize(("closes", "waited"), [(17, 30 - 8), (18, 0)])
def test_a_visit_waits_out_a_closure_that_would_cut_it_short(closes, waited):
    assert waiting([Door("A", closures=[(closes, 30)]), Door("B")]) == waited


def test_the_summary_gives_the_mean_the_bad_day_and_the_worst():
    """Of days with 0 to 100 conflicts, one in twenty has more than 95."""
    found = simulate(Problem(DOORS, VISITS), PLAN, runs=101)
    text = str(attrs.evolve(found, conflicts=tuple(range(101))))
    assert "Door conflicts 50 95 100" in " ".join(text.split())


def test_the_most_exposed_visit_comes_first():
    """A delay to X reaches Y only if it is over 20, but any delay to Y reaches Z."""
    starts = {"Y": 130, "Z": 230, "X": 10}
    problem = Problem(DOORS, [Visit(name, t, t + 100, 100) for name, t in starts.items()])
    plan = Plan([Assignment(name, "A", start) for name, start in starts.items()])
    exposed = simulate(problem, plan, late_share=0.5, mean_delay=10).exposed
    assert list(exposed) == ["Z", "Y"]
    assert exposed["Z"] > exposed["Y"]


@pytest.mark.parametrize("start", [15, 17])
def test_an_earlier_and_a_later_start_are_both_changes(start):
    changes = compare(PLAN, Plan([PLAN["X"], Assignment("Y", "B", start)]))
    assert [(change.visit, change.after.start) for change in changes.retimed] == [("Y", start)]
    assert not changes.moved
