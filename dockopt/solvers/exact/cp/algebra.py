"""What is not linear, such as a maximum, a product or a curve, stated through new variables."""

import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import pairwise

import numpy as np
from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr, LiteralT

from dockopt.model.curve import Curve
from dockopt.solvers.exact.cp.linear import Flag, Linear, Number, exactly, linear, one_of, total
from dockopt.solvers.exact.scaling import scale

# In units. All the variables' ranges together must fit in 64 bits.
_MAX_EXACT = 2**50
_MAX_ROUNDED = 2**30
_MAX_FACTOR = 2**26
_MAX_OBJECTIVE = 2**60

Bend = tuple[Number, Number]  # From where on a slope is steeper, and by how much.


class Algebra:
    """Adds to `model`. It calls `poll` often, which may raise to give up.

    A maximum is at first only held above its parts, which takes no Boolean and is enough while the
    search presses it down. It is pinned to them once it is used in any other way.
    """

    def __init__(self, model: CpModel, poll: Callable[[], object]) -> None:
        self.model, self.poll = model, poll
        self._unpinned: dict[int, Sequence[Linear]] = {}

    def integer(self, low: Number, high: Number) -> IntVar:
        self.poll()
        return self.model.new_int_var(int(low), int(high), "")

    def flag(self) -> IntVar:
        return self.integer(0, 1)

    def any_of(self, flags: Sequence[IntVar]) -> Flag:
        """Of flags that are never set together."""
        if len(flags) <= 1:
            return flags[0] if flags else False
        found = self.flag()
        self.model.add_exactly_one([*flags, ~found])
        return found

    def all_of(self, flags: Sequence[Flag], unless: Flag = False) -> Flag:
        if unless is True or any(flag is False for flag in flags):
            return False
        unknown = [flag for flag in flags if isinstance(flag, IntVar)]
        if unless is False and len(unknown) <= 1:
            return unknown[0] if unknown else True
        needs = [*unknown, *([~unless] if isinstance(unless, IntVar) else [])]
        found = self.flag()
        self.model.add_bool_and(needs).only_enforce_if(found)
        self.model.add_bool_or([found, *(~need for need in needs)])
        return found

    def at_most(self, whole: Linear, limit: int) -> Flag:
        if not whole.low <= limit < whole.high:
            return whole.high <= limit
        found, value = self.flag(), self.expression(whole)
        self.model.add(value <= limit).only_enforce_if(found)
        self.model.add(value > limit).only_enforce_if(~found)
        return found

    def select(self, options: Sequence[tuple[Flag, Linear]]) -> Linear:
        """The whole number whose flag is set, or 0 if none is. No two are ever set together."""
        for flag, whole in options:
            if flag is True:
                return whole
        if all(whole.is_constant for _, whole in options):
            return one_of((flag, whole.low) for flag, whole in options)
        ends = [0, *(end for _, whole in options for end in (whole.low, whole.high))]
        found = self.integer(min(ends), max(ends))
        for flag, whole in options:
            self.model.add(found == self.expression(whole)).only_enforce_if(flag)
        self.model.add(found == 0).only_enforce_if([negated(flag) for flag, _ in options])
        return linear(found)

    def maximum(self, parts: Sequence[Linear]) -> Linear:
        floor, error = max(part.low for part in parts), max(part.error for part in parts)
        rivals = [part for part in parts if part.high > floor]
        if not rivals:
            return linear(floor).give_or_take(error)
        if len(rivals) == 1 and rivals[0].low == floor:
            return rivals[0].give_or_take(error - rivals[0].error)
        wholes, unit = self.in_units([part - floor for part in rivals])
        found = self.integer(0, max(whole.high for whole in wholes))
        for whole in wholes:
            self.model.add(found >= self.expression(whole, pressed_down=True))
        self._unpinned[found.index] = wholes
        error = max(error, unit * max(whole.error for whole in wholes))
        return (linear(found) * unit + floor).give_or_take(error)

    def minimum(self, parts: Sequence[Linear]) -> Linear:
        return self.maximum([part * -1 for part in parts]) * -1

    def product(self, one: Linear, other: Linear) -> Linear:
        for fixed, rest in ((one, other), (other, one)):
            if fixed.is_constant and not fixed.error:
                return rest * fixed.low
        ((a,), unit_a), ((b,), unit_b) = (self.in_units([x], _MAX_FACTOR) for x in (one, other))
        corners = [x * y for x in (a.low, a.high) for y in (b.low, b.high)]
        found = self.integer(min(corners), max(corners))
        self.model.add_multiplication_equality(found, [self._variable(a), self._variable(b)])
        error = a.error * max(b.high, -b.low) + b.error * (max(a.high, -a.low) + a.error)
        return linear(found).give_or_take(error) * (unit_a * unit_b)

    def curve(self, curve: Curve, at: Linear, when: Flag = True) -> Linear:
        """The curve's cost at a value, or 0 unless `when` is set."""
        points = [(exactly(x), exactly(y)) for x, y in curve.points.tolist()]
        slopes = [Fraction(y - v, x - u) for (u, v), (x, y) in pairwise(points)]
        level = Fraction(0)
        rows = zip(points, [level, *slopes], [*slopes, level], strict=True)
        bends = [(x, after - before) for (x, _), before, after in rows]
        return self.bent_line(points[0][1], bends, at, when)

    def bent_line(self, level: Number, bends: Sequence[Bend], at: Linear, when: Flag) -> Linear:
        """The height at a value of a line that begins level, or 0 unless `when` is set."""

        def height(x: Number) -> Number:
            return level + sum(change * (x - knee) for knee, change in bends if knee < x)

        (whole,), unit = self.in_units([at - at.low])
        origin, last = at.low + unit * whole.low, int(whole.high - whole.low)
        changes = _on_whole_steps(bends, origin, unit, last)
        steps = self.select([(when, whole - whole.low)]) if changes else linear(0)
        ramps = (self.maximum([steps - knee, linear(0)]) * by for knee, by in changes.items())
        found = total([one_of([(when, height(origin))]), *ramps])
        corners = {0, *changes, last}
        heights = [height(origin + unit * x) for x in corners] + [0] * (when is not True)
        error = unit * whole.error * sum(abs(float(change)) for _, change in bends)
        return Linear(found.factors, found.constant, min(heights), max(heights), error)

    def keep_within(self, value: Linear, tolerance: float) -> None:
        """Of 0. Rounding only ever lets more through, so that bounds and refusals stay true."""
        (whole,), unit = self.in_units([value])
        most = min(math.floor(tolerance / unit + whole.error), _MAX_OBJECTIVE)
        # What cannot be below 0 is only pressed down.
        expression = self.expression(whole, pressed_down=whole.low >= 0)
        self.model.add_linear_constraint(expression, -most, most)

    def objective(self, cost: Linear) -> tuple[LinearExpr, Fraction, float]:
        """The cost less its constant, in units; the unit; and the most that it can be wrong by."""
        (whole,), unit = self.in_units([cost - cost.constant], _MAX_OBJECTIVE, _MAX_OBJECTIVE)
        return self.expression(whole, pressed_down=True), unit, unit * whole.error

    def expression(self, whole: Linear, pressed_down: bool = False) -> LinearExpr:
        """For CP-SAT. It is `pressed_down` if no plan could gain from overstating it."""
        for index, factor in whole.factors.items():
            if index in self._unpinned and (factor < 0 or not pressed_down):
                parts = [self.expression(part) for part in self._unpinned.pop(index)]
                self.model.add_max_equality(self._at(index), [0, *parts])
        factors = [int(factor) for factor in whole.factors.values()]
        variables = [self._at(index) for index in whole.factors]
        return LinearExpr.weighted_sum(variables, factors) + int(whole.constant)

    def in_units(
        self, parts: Sequence[Linear], limit: int = _MAX_EXACT, rounded_limit: int = _MAX_ROUNDED
    ) -> tuple[list[Linear], Fraction]:
        """The parts as whole multiples of one unit, and that unit."""
        numbers = np.array([float(n) for p in parts for n in (*p.factors.values(), p.constant)])
        sizes = np.array([size for p in parts for size in (*self._sizes(p.factors), 1)], float)
        firsts = np.cumsum([0, *(len(part.factors) + 1 for part in parts[:-1])])
        reach = float(np.add.reduceat(np.abs(numbers) * sizes, firsts).max())
        scaled = scale(numbers, reach, limit)
        if scaled.error.any() and rounded_limit < limit:
            scaled = scale(numbers, reach, rounded_limit)
        errors = np.add.reduceat(scaled.error * sizes, firsts).tolist()
        rows = zip(parts, np.split(scaled.whole, firsts[1:]), errors, strict=True)
        wholes = [_whole(part, row.tolist(), scaled.unit, error) for part, row, error in rows]
        return wholes, scaled.unit

    def _sizes(self, indices: Iterable[int]) -> list[int]:
        domains = (self._at(index).domain for index in indices)
        return [max(domain.max(), -domain.min()) for domain in domains]

    def _variable(self, whole: Linear) -> IntVar:
        found = self.integer(whole.low, whole.high)
        self.model.add(found == self.expression(whole))
        return found

    def _at(self, index: int) -> IntVar:
        return self.model.get_int_var_from_proto_index(index)


def negated(flag: Flag) -> LiteralT:
    return ~flag if isinstance(flag, IntVar) else not flag


def _whole(part: Linear, numbers: Sequence[int], unit: Fraction, rounding: float) -> Linear:
    *factors, constant = numbers
    slip = Fraction(rounding)
    return Linear(
        {index: factor for index, factor in zip(part.factors, factors, strict=True) if factor},
        constant,
        math.floor((part.low - slip) / unit),
        math.ceil((part.high + slip) / unit),
        (part.error + rounding) / unit,
    )


def _on_whole_steps(
    bends: Sequence[Bend], origin: Number, unit: Fraction, last: int
) -> dict[int, Number]:
    """By step from the origin, the change of slope. A bend between two is shared by both."""
    changes: dict[int, Number] = {}
    for knee, change in bends:
        below, beyond = divmod(max(knee - origin, 0) / unit, 1)
        for step, share in ((below, 1 - beyond), (below + 1, beyond)):
            if step < last:
                changes[step] = changes.get(step, 0) + change * share * unit
    return {step: change for step, change in changes.items() if change}
