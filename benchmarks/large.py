"""Speed and memory as problems grow: python -m benchmarks.large [--visits N ...] [--seconds S]

Each size runs in a process of its own, on a generated problem with 3 doors and 1,000 flows for
each 100 visits.
"""

import argparse
import resource
from concurrent.futures import ProcessPoolExecutor

import numpy as np

import dockopt


def generate(visit_count: int, seed: int = 1) -> dockopt.Problem:
    """Doors on a grid, busy 60% of the time, with flows between visits a few hours apart."""
    rng, door_count = np.random.default_rng(seed), max(2, 3 * visit_count // 100)
    duration = rng.integers(30, 60, visit_count)
    arrival = np.sort(rng.integers(0, duration.sum() / door_count / 0.6, visit_count))
    visits = [
        dockopt.Visit(f"V{k}", at, at + length + 30, length, delay_cost=int(rng.integers(10, 15)))
        for k, (at, length) in enumerate(zip(arrival.tolist(), duration.tolist(), strict=True))
    ]
    source = rng.integers(0, visit_count, 10 * visit_count)
    target = (source + rng.integers(1, visit_count // 8, len(source))) % visit_count
    amount = rng.integers(1, 30, len(source))
    flows = [[f"V{a}", f"V{b}", int(x)] for a, b, x in zip(source, target, amount, strict=True)]
    place = np.column_stack(np.divmod(np.arange(door_count), round(door_count**0.5)))
    distances = np.abs(place[:, None] - place).sum(axis=2)
    doors = [dockopt.Door(f"D{k}") for k in range(door_count)]
    costs = [dockopt.Cost("flow", flows=flows, distances=distances)]
    order = rng.permutation(visit_count)  # Real files are not sorted by time.
    return dockopt.Problem(doors, [visits[k] for k in order], costs, name=f"large-{visit_count}")


def measure(visit_count: int, seconds: float, workers: int) -> str:
    problem = generate(visit_count)
    result = dockopt.solve(problem, time_limit=seconds, workers=workers)
    first_seconds, first_cost = result.history[0]
    proposed = sum(counts.proposed for counts in result.moves.values())
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return (
        f"| {visit_count:,} | {len(problem.doors):,} | {10 * visit_count:,} "
        f"| {first_seconds:.2f} s | {first_cost:,.0f} | {result.cost:,.0f} "
        f"| {result.seconds:.2f} s | {proposed / result.seconds / 1e6:.2f} M | {peak:,.0f} MB |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--visits", type=int, nargs="+", default=[1_000, 10_000])
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--workers", type=int, default=2)
    given = parser.parse_args()
    print(
        "| Visits | Doors | Flows | First plan | Its cost | Last cost | Took | Moves/s | Memory |"
    )
    print("| --- " * 9 + "|")
    for count in given.visits:
        with ProcessPoolExecutor(1) as process:
            print(process.submit(measure, count, given.seconds, given.workers).result(), flush=True)


if __name__ == "__main__":
    main()
