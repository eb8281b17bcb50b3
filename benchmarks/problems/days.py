"""Generated airport days with fixed times and linear costs."""

import random
from typing import NamedTuple

from dockopt import Blocking, Cost, Door, Problem, Visit

SMALL, NARROW, WIDE = range(3)
BANKS = 420, 600, 780, 960, 1110, 1260  # The minutes around which arrivals bunch.
SEATS = {SMALL: (40, 100), NARROW: (120, 200), WIDE: (240, 380)}
MINUTES = {SMALL: (30, 60), NARROW: (45, 100), WIDE: (90, 200)}
REMOTE_COST = 8_000  # For each passenger; ten times a long walk.
PIER = 10  # Full stands on each.


class Stand(NamedTuple):
    id: str
    size: int
    international: bool
    walk: int


class Turn(NamedTuple):
    arrival: int
    minutes: int
    size: int
    international: bool
    passengers: int


def crowded(turns: int, gates: int, seed: int = 0) -> Problem:
    """Gates of three sizes in two zones. In the banks, many turns must go without one."""
    rng = random.Random(seed)
    sizes = WIDE, NARROW, SMALL, NARROW
    stands = [
        Stand(f"G{k + 1}", sizes[k % 4], k < gates / 4, rng.randint(200, 900)) for k in range(gates)
    ]
    return _day(stands, [_turn(rng) for _ in range(turns)], [])


def split_stands(turns: int, piers: int, seed: int = 0) -> Problem:
    """Each pier has four wide stands. Two of them can take two narrow bodies instead, and the
    other two are so close that only one can hold a wide body. The first pier is international.
    """
    rng = random.Random(seed)
    day = [_turn(rng) for _ in range(turns)]
    wide = [f"T{k + 1}" for k, turn in enumerate(day) if turn.size == WIDE]
    stands, blockings = [], []
    for pier in range(piers):
        names = [f"P{pier + 1}-{k + 1}" for k in range(PIER)]
        for k, name in enumerate(names):
            walk = 200 + 70 * pier + 45 * k
            stands.append(Stand(name, WIDE if k % 5 < 2 else NARROW, pier == 0, walk))
            for half in (f"{name}L", f"{name}R") if k < 2 else ():
                stands.append(Stand(half, NARROW, pier == 0, walk + 20))
                blockings.append(Blocking(name, half))
        blockings.append(Blocking(names[5], names[6], visits=wide, other_visits=wide))
    return _day(stands, day, blockings)


def solid(turns_per_gate: int, gates: int, seed: int = 0) -> Problem:
    """A hidden plan leaves no gate idle for over 25 minutes. Each turn must get one of 8 gates."""
    rng = random.Random(seed)
    names, stays = [f"G{k + 1}" for k in range(gates)], []
    for name in names:
        start, others = rng.randint(0, 30), [other for other in names if other != name]
        for _ in range(turns_per_gate):
            end = start + rng.randint(40, 99)
            stays.append((start, end, sorted([name, *rng.sample(others, min(7, gates - 1))])))
            start = end + rng.randint(0, 25)
    rng.shuffle(stays)
    visits = [
        Visit(f"T{k + 1}", start, end, end - start, doors=doors)
        for k, (start, end, doors) in enumerate(stays)
    ]
    costs = [[rng.randint(1, 99) for _ in names] for _ in visits]
    return Problem([Door(name) for name in names], visits, [Cost("placement", costs=costs)])


def _turn(rng: random.Random) -> Turn:
    size = rng.choices([SMALL, NARROW, WIDE], [25, 60, 15])[0]
    return Turn(
        arrival=round(rng.gauss(rng.choice(BANKS), 35)),
        minutes=rng.randint(*MINUTES[size]),
        size=size,
        international=rng.random() < (0.5 if size == WIDE else 0.1),
        passengers=rng.randint(*SEATS[size]),
    )


def _day(stands: list[Stand], turns: list[Turn], blockings: list[Blocking]) -> Problem:
    """International turns need such a stand; the others may use either kind."""
    visits = [
        Visit(
            f"T{k + 1}",
            turn.arrival,
            turn.arrival + turn.minutes,
            turn.minutes,
            unassigned_cost=REMOTE_COST * turn.passengers,
            doors=[
                stand.id
                for stand in stands
                if stand.size >= turn.size and (stand.international or not turn.international)
            ],
        )
        for k, turn in enumerate(turns)
    ]
    walks = [[turn.passengers * stand.walk for stand in stands] for turn in turns]
    doors, costs = [Door(stand.id) for stand in stands], [Cost("placement", costs=walks)]
    return Problem(doors, visits, costs, buffer=10, blockings=blockings)
