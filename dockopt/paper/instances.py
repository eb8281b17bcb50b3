"""Random instances by the recipe of the paper's section 5.1."""

from random import Random
from typing import NamedTuple

import numpy as np

from dockopt.model import limits, values
from dockopt.model.cost import Cost
from dockopt.model.door import Door
from dockopt.model.errors import InputError
from dockopt.model.problem import Problem
from dockopt.model.visit import Visit

MAX_FLIGHTS = 3_000  # Nearly every pair has a flow, and a problem may have five million.

_TIME_PER_FLIGHT_AND_GATE = 70
_WINDOW = 45, 74
_PENALTY = 10, 14
_PASSENGERS = 6, 60
_BETWEEN_PIERS = 3
_REDRAWS = 1_000


class _Flight(NamedTuple):
    arrival: int
    window: int
    duration: int
    penalty: int

    @property
    def latest_start(self) -> int:
        return self.arrival + self.window - self.duration


def generate(flights: int, gates: int, *, seed: int = 0, des: float = 0.7) -> Problem:
    """An instance on the paper's two-pier terminal. Each stay takes the share `des` of its window.

    The recipe can crowd more flights together than there are gates. Such flights are drawn again,
    so every instance has a valid plan.
    """
    flights = values.whole(flights, "flights", 1, MAX_FLIGHTS)
    gates = values.whole(gates, "gates", 1, limits.MAX_DOORS)
    seed, des = values.whole(seed, "seed", 0, 2**64 - 1), values.number(des, "des", 0.05, 1)
    random = Random(seed)
    drawn = _flights_that_fit(random, flights, gates, des)
    visits = [
        Visit(f"F{number}", f.arrival, f.arrival + f.window, f.duration, delay_cost=f.penalty)
        for number, f in enumerate(drawn, 1)
    ]
    flows = [
        [source.id, target.id, _uniform(random, *_PASSENGERS)]
        for source in visits
        for target in visits
        if source.earliest_start < target.earliest_start
    ]
    places = [(gate // 2, _BETWEEN_PIERS * (gate % 2)) for gate in range(gates)]
    distances = np.abs(np.array(places)[:, None] - places).sum(axis=2)
    return Problem(
        [Door(f"G{number}", position=place) for number, place in enumerate(places, 1)],
        visits,
        [Cost("flow", name="transfers", flows=flows, distances=distances.tolist())],
        name=f"paper-{flights}x{gates}-des{des:g}-seed{seed}",
        visit_noun="flight",
        door_noun="gate",
    )


def _uniform(random: Random, least: int, most: int) -> int:
    """Built on `random()`, the one method whose sequence Python promises never to change."""
    return least + int(random.random() * (most - least + 1))


def _flights_that_fit(random: Random, count: int, gates: int, des: float) -> list[_Flight]:
    horizon = max(_TIME_PER_FLIGHT_AND_GATE * count // gates, 1)
    flights = []
    for _ in range(count):
        arrival, window = _uniform(random, 1, horizon), _uniform(random, *_WINDOW)
        duration = int(window * des + 1e-9)  # 70 x 0.7 falls just short of 49 in floats.
        flights.append(_Flight(arrival, window, duration, _uniform(random, *_PENALTY)))
    for _ in range(_REDRAWS):
        if not (misfits := _misfits(flights, gates)):
            return flights
        for index in misfits:
            flights[index] = flights[index]._replace(arrival=_uniform(random, 1, horizon))
    raise InputError(
        f"no schedule was found in which {count:,} flights with des {des:g} fit at {gates:,} "
        "gates; lower des or try another seed"
    )


def _misfits(flights: list[_Flight], gates: int) -> list[int]:
    """Those left over when each in turn, by latest start, takes the gate that it fits best."""
    free, misfits = np.zeros(gates, np.int64), []
    for index, flight in sorted(enumerate(flights), key=lambda pair: pair[1].latest_start):
        waiting = free <= flight.arrival
        gate = np.where(waiting, free, -1).argmax() if waiting.any() else free.argmin()
        start = max(int(free[gate]), flight.arrival)
        if start <= flight.latest_start:
            free[gate] = start + flight.duration
        else:
            misfits.append(index)
    return misfits
