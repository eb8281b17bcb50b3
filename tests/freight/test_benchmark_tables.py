"""The benchmarks that turn other formats into freight tables."""

import dockopt
from benchmarks import crews, tdap
from tests.freight.building import solved

DOORS = "//docks\n2\n//room\n99\n//times\n0 3\n3 0\n//rates\n0.0 2.0\n2.0 0.0\n//ids\nq 1\nq 0\n"
TRUCKS = "//n\n3\n08:00 09:00\n07:00 08:03\n08:30 09:30\nc 1\nc 2\nc 3\n0 1 5 2.0\n0 2 7 3.0\n"


def test_a_truck_to_door_problem(tmp_path):
    """T0 is with each other truck, so both are across the floor: 3 minutes, too late for T1."""
    (tmp_path / "a.cd").write_text(DOORS)
    (tmp_path / "a.cf").write_text(TRUCKS)
    assert solved(tdap.scenario_of(tmp_path / "a.cf"), 5000).cost == 5 * 2 + 3 * 2


def test_a_problem_with_crews():
    """The second crew comes at 25, so one truck waits that long."""
    visits = [dockopt.Visit(name, 0, 200, 40, delay_cost=1) for name in "PQ"]
    uses = [dockopt.Use(name) for name in "PQ"]
    resources = [dockopt.Resource("crews", 1, uses, capacity_changes=[(25, 2)])]
    problem = dockopt.Problem([dockopt.Door(door) for door in "AB"], visits, resources=resources)
    assert solved(crews.scenario_of(problem), 5000).cost == 25
