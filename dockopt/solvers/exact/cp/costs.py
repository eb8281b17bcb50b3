"""The costs, as prices of the model's variables."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr, LinearExprT

from dockopt.model.arrays import Floats, Integers
from dockopt.model.objective import Charge
from dockopt.model.problem import Problem
from dockopt.model.terms import Constant, Delay, DoorUse, Flow, Placement
from dockopt.solvers.exact.cp.decisions import Decision
from dockopt.solvers.exact.scaling import scale, simplest

COVERED = Flow, Placement, Delay, DoorUse, Constant

_MAX_DISTANCE = 2**30
_MAX_OBJECTIVE = 2**60


class _Price(NamedTuple):
    each: float
    of: LinearExprT
    most: int  # The largest size that `of` can take.


class Costs:
    """A plan truly costs `constant` + `unit` x the model's objective, give or take `error`."""

    def __init__(self, model: CpModel, problem: Problem, stays: Sequence[Decision]) -> None:
        self.constant, self.unit, self.error = 0.0, Fraction(1), 0.0
        self._model, self._problem, self._stays = model, problem, stays
        self._prices: list[_Price] = []

    def add(self, charges: Sequence[Charge]) -> Iterator[None]:
        """Set the model's objective. It yields now and then, so that it can be stopped."""
        for visit, stay in zip(self._problem.visits, self._stays, strict=True):
            self._ramp(stay, visit.delay_cost, visit.earliest_start)
            if not visit.required:
                self._price(visit.unassigned_cost or 0, 1 - stay.present)
        for charge in charges:
            match charge.term:
                case Flow() as flow:
                    yield from self._flow(flow, charge.weight)
                case Placement() as placement:
                    yield from self._placement(charge.weight * placement.costs)
                case Delay() as delay:
                    yield from self._delay(delay, charge.weight)
                case DoorUse() as use:
                    yield from self._door_use(charge.weight * use.costs)
                case Constant() as constant:
                    self.constant += charge.weight * constant.cost
        self._minimise()

    def true_cost(self, objective: float) -> float:
        return self.constant + float(self.unit * Fraction(objective))

    def _price(self, each: float, of: LinearExprT, most: int = 1) -> None:
        if each and most:
            self._prices.append(_Price(each, of, most))

    def _minimise(self) -> None:
        each = np.array([price.each for price in self._prices], np.float64)
        most = np.array([price.most for price in self._prices], np.float64)
        whole, self.unit, error = scale(each, float(np.abs(each) @ most), _MAX_OBJECTIVE)
        self.error += float(error @ most)
        total = LinearExpr.weighted_sum([price.of for price in self._prices], whole.tolist())
        self._model.minimize(total)

    def _placement(self, costs: Floats) -> Iterator[None]:
        for stay, row in zip(self._stays, costs.tolist(), strict=True):
            for door, chosen in stay.at.items():
                self._price(row[door], chosen)
            yield

    def _door_use(self, costs: Floats) -> Iterator[None]:
        for door in np.flatnonzero(costs).tolist():
            if users := [stay.at[door] for stay in self._stays if door in stay.at]:
                used = self._model.new_bool_var("")
                self._model.add_max_equality(used, users)
                self._price(costs[door], used)
            yield

    def _delay(self, delay: Delay, weight: float) -> Iterator[None]:
        for index, stay in enumerate(self._stays):
            self._ramp(stay, weight * delay.rate[index], delay.after[index])
            if delay.until is not None:
                self._ramp(stay, -weight * delay.rate[index], delay.until[index])
            yield

    def _ramp(self, stay: Decision, rate: float, after: float) -> None:
        """Starts are whole, so a ramp from a fraction is a blend of those from either side."""
        below = math.floor(after)
        beyond = simplest(float(after)) - below
        for knee, share in ((below, 1 - beyond), (below + 1, beyond)):
            free = knee - stay.first
            if not (rate and share) or free >= stay.slack:
                continue
            each = float(rate * share)
            if free <= 0:
                self._price(each, stay.wait, stay.slack)
                self._price(each, -free * stay.present, -free)
            else:
                late = self._model.new_int_var(0, stay.slack - free, "")
                self._model.add_max_equality(late, [stay.wait - free, 0])
                self._price(each, late, stay.slack - free)

    def _flow(self, flow: Flow, weight: float) -> Iterator[None]:
        """Each pair looks up its source's door among the distances to its target."""
        peak = float(np.abs(flow.distances).max(initial=0))
        distances, unit, error = scale(flow.distances, peak, _MAX_DISTANCE)
        self.error += abs(weight) * np.abs(flow.pairs.amount).sum() * error.max(initial=0)
        least, most = int(distances.min(initial=0)), int(distances.max(initial=0))
        symmetric = np.array_equal(distances, distances.T)
        towards: dict[int, list[LinearExprT]] = {}
        between: dict[tuple[int, int], IntVar] = {}
        pairs = flow.pairs
        for source, target, amount in zip(pairs.source, pairs.target, pairs.amount, strict=True):
            source, target = (target, source) if symmetric and source > target else (source, target)
            if amount and (source, target) not in between:
                if target not in towards:
                    towards[target] = self._distances_to(self._stays[target], distances)
                distance = between[source, target] = self._model.new_int_var(least, most, "")
                self._model.add_element(self._stays[source].door, towards[target], distance)
            if amount:
                self._price(
                    weight * amount * float(unit), between[source, target], max(most, -least)
                )
            yield

    def _distances_to(self, stay: Decision, distances: Integers) -> list[LinearExprT]:
        """From each door, and from no door, to the door of this visit."""
        found: list[LinearExprT] = []
        for row in distances[:, [*stay.at]].tolist():
            found.append(self._model.new_int_var(min([0, *row]), max([0, *row]), ""))
            self._model.add(found[-1] == LinearExpr.weighted_sum([*stay.at.values()], row))
        return [*found, 0]
