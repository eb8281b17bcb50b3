"""The share of its moves per second that the search keeps when one term or one rule is added.

    python -m benchmarks.terms [ROW or FILE] [--data FOLDER] [--save]

The terms go on 100 flights at 20 gates by the paper's recipe. The harmless rules go on that too, or
on the given problem. Each search has one worker, is timed by the CPU, and is compared with the
searches without the addition just before and after it.
"""

import argparse
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
from attrs import evolve, frozen

import dockopt
from benchmarks import tables
from benchmarks.catalogue import chosen_rows
from dockopt import Blocking, Cost, Precedence, Problem, Result, paper
from dockopt.plugin import Curve, Hard, Successor, Term, hookimpl

ADDED = "added"
SIZE = 0.2  # What a term is weighted to add to the cost of a plan that was made without it.


@frozen
class TightChanges:
    """Between three kinds, a change costs more the shorter its gap."""

    def terms(self, problem: Problem) -> list[Term]:
        kinds = np.arange(len(problem.visits)) % 3
        return [Successor(kinds, 1 - np.eye(3), Curve([(0, 3), (15, 1), (60, 0)]))]


@frozen
class KeptApart:
    """Every fourth visit is of a kind of which no two may be neighbours."""

    def terms(self, problem: Problem) -> list[Term]:
        kinds = (np.arange(len(problem.visits)) % 4 == 0).astype(int)
        return [Hard(Successor(kinds, [[0, 0], [0, 1]]), "{visits} are neighbours at {where}")]


class Models:
    @hookimpl
    def dockopt_cost_models(self) -> dict[str, type]:
        return {"tight_changes": TightChanges, "kept_apart": KeptApart}


def solve(problem: Problem, **settings: Any) -> Result:
    return dockopt.solve(problem, workers=1, plugins=[Models()], **settings)


def with_terms(problem: Problem) -> Iterator[tuple[str, Problem]]:
    visits, plain = problem.visits, solve(problem, iterations=200_000)
    targets = [[v.id, (v.earliest_start + v.latest_start) // 2, 1, 1] for v in visits]
    soonest_end = max(v.earliest_start + v.duration for v in visits)  # No plan ends before.
    soft = {
        "StartCurve, as punctuality": ("punctuality", {"targets": targets}),
        "Load, as balance": ("balance", {}),
        "Usage, as doors in use above a limit": ("peak", {"limit": 5, "charge": "throughout"}),
        "Successor, with a curve of the gap": ("tight_changes", {}),
        "Largest, as makespan": ("makespan", {"since": soonest_end - 30}),
    }

    def adding(model: str, **options: Any) -> Problem:
        return evolve(problem, costs=[*problem.costs, Cost(model, name=ADDED, **options)])

    for label, (model, options) in soft.items():
        unweighted = dockopt.check(adding(model, **options), plain.plan, plugins=[Models()])
        weight = SIZE * plain.cost / unweighted.breakdown[ADDED]
        yield label, adding(model, weight=weight, **options)
    yield "Hard, on neighbours", adding("kept_apart")


def with_harmless_rules(problem: Problem) -> Iterator[tuple[str, Problem]]:
    """Each ties two visits whose windows are apart, so it rules out no plan."""
    first = min(problem.visits, key=lambda visit: visit.latest_end)
    last = max(problem.visits, key=lambda visit: visit.earliest_start)
    if first.latest_end > last.earliest_start:
        raise SystemExit("No two windows are apart, so no rule is harmless; give another problem")
    doors = (door.id for door in problem.doors[:2])
    blocking = Blocking(*doors, visits=[first.id], other_visits=[last.id])
    yield "A harmless blocking", evolve(problem, blockings=[*problem.blockings, blocking])
    precedences = [*problem.precedences, Precedence(first.id, last.id)]
    yield "A harmless precedence", evolve(problem, precedences=precedences)


def speed(problem: Problem, seconds: float, seed: int) -> tuple[float, Result]:
    wall, cpu = time.perf_counter(), time.process_time()
    result = solve(problem, time_limit=seconds, seed=seed)
    busy = (time.process_time() - cpu) / (time.perf_counter() - wall)
    return sum(c.proposed for c in result.moves.values()) / (result.seconds * busy), result


def compare(plain: Problem, changed: Problem, seconds: float, rounds: int) -> list[str]:
    """The share of the speed, and the addition's share of the cost."""
    for problem in (plain, changed):  # Compiling is not to be timed.
        solve(problem, iterations=1_000)
    shares, (before, _) = [], speed(plain, seconds, 0)
    for seed in range(rounds):
        rate, result = speed(changed, seconds, seed)
        after, _ = speed(plain, seconds, seed + 1)
        shares.append(2 * rate / (before + after))
        before = after
    if result.plan is None:
        return [f"{median(shares):.0%}", "no plan"]
    added = dockopt.check(changed, result.plan, plugins=[Models()]).breakdown.get(ADDED)
    return [f"{median(shares):.0%}", f"{added / result.cost:.1%}" if added else ""]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("row", nargs="?", default="recipe-100x20", help="for the harmless rules")
    parser.add_argument("--data", type=Path, default=Path("data"), help="the public sets")
    parser.add_argument("--save", action="store_true", help="write it into docs/benchmarks.md")
    parser.add_argument("--seconds", type=float, default=0.9, help="for each search")
    parser.add_argument("--rounds", type=int, default=3)
    given = parser.parse_args()
    try:
        row = chosen_rows([given.row], full=True)[0]
    except ValueError as error:
        parser.error(str(error))
    if missing := row.missing(given.data):
        parser.error(missing)
    recipe, tied, name = paper.generate(100, 20), row.problem(given.data), Path(row.name).stem
    cases = [(tied, f"{label}, on {name}", changed) for label, changed in with_harmless_rules(tied)]
    cases += [(recipe, *case) for case in with_terms(recipe)]
    rows = [
        [label, *compare(plain, changed, given.seconds, given.rounds)]
        for plain, label, changed in cases
    ]
    print(table := tables.markdown(["Added", "Speed kept", "Its share of the cost"], rows))
    if given.save:
        tables.rewrite(tables.PAGE, terms=table)


if __name__ == "__main__":
    main()
