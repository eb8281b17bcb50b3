"""A problem of any size, with 3 doors and 1,000 flows for each 100 visits."""

import numpy as np

import dockopt


def large(visit_count: int, seed: int = 1) -> dockopt.Problem:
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
