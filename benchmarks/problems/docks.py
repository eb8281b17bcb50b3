"""Generated days of trucks, which may wait."""

import random

import dockopt
from benchmarks.freight import generated_day
from dockopt import Door, Problem, Resource, Use, Visit


def night(seed: int = 0) -> Problem:
    """600 trucks at 150 doors. Outbound ones wait for their pallets to cross the floor."""
    return dockopt.load_problem(generated_day(seed=seed))


def crews(trucks: int, doors: int, seed: int = 0) -> Problem:
    """A truck takes one to three hands. In each of three shifts, they run out before the doors."""
    rng = random.Random(seed)
    arrivals = [round(rng.triangular(0, 360)) for _ in range(trucks)]
    visits = [
        Visit(f"T{k + 1}", at, at + 900, rng.randint(20, 70), delay_cost=rng.randint(1, 5))
        for k, at in enumerate(arrivals)
    ]
    hands = Resource(
        "crews",
        doors,
        [Use(visit.id, rng.randint(1, 3)) for visit in visits],
        capacity_changes=[(120, round(1.6 * doors)), (360, round(1.2 * doors))],
    )
    return Problem([Door(f"D{k + 1}") for k in range(doors)], visits, resources=[hands])
