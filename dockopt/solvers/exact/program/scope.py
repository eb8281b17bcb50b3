"""Which problems the paper's integer program can state."""

from collections.abc import Iterator

from dockopt.model.errors import InputError, shown
from dockopt.model.problem import Problem
from dockopt.solvers.exact.coverage import check_rules

NAME = "the paper's integer program"

MAX_SPAN = 100_000  # With a larger M, a MIP solver's tolerance on y would let visits overlap.


def check_scope(problem: Problem, max_products: int) -> None:
    for rule in _other_rules(problem):
        raise InputError(f"{NAME} cannot express {rule}; use the exact solver, which can")
    check_rules(problem, (), NAME)
    count = len(problem.visits)
    products = count * (count - 1) * len(problem.doors) ** 2
    if products > max_products:
        raise InputError(
            f"{NAME} would have {products:,} variables z, more than the limit of "
            f"{max_products:,}; use the exact or the default solver, or split the problem"
        )
    if span(problem) > MAX_SPAN:
        raise InputError(
            f"{NAME} takes times that span at most {MAX_SPAN:,}, and these span "
            f"{span(problem):,}; use a larger unit of time, or the exact solver"
        )


def origin(problem: Problem) -> int:
    """The time from which the program counts. Large times would drown in a solver's tolerances."""
    first = min((visit.earliest_start for visit in problem.visits), default=0)
    return 0 if 0 <= first <= MAX_SPAN // 10 else first


def span(problem: Problem) -> int:
    """The longest time from one visit's start until another has freed its door."""
    first = min((visit.earliest_start for visit in problem.visits), default=0)
    return max((visit.latest_end for visit in problem.visits), default=0) + problem.buffer - first


def _other_rules(problem: Problem) -> Iterator[str]:
    for door in problem.doors:
        if door.unlimited:
            yield f"the unlimited door {shown(door.id)}"
        if door.closures:
            yield f"the closures of door {shown(door.id)}"
    for visit in problem.visits:
        if not visit.required:
            yield f"the unassigned_cost of visit {shown(visit.id)}"
        if visit.continues is not None and problem.buffer:
            yield f"that visit {shown(visit.id)} continues another with no buffer"
        if visit.durations:
            yield f"the durations by door of visit {shown(visit.id)}"
    for rule in (*problem.blockings, *problem.precedences, *problem.resources):
        yield f"the {rule}"
    if problem.changeovers:
        yield "changeovers"
    if problem.start_step > 1:
        yield "a start_step"
