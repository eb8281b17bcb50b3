"""Solve a warehouse's problem file, and the same as tables: python benchmarks/crews.py FILE"""

import argparse
from datetime import datetime, timedelta
from itertools import pairwise
from pathlib import Path
from typing import Any

import dockopt

MIDNIGHT = datetime(2026, 3, 16)


def scenario_of(problem: dockopt.Problem) -> dict[str, Any]:
    """For a problem with delay costs and one resource, which each visit takes for its stay."""
    (crews,) = problem.resources
    amounts = {use.visit: use.amount for use in crews.uses}
    steps = [(0, crews.capacity), *crews.capacity_changes, (problem.horizon[1], 0)]
    tables = {
        "doors": [{"door": door.id} for door in problem.doors],
        "trucks": [
            {
                "truck": visit.id,
                "arrival": _written(visit.earliest_start),
                "latest_departure": _written(visit.latest_end),
                "duration": visit.duration,
                "delay_cost": visit.delay_cost,
                crews.id: amounts.get(visit.id),
            }
            for visit in problem.visits
        ],
        "shifts": [
            {"resource": crews.id, "from": _written(start), "to": _written(end), "capacity": size}
            for (start, size), (end, _) in pairwise(steps)
        ],
    }
    return {
        "domain": "freight",
        "date": MIDNIGHT.date(),
        "buffer": problem.buffer,
        "tables": tables,
    }


def _written(minutes: int) -> str:
    return f"{MIDNIGHT + timedelta(minutes=minutes):%Y-%m-%d %H:%M}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument("--iterations", type=int, default=500_000)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    original = dockopt.load_problem(arguments.file)
    for name, problem in (
        ("file", original),
        ("tables", dockopt.load_problem(scenario_of(original))),
    ):
        result = dockopt.solve(
            problem, iterations=arguments.iterations, seed=arguments.seed, workers=1
        )
        assert result.plan is not None
        checked = dockopt.check(original, result.plan)
        print(f"From the {name}: {result.cost:,.0f}; valid for the file: {checked.valid}")


if __name__ == "__main__":
    main()
