"""The public sets that are plain lists of numbers, each in its authors' format."""

from pathlib import Path

import numpy as np

import dockopt
from dockopt import Changeover, Cost, Door, InputError, Problem, Visit

FORBIDDEN = 99_999  # As a ship's handling time at a berth.


def cdap(path: Path) -> Problem:
    return dockopt.load_problem({"domain": "freight", "tables": {"cdap": path}})


def qaplib(path: Path) -> Problem:
    """The size, the flows and the distances. All visits fill one window, so each takes a door."""
    numbers = _numbers(path)
    size = int(numbers[0])
    _, amounts, distances = _parts(path, numbers, 1, size**2, size**2)
    amounts = amounts.reshape(size, size)
    flows = [[f"V{a}", f"V{b}", float(amounts[a, b])] for a, b in np.argwhere(amounts)]
    return Problem(
        [Door(f"D{k}") for k in range(size)],
        [Visit(f"V{k}", 0, 1, 1) for k in range(size)],
        [Cost("flow", flows=flows, distances=distances.reshape(size, size))],
    )


def airland(path: Path, runways: int) -> Problem:
    """The count and a freeze time. Then for each aircraft: when it appears; its earliest, target
    and latest times; its rates for early and late; and its separation from each that follows.

    A landing holds its runway for one unit of time, and a changeover is the rest of a separation.
    """
    numbers = _numbers(path)
    count = int(numbers[0])
    rows = _parts(path, numbers, 2, count * (6 + count))[1].reshape(count, -1).tolist()
    names = [f"P{k + 1}" for k in range(count)]
    visits, targets, changeovers = [], [], []
    for name, (_, first, target, last, early, late, *separations) in zip(names, rows, strict=True):
        visits.append(Visit(name, int(first), int(last) + 1, 1, kind=name))
        targets.append([name, int(target), early, late])
        changeovers += [
            Changeover(name, behind, int(separation) - 1)
            for behind, separation in zip(names, separations, strict=True)
            if behind != name
        ]
    doors = [Door(f"R{k + 1}") for k in range(runways)]
    return Problem(doors, visits, [Cost("punctuality", targets=targets)], changeovers=changeovers)


def berths(path: Path) -> Problem:
    """The counts of ships and berths, arrivals, openings, handling times by ship and berth,
    closings, latest departures and weights. A ship costs its weight x its time in port.
    """
    numbers = _numbers(path).astype(int)
    ships, count = numbers[:2]
    parts = _parts(path, numbers, 2, ships, count, ships * count, count, ships, ships)
    _, arrivals, openings, handling, closings, departures, weights = parts
    handling, end = handling.reshape(ships, count), departures.max()
    doors = [
        Door(f"B{k + 1}", closures=[(a, b) for a, b in ((0, opens), (closes, end)) if a < b])
        for k, (opens, closes) in enumerate(zip(openings, closings, strict=True))
    ]
    visits = []
    for k, row in enumerate(handling.tolist()):
        times = {door.id: time for door, time in zip(doors, row, strict=True) if time < FORBIDDEN}
        stay = f"S{k + 1}", arrivals[k], departures[k], min(times.values())
        visits.append(Visit(*stay, delay_cost=weights[k], doors=list(times), durations=times))
    costs = np.where(handling < FORBIDDEN, handling, 0) * weights[:, None]
    return Problem(doors, visits, [Cost("placement", name="handling", costs=costs)])


def _numbers(path: Path) -> np.ndarray:
    try:
        numbers = np.array(path.read_text(encoding="utf-8").split(), dtype=float)
    except ValueError as error:
        raise InputError(f"{path}: {error}; fetch the file again") from None
    if len(numbers) < 2:
        raise InputError(f"{path} holds no problem; fetch the file again")
    return numbers


def _parts(path: Path, numbers: np.ndarray, *sizes: int) -> list[np.ndarray]:
    if len(numbers) != sum(sizes):
        raise InputError(
            f"{path} has {len(numbers):,} numbers, and its counts call for {sum(sizes):,}; "
            "fetch the file again"
        )
    return np.split(numbers, np.cumsum(sizes)[:-1])
