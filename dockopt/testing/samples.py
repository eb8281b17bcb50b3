"""A small problem with the awkward cases that a plugin must survive."""

from collections.abc import Mapping, Sequence
from typing import Any

import attrs
import numpy as np

from dockopt.model.changeover import Changeover
from dockopt.model.cost import Cost
from dockopt.model.door import Door
from dockopt.model.problem import Problem
from dockopt.model.resource import Resource, Use
from dockopt.model.visit import Visit

Choices = Mapping[str, Sequence[Any]]

_DOORS = (Door("D0"), Door("D1"), Door("D2", closures=[(40, 60)]), Door("D3", unlimited=True))
_VISIT_COUNT = 12
_STEP = 2


def sample_problem(
    seed: int = 0,
    *,
    visit_attributes: Choices | None = None,
    door_attributes: Choices | None = None,
    wide: bool = False,
) -> Problem:
    """Visits V0 to V11 with flows between them, and doors D0 to D3.

    It has a closure, an unlimited door, a pin, a visit with few doors and one that needs none.
    Each attribute is drawn from the values that are listed for it. A `wide` one also has
    durations by door, changeovers, a resource and a step between starts.
    """
    random = np.random.default_rng(seed)

    def drawn(choices: Choices | None) -> dict[str, Any]:
        listed = (choices or {}).items()
        return {key: among[int(random.integers(len(among)))] for key, among in listed}

    doors = [attrs.evolve(door, attributes=drawn(door_attributes)) for door in _DOORS]
    visits = []
    for number in range(_VISIT_COUNT):
        first, duration, slack = random.integers((0, 10, 0), (120, 30, 40)).tolist()
        window = first, first + duration + slack
        attributes = drawn(visit_attributes)
        visits.append(Visit(f"V{number}", *window, duration, delay_cost=1, attributes=attributes))
    visits[0] = attrs.evolve(visits[0], pinned_door="D0", pinned_start=visits[0].earliest_start)
    visits[1] = attrs.evolve(visits[1], doors=["D1", "D3"])
    visits[2] = attrs.evolve(visits[2], unassigned_cost=500)
    pairs = random.integers(_VISIT_COUNT, size=(2 * _VISIT_COUNT, 2))
    flows = [(f"V{source}", f"V{target}", int(random.integers(1, 20))) for source, target in pairs]
    distances = [[abs(one - other) for other in range(len(doors))] for one in range(len(doors))]
    cost = Cost("flow", flows=flows, distances=distances)
    problem = Problem(doors, visits, [cost], name="sample", buffer=2)
    return _widened(problem) if wide else problem


def _widened(problem: Problem) -> Problem:
    """D1 is slow and D2 is quick. Each window grows by the step, to keep a start in it."""
    visits = [
        attrs.evolve(
            visit,
            latest_end=visit.latest_end + _STEP,
            durations={"D1": visit.duration + 8, "D2": visit.duration - 5},
            kind="cold" if number % 3 else "dry",
        )
        for number, visit in enumerate(problem.visits)
    ]
    uses = [Use(visit.id) for visit in visits]
    crews = Resource("crews", 2, uses, capacity_changes=[(80, 3)], doors=["D0", "D1", "D2"])
    changeovers = [Changeover("cold", "dry", 10), Changeover("dry", "dry", 0)]
    return attrs.evolve(
        problem, visits=visits, changeovers=changeovers, resources=[crews], start_step=_STEP
    )
