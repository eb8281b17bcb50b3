"""The model's decisions: each visit's door and start."""

from collections.abc import Iterable
from functools import cached_property

from ortools.sat.python.cp_model import Domain, IntVar, LinearExpr

from dockopt.model.arrays import Floats
from dockopt.model.problem import Problem
from dockopt.solvers.exact.cp.algebra import Algebra, negated
from dockopt.solvers.exact.cp.linear import Flag, Linear, exactly, linear, one_of
from dockopt.solvers.exact.cp.overlaps import Span


class Decision:
    """A visit's variables, under the rules that concern it alone.

    It starts `wait` after `first`; without a door its wait and its `delay` are 0. `at` and
    `lengths` go by the doors that it may use.
    """

    def __init__(self, algebra: Algebra, problem: Problem, index: int) -> None:
        visit, self._algebra = problem.visits[index], algebra
        self.index, self._no_door = index, len(problem.doors)
        self.first, last = problem.start_range(visit)
        self.slack = max(last - self.first, 0)
        doors = problem.allowed[index].nonzero()[0].tolist() if self.first <= last else []
        self.lengths = {door: problem.duration_at(index, door) for door in doors}
        self.shortest = min(self.lengths.values(), default=visit.duration)
        self.latest_end = min(visit.latest_end, last + max(self.lengths.values(), default=0))
        self.at = {door: algebra.flag() for door in doors}
        self.present: Flag = visit.required or algebra.flag()
        self.wait = algebra.integer(0, self.slack)
        self.delay = linear(self.present) * (self.first - visit.earliest_start) + self.wait
        self._among: dict[tuple[int, ...], Flag] = {tuple(doors): self.present}
        algebra.model.add_exactly_one([*self.at.values(), negated(self.present)])
        self._keep_times(problem)

    @property
    def start(self) -> LinearExpr:
        return self.wait + self.first

    @cached_property
    def end(self) -> LinearExpr:
        return self._algebra.expression(self.edge("end"))

    @cached_property
    def door(self) -> IntVar:
        """Its door's index, or the number of doors if it has none. Many models do without it."""
        model = self._algebra.model
        found = model.new_int_var_from_domain(Domain.from_values([*self.at, self._no_door]), "")
        for door, chosen in (*self.at.items(), (self._no_door, negated(self.present))):
            model.add(found == door).only_enforce_if(chosen)
            model.add(found != door).only_enforce_if(~chosen if door in self.at else self.present)
        return found

    def edge(self, which: str) -> Linear:
        """Its "start" or its "end"."""
        start = linear(self.wait) + self.first
        return start if which == "start" else start + self._length

    def among(self, doors: Iterable[int]) -> Flag:
        """Whether it is at one of these doors."""
        own = tuple(door for door in sorted(doors) if door in self.at)
        if own not in self._among:
            self._among[own] = self._algebra.any_of([self.at[door] for door in own])
        return self._among[own]

    def span(self, when: Flag, since: int, until: int, amount: int = 1) -> Span:
        """Something that it holds, in times counted from its start."""
        wait = self.wait if self.slack else None
        return Span(when, self.first + since, until - since, wait, amount)

    def price(self, by_door: Floats) -> Linear:
        """The number of its door, and 0 if it has none."""
        numbers = by_door[[*self.at]].tolist()
        if len(set(numbers)) == 1:
            return one_of([(self.present, numbers[0])])
        return one_of(zip(self.at.values(), numbers, strict=True))

    def value(self, by_door: Floats) -> Linear:
        """The number of its door, and the least of them if it has none."""
        numbers = [exactly(number) for number in by_door[[*self.at]].tolist()]
        least = min(numbers, default=0)
        return one_of(zip(self.at.values(), (n - least for n in numbers), strict=True)) + least

    @cached_property
    def _length(self) -> Linear:
        extras = ((self.at[door], n - self.shortest) for door, n in self.lengths.items())
        return one_of(extras) + self.shortest

    def _keep_times(self, problem: Problem) -> None:
        model, step = self._algebra.model, problem.start_step
        if self.slack:
            model.add(self.wait == 0).only_enforce_if(negated(self.present))
        if self.slack and step > 1:
            model.add(self.wait == step * self._algebra.integer(0, self.slack // step))
        for door, length in self.lengths.items():
            barred = [
                [closes - length + 1 - self.first, reopens - 1 - self.first]
                for closes, reopens in problem.doors[door].closures
            ]
            if (longest_wait := self.latest_end - length - self.first) < self.slack:
                barred.append([longest_wait + 1, self.slack])
            if barred:
                free = Domain.from_intervals(barred).complement()
                model.add_linear_expression_in_domain(self.wait, free).only_enforce_if(
                    self.at[door]
                )
