"""What a plugin costs in speed: moves per second with it, against the same search without.

    python benchmarks/plugins.py PROBLEM.json

The problem's first cost must be a `flow`; its flows serve as the transfers. The cases take turns,
and each share is the median over the rounds, so that a busy machine slows them all alike.
"""

import argparse
import statistics
import sys
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

import attrs
import numpy as np

import dockopt
from dockopt import Cost, Problem
from dockopt.moves import Move
from dockopt.plugin import Custom, Term, hookimpl

sys.path.insert(0, str(Path(__file__).parents[1] / "plugins" / "example"))
EXAMPLE = import_module("dockopt_taxi_fuel")
PYTHON_MOVE = "trade_in_python"


class Case(NamedTuple):
    name: str
    target: float | None = None
    costs: tuple[Cost, ...] = ()
    move: str | None = None


@attrs.frozen
class LastEnd:
    """About the least that a custom term can do: one pass over the plan in NumPy."""

    def terms(self, problem: Problem) -> list[Term]:
        return [Custom(lambda s: np.max(s.start + problem.durations, where=s.assigned, initial=0))]


class Extras:
    @hookimpl
    def dockopt_cost_models(self) -> dict[str, type]:
        return {"last_end": LastEnd}

    @hookimpl
    def dockopt_moves(self) -> dict[str, Move]:
        return {PYTHON_MOVE: Move(EXAMPLE.dockopt_moves()["taxi_fuel_move"].propose.py_func)}


def cases(problem: Problem) -> list[Case]:
    """The longest walk takes 15 units of time, and a missed transfer costs as much as that walk."""
    flow = problem.costs[0].options
    longest = float(np.max(flow["distances"]))
    connections = Cost(
        "connections",
        transfers=flow["flows"],
        distances=flow["distances"],
        walking_speed=longest / 15,
        tight_cost=longest / 4,
        missed_cost=longest,
    )
    return [
        Case("no plugin"),
        Case("the example's cost", 0.8, (Cost("taxi_fuel"),)),
        Case("the example's move, compiled", move="taxi_fuel_move"),
        Case("the example's move, in Python", 0.5, move=PYTHON_MOVE),
        Case("robustness", costs=(Cost("robustness"),)),
        Case("robustness and connections", 0.25, (Cost("robustness"), connections)),
        Case("a custom term", costs=(Cost("last_end"),)),
    ]


def speed(problem: Problem, case: Case, **settings: Any) -> float:
    result = dockopt.solve(
        attrs.evolve(problem, costs=[*problem.costs, *case.costs]),
        moves={case.move: 1} if case.move else {},
        plugins=[EXAMPLE, Extras],
        **settings,
    )
    return sum(counts.proposed for counts in result.moves.values()) / result.seconds


def with_taxi_times(problem: Problem) -> Problem:
    doors = [
        attrs.evolve(d, attributes={"taxi_minutes": 4 + i / 2}) for i, d in enumerate(problem.doors)
    ]
    return attrs.evolve(problem, doors=doors)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("problem", type=Path)
    parser.add_argument("--seconds", type=float, default=2, help="for each search")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--workers", type=int, default=1)
    given = parser.parse_args()
    problem = with_taxi_times(dockopt.load_problem(given.problem))
    chosen, settings = cases(problem), {"time_limit": given.seconds, "workers": given.workers}
    rounds = [
        [speed(problem, case, seed=seed, **settings) for case in chosen]
        for seed in range(given.rounds)
    ]
    print("| Added | Moves per second | Share | Target |\n| --- | ---: | ---: | ---: |")
    for index, case in enumerate(chosen):
        rate = statistics.median(speeds[index] for speeds in rounds)
        share = statistics.median(speeds[index] / speeds[0] for speeds in rounds)
        target = "" if case.target is None else f"{case.target:.0%}"
        print(f"| {case.name} | {rate:,.0f} | {share:.1%} | {target} |")


if __name__ == "__main__":
    main()
