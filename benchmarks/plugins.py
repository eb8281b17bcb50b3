"""What a plugin costs in speed: moves per second with it, against the same search without.

    python benchmarks/plugins.py PROBLEM.json

The problem's first cost must be a `flow`; its flows serve as the transfers. The cases take turns,
so that a busy machine slows them all alike. A share compares two searches of one round, and the
median share is shown. Speeds are not: their medians may come from different rounds.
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
        Case("the example's cost", (Cost("taxi_fuel"),)),
        Case("the example's move, compiled", move="taxi_fuel_move"),
        Case("the example's move, in Python", move=PYTHON_MOVE),
        Case("robustness", (Cost("robustness"),)),
        Case("robustness and connections", (Cost("robustness"), connections)),
        Case("a custom term", (Cost("last_end"),)),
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
    shares: dict[str, list[float]] = {case.name: [] for case in chosen}
    for seed in range(given.rounds):
        plain = speed(problem, Case("no plugin"), seed=seed, **settings)
        for case in chosen:
            shares[case.name].append(speed(problem, case, seed=seed, **settings) / plain)
    print("| Added | Share |\n| --- | ---: |")
    for name, found in shares.items():
        print(f"| {name} | {statistics.median(found):.1%} |")


if __name__ == "__main__":
    main()
