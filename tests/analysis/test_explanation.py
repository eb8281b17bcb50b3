"""What `explain` says of a door must be what `check` would say of the changed plan."""

import attrs

import dockopt
from dockopt import Assignment, Cost, Door, Plan, Problem, Visit
from dockopt.analysis import explain
from tests.generators import random_problem
from tests.oracle import valid_schedules

PROBLEM = Problem(
    [Door("A"), Door("B"), Door("C"), Door("D", closures=[(0, 99)]), Door("E"), Door("F")],
    [
        Visit("V", 0, 10, 10, doors=list("ABCDF"), unassigned_cost=50),
        Visit("W\x1b[2J", 5, 15, 10),
        Visit("X", 5, 40, 10, delay_cost=2),
    ],
    [Cost("placement", name="taxi", costs=[[3, 7, 0, 0, 0, 1], [0] * 6, [0] * 6])],
)
PLAN = Plan([Assignment("V", "A", 0), Assignment("W\x1b[2J", "C", 5), Assignment("X", "F", 5)])


def test_each_door_has_a_price_by_term_or_a_blocker():
    found = {option.door: option for option in explain(PROBLEM, PLAN, "V").alternatives}
    assert [(door, option.cost) for door, option in found.items()][:3] == [
        ("B", 4),
        ("F", 8),
        (None, 47),
    ]
    assert found["F"].breakdown == {"delay": 10, "unassigned": 0, "taxi": -2}
    assert found["F"].shifted == ("X",)
    assert [found[door].blocked_by[0].rule for door in "CDE"] == ["clash", "closure", "door"]


def test_the_command_prints_names_as_text_and_suggests_the_nearest(cli, tmp_path):
    files = tmp_path / "day.json", tmp_path / "plan.json"
    dockopt.save_problem(PROBLEM, files[0])
    dockopt.save_plan(PLAN, files[1])
    ran = cli("explain", *files, "V")
    assert "C is held by W\\x1b[2J from 5 to 15" in ran.out
    assert "It may not use: E" in ran.out
    ran = cli("explain", *files, "v")
    assert (ran.status, "did you mean 'V'" in ran.err) == (2, True)


def test_it_agrees_with_trying_every_start_at_every_door():
    tried = 0
    for seed in range(30):
        problem = random_problem(seed)
        if (schedule := next(valid_schedules(problem), None)) is None:
            continue
        first, *others = schedule.assignments(problem)
        plan, visit = Plan([first, *others]), problem.visits[0]
        for option in explain(problem, plan, visit.id).alternatives:
            starts = range(visit.earliest_start, visit.latest_start + 1) if option.door else [None]
            checks = {
                start: dockopt.check(
                    problem,
                    Plan([attrs.evolve(first, door=option.door, start=start, end=None), *others]),
                )
                for start in starts
            }
            if option.cost is None:
                assert option.blocked_by
                assert not any(check.valid for check in checks.values()), seed
            elif not option.shifted:
                tried += 1
                assert checks[option.start].valid
                assert option.cost == checks[option.start].cost - dockopt.check(problem, plan).cost
    assert tried > 10
