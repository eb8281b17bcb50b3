"""Cargo in classes, each with its own handling and its own way between doors."""

from collections.abc import Iterator

import numpy as np
from attrs import frozen

from dockopt import InputError, Problem
from dockopt.plugin import Constant, Flow, Matrix, Pairs, Rows, Term, door_to_door, not_negative
from dockopt_costs.options import option


@frozen
class CargoClass:
    handling_cost: float = option("for each unit", default=0, validator=not_negative)
    distances: Matrix | None = option("in place of the shared distances", default=None)


@frozen
class Cargo:
    """Each unit of cargo costs its class's handling plus the way between its two doors."""

    shipments: Rows = option("[from visit, to visit, amount, class] for each shipment")
    distances: Matrix | None = option("the cost of moving a unit, doors by doors", default=None)
    classes: dict[str, CargoClass] = option(
        "by name, each with a handling_cost and optionally its own distances", factory=dict
    )

    def terms(self, problem: Problem) -> Iterator[Term]:
        names = self._class_names()
        loads = Pairs.from_ids(
            problem, [row[:3] for row in self.shipments], "shipments", signed=False
        )
        handling = np.zeros(len(loads))
        on_shared_way = np.ones(len(loads), np.bool_)
        for name, kind in self.classes.items():
            members = np.array([found == name for found in names], np.bool_)
            handling[members] = kind.handling_cost
            if kind.distances is not None:
                way = door_to_door(problem, kind.distances, f"classes.{name}.distances")
                on_shared_way &= ~members
                yield Flow(loads.only(members), way)
        if on_shared_way.any():
            yield Flow(loads.only(on_shared_way), door_to_door(problem, self.distances))
        yield from _handling(problem, Pairs(loads.source, loads.target, loads.amount * handling))

    def _class_names(self) -> list[str]:
        for index, row in enumerate(self.shipments):
            if not isinstance(row, list | tuple) or len(row) != 4 or not isinstance(row[3], str):
                raise InputError(
                    f"shipments[{index}]: write it as [from visit, to visit, amount, class], "
                    f"not {row!r:.80}"
                )
            if self.classes and row[3] not in self.classes:
                raise InputError(
                    f"shipments[{index}]: unknown class {row[3]!r}; "
                    f"add it to classes, or use one of {', '.join(self.classes)}"
                )
        return [row[3] for row in self.shipments]


def _handling(problem: Problem, costs: Pairs) -> Iterator[Term]:
    """A constant, except that cargo is not handled when one of its visits stays without a door."""
    required = np.array([visit.required for visit in problem.visits], np.bool_)
    certain = required[costs.source] & required[costs.target]
    yield Constant(float(costs.amount[certain].sum()))
    if costs.amount[~certain].any():
        yield Flow(costs.only(~certain), np.ones((len(problem.doors), len(problem.doors))))
