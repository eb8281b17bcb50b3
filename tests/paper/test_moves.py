"""The paper's moves reach every feasible insert and interval exchange, found by enumeration."""

from itertools import combinations, product

import pytest

import dockopt
from dockopt import paper
from dockopt.plugin import Custom, Schedule
from tests.solvers.cases import charging

PROBLEM = paper.generate(8, 3, seed=2, des=0.35)  # Windows so wide that the order is open too.


def fits(queue):
    end = 0
    for visit in (PROBLEM.visits[index] for index in queue):
        end = max(end, visit.earliest_start) + visit.duration
        if end > visit.latest_end:
            return False
    return True


def inserts(queues):
    for door, to in product(range(len(queues)), repeat=2):
        for visit in queues[door]:
            rest = tuple(other for other in queues[door] if other != visit)
            there = rest if to == door else queues[to]
            for place in range(len(there) + 1):
                yield {door: rest} | {to: (*there[:place], visit, *there[place:])}


def exchanges(queues):
    for (k, one), (m, other) in combinations(enumerate(queues), 2):
        runs = (combinations(range(len(queue) + 1), 2) for queue in (one, other))
        for (a, b), (c, d) in product(*runs):
            yield {k: one[:a] + other[c:d] + one[b:], m: other[:c] + one[a:b] + other[d:]}


def queues_of(schedule):
    return tuple(map(tuple, schedule.queues(PROBLEM)))


@pytest.mark.parametrize(
    ("move", "changes"), [("paper_insert", inserts), ("paper_interval_exchange", exchanges)]
)
def test_it_reaches_its_whole_neighbourhood_and_nothing_else(move, changes):
    plan = dockopt.solve(PROBLEM, iterations=0, workers=1).plan
    queues = queues_of(Schedule.from_assignments(PROBLEM, plan.assignments))
    expected = {
        tuple(change.get(door, queue) for door, queue in enumerate(queues))
        for change in changes(queues)
        if all(map(fits, change.values()))
    }
    priced = set()

    def watch(schedule):
        if schedule.assigned.all():
            priced.add(queues_of(schedule))
        return 0

    problem, plugins = charging(PROBLEM, [Custom(watch)])
    dockopt.solve(
        problem,
        solver="tabu",
        iterations=1,
        workers=1,
        options={"neighbours": 1500},
        moves={"paper_insert": 0, "paper_interval_exchange": 0, move: 1},
        initial=plan,
        plugins=plugins,
    )
    assert len(expected) > 10
    assert priced == expected | {queues}


def test_the_default_solver_leaves_them_out():
    assert not any(
        "paper" in name for name in dockopt.solve(PROBLEM, iterations=9, workers=1).moves
    )
