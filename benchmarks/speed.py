"""The engine's speed and the time to start: python -m benchmarks.speed PROBLEM.json"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from statistics import median
from unittest.mock import patch

import dockopt
from dockopt.solvers import pool


def rates(problem: dockopt.Problem, workers: int, seconds: float) -> tuple[float, float]:
    """Proposals, and feasible ones priced in full, per second of the default solver."""
    result = dockopt.solve(problem, time_limit=seconds, workers=workers)
    moves = result.moves.values()
    return (
        sum(counts.proposed for counts in moves) / result.seconds,
        sum(counts.feasible for counts in moves) / result.seconds,
    )


class UnscreenedEngine(pool.Engine):
    """Times and prices every proposal, also those whose doors alone rule them out."""

    def clear(self) -> None:
        super().clear()
        self.state.screen.is_on = False


def command_seconds(*arguments: str, cache: str) -> float:
    began, command = time.perf_counter(), [sys.executable, "-m", "dockopt", *arguments]
    subprocess.run(
        command, env=os.environ | {"NUMBA_CACHE_DIR": cache}, capture_output=True, check=True
    )
    return time.perf_counter() - began


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problem")
    parser.add_argument("--seconds", type=float, default=2)
    parser.add_argument("--rounds", type=int, default=5)
    given = parser.parse_args()
    problem, rounds = dockopt.load_problem(given.problem), range(given.rounds)
    pairs = [[rates(problem, workers, given.seconds) for workers in (1, 2)] for _ in rounds]
    with patch.object(pool, "Engine", UnscreenedEngine):
        unscreened = median(rates(problem, 1, given.seconds)[1] for _ in rounds)
    print(f"Moves priced per second, one worker: {median(one[0] for one, _ in pairs):,.0f}")
    print(f"Of those, timed and found feasible: {median(one[1] for one, _ in pairs):,.0f}")
    print(f"Feasible moves priced in full per second, without screening: {unscreened:,.0f}")
    print(f"Two workers against one: {median(two[0] / one[0] for one, two in pairs):.2f}")
    with tempfile.TemporaryDirectory() as cache:
        brief = "solve", given.problem, "--iterations", "1"
        print(f"First run, with compilation: {command_seconds(*brief, cache=cache):.1f} s")
        for name, arguments in (("A later run of one iteration", brief), ("Help", ("--help",))):
            print(
                f"{name}: {median(command_seconds(*arguments, cache=cache) for _ in rounds):.2f} s"
            )


if __name__ == "__main__":
    main()
