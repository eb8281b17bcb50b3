"""A cost model: ordinary Python that runs once, and declares terms for the engine to price."""

from collections.abc import Iterator

import numpy as np
from attrs import field, frozen

from dockopt import InputError, Problem
from dockopt.plugin import Placement, Term


@frozen
class TaxiFuel:
    """Fuel burnt between the runway and each gate."""

    price: float = field(default=1, metadata={"help": "per kilogram"})
    burn: float = field(default=12, metadata={"help": "kg a minute, where a flight has no `burn`"})

    def terms(self, problem: Problem) -> Iterator[Term]:
        for door in problem.doors:
            if not isinstance(door.attributes.get("taxi_minutes"), int | float):
                raise InputError(f"{door.id!r} needs a number in the column 'taxi_minutes'")
        minutes = [door.attributes["taxi_minutes"] for door in problem.doors]
        burns = [visit.attributes.get("burn", self.burn) for visit in problem.visits]
        yield Placement(self.price * np.outer(burns, minutes))
