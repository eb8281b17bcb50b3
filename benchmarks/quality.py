"""Plan quality in a given time, against reference costs and against other solvers.

    python -m benchmarks.quality FOLDER REFERENCES.csv [--only PATTERN ...] [--seeds N]

FOLDER holds problem files. REFERENCES.csv has the columns `problem` (the file's name without
.json) and `reference`. Every run has a process of its own, and they run one after another.
"""

import argparse
import csv
import resource
from concurrent.futures import ProcessPoolExecutor
from fnmatch import fnmatch
from pathlib import Path
from statistics import mean, median
from typing import NamedTuple

import dockopt
from benchmarks import peers

PEERS = "tabu", "cp-sat", "scipy"
TARGET_GAP = 0.5  # Per cent above the reference, for the time to target.


class Run(NamedTuple):
    history: peers.History
    moves_per_second: float
    peak_megabytes: float


def default_seconds(problem: dockopt.Problem, name: str) -> float:
    """The times at which the project states its targets."""
    if name.startswith("cdap"):
        return 30
    return 1 if name.startswith("lim") and len(problem.visits) <= 50 else 10


def run(solver: str, path: Path, seconds: float, seed: int, workers: int) -> Run | None:
    """None where the solver does not apply."""
    problem, speed = dockopt.load_problem(path), 0.0
    if solver in ("cp-sat", "scipy"):
        peer = peers.cp_sat if solver == "cp-sat" else peers.scipy_qap
        history = peer(problem, seconds, seed, workers)
    else:
        result = dockopt.solve(
            problem, solver=solver, time_limit=seconds, seed=seed, workers=workers
        )
        history = list(result.history)
        speed = sum(counts.proposed for counts in result.moves.values()) / result.seconds
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return None if history is None else Run(history, speed, peak)


def isolated(*arguments: object) -> Run | None:
    with ProcessPoolExecutor(1) as process:
        return process.submit(run, *arguments).result()


def gap(done: Run, reference: float) -> float:
    """Per cent above the reference; infinite if there was no plan."""
    return 100 * (min((cost for _, cost in done.history), default=float("inf")) / reference - 1)


def time_to_target(done: Run, reference: float) -> float:
    target = reference * (1 + TARGET_GAP / 100)
    return next((at for at, cost in done.history if cost <= target), float("inf"))


def percent(gaps: list[float]) -> str:
    if not gaps:
        return "n/a"
    return "no plan" if mean(gaps) == float("inf") else f"{round(mean(gaps), 3) + 0:.3f}%"


def row(path: Path, reference: float, given: argparse.Namespace) -> str:
    seconds = given.seconds or default_seconds(dockopt.load_problem(path), path.stem)

    def runs(solver: str, seeds: int) -> list[Run]:
        every = (isolated(solver, path, seconds, seed, given.workers) for seed in range(seeds))
        return [done for done in every if done is not None]

    ours = runs("anneal", given.seeds)
    gaps = [gap(done, reference) for done in ours]
    reached = median(time_to_target(done, reference) for done in ours)
    cells = [
        path.stem,
        f"{seconds:g} s",
        percent(gaps),
        percent([max(gaps)]),
        "never" if reached == float("inf") else f"{reached:.2f} s",
        f"{mean(done.moves_per_second for done in ours) / 1e6:.1f} M",
        f"{max(done.peak_megabytes for done in ours):.0f} MB",
        *(
            percent([gap(done, reference) for done in runs(p, given.peer_seeds)])
            for p in given.peers
        ),
    ]
    return f"| {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("references", type=Path)
    parser.add_argument("--only", nargs="+", default=["*"], metavar="PATTERN")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--peers", nargs="*", choices=PEERS, default=PEERS)
    parser.add_argument("--peer-seeds", type=int, default=1)
    parser.add_argument("--seconds", type=float, help="default: 1, 10 or 30, by family and size")
    parser.add_argument("--workers", type=int, default=2)
    given = parser.parse_args()
    heads = ["Problem", "Time", "Mean gap", "Worst gap", f"To {TARGET_GAP}%", "Moves/s", "Memory"]
    print(f"| {' | '.join([*heads, *given.peers])} |")
    print("| --- " + "| ---: " * (len(heads) + len(given.peers) - 1) + "|")
    with given.references.open(encoding="utf-8-sig", newline="") as file:
        for entry in csv.DictReader(file):
            if any(fnmatch(entry["problem"], pattern) for pattern in given.only):
                path = given.folder / f"{entry['problem']}.json"
                print(row(path, float(entry["reference"]), given), flush=True)


if __name__ == "__main__":
    main()
