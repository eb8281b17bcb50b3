"""The terms on a whole plan, and those that wrap another."""

from collections.abc import Callable

import numpy as np
from attrs import frozen

from dockopt.model import values
from dockopt.model.arrays import Integers
from dockopt.model.errors import InputError, shown
from dockopt.model.limits import MAX_TOTAL_COST
from dockopt.model.problem import Problem
from dockopt.model.schedule import Schedule
from dockopt.model.terms.term import Items, Subject, Term
from dockopt.model.terms.times import Delay

NEGLIGIBLE = 1e-7  # An item of a hard term that is no larger counts as 0.


@frozen(eq=False)
class Constant(Term):
    """A cost that no plan changes."""

    cost: float

    def depends_on_times(self) -> bool:
        return False

    def check(self, problem: Problem) -> None:
        _total(self.cost, "cost")

    def items(self, problem: Problem, schedule: Schedule) -> Items:
        return Items(np.array([self.cost], np.float64))

    def largest(self, problem: Problem) -> float:
        return abs(self.cost)


@frozen(eq=False)
class Custom(Term):
    """`function(schedule)` prices the whole plan in Python, for every move: correct, but slow.

    It must depend on the schedule alone. The search also calls it on schedules that leave visits
    without a door or let them overlap.
    """

    function: Callable[[Schedule], float]

    def items(self, problem: Problem, schedule: Schedule) -> Items:
        return Items(np.array([_total(self.function(schedule), "a custom term's result")], float))

    def largest(self, problem: Problem) -> float:
        return 0.0  # Each result is checked as it comes.


@frozen(eq=False)
class Largest(Term):
    """The greatest item of a term in place of their sum, or 0 if none is above that."""

    term: Term

    def check(self, problem: Problem) -> None:
        _check_wrapped(self, (Largest, Hard, Constant, Custom), problem)

    def items(self, problem: Problem, schedule: Schedule) -> Items:
        sizes = self.term.sizes(problem, schedule)
        if not sizes.max(initial=0):
            return Items(np.empty(0))
        worst = [sizes.argmax()]
        return Items(
            sizes[worst], tuple(group[worst] for group in self.term.items(problem, schedule).payers)
        )

    def largest(self, problem: Problem) -> float:
        return self.term.largest(problem)

    def depends_on_times(self) -> bool:
        return self.term.depends_on_times()

    def never_falls(self) -> bool:
        return self.term.never_falls()

    def subjects(self, problem: Problem, schedule: Schedule, items: Integers) -> list[Subject]:
        sizes = self.term.sizes(problem, schedule)
        return self.term.subjects(problem, schedule, np.argsort(-sizes, kind="stable")[items])


@frozen(eq=False)
class Hard(Term):
    """A plan is invalid if any item of `term` is not 0. It adds nothing to the cost.

    In `message`, {visits}, {where} and {amount} stand for those of the item.
    """

    term: Term
    message: str

    def check(self, problem: Problem) -> None:
        values.label(self.message, "message")
        _check_wrapped(self, (Hard, Constant), problem)

    def items(self, problem: Problem, schedule: Schedule) -> Items:
        return Items(np.empty(0))

    def largest(self, problem: Problem) -> float:
        return 0.0

    def depends_on_times(self) -> bool:
        return self.term.depends_on_times()

    def never_falls(self) -> bool:
        return isinstance(self.term, Delay) or not self.depends_on_times()


def _check_wrapped(outer: "Largest | Hard", refused: tuple[type, ...], problem: Problem) -> None:
    if not isinstance(outer.term, Term) or isinstance(outer.term, refused):
        names = ", ".join(kind.__name__ for kind in refused)
        raise InputError(
            f"{type(outer).__name__} takes a term other than {names}, not {shown(outer.term)}"
        )
    outer.term.check(problem)


def _total(value: object, name: str) -> float:
    return values.number(value, name, -MAX_TOTAL_COST, MAX_TOTAL_COST)


def unwrapped(term: Term) -> Term:
    """The term inside any `Hard` and `Largest`."""
    return unwrapped(term.term) if isinstance(term, Hard | Largest) else term
