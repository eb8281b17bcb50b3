"""What stands between one visit and one door, while the rest of a plan stays as it is."""

from collections.abc import Iterator

import attrs

from dockopt.model.problem import Problem
from dockopt.model.rules import Violation, violations
from dockopt.model.schedule import Schedule
from dockopt.model.times import clock_span


def moved(schedule: Schedule, visit: int, door: int, start: int) -> Schedule:
    copy = Schedule(schedule.door, schedule.start)
    copy.door[visit], copy.start[visit] = door, start
    return copy


def own_start(problem: Problem, schedule: Schedule, visit: int) -> int:
    """The start that the visit has, or else its first; inside its window in either case."""
    first, last = problem.start_range(problem.visits[visit])
    return max(first, min(int(schedule.start[visit]), last)) if schedule.assigned[visit] else first


def obstacles(problem: Problem, schedule: Schedule, visit: int) -> list[Violation]:
    """The rules that this visit breaks. A forbidden door makes the others beside the point."""
    name = problem.visits[visit].id
    found = [broken for broken in violations(problem, schedule) if name in broken.visits]
    forbidden = [broken for broken in found if broken.rule in ("door", "pin")]
    return forbidden or list(_reworded(problem, schedule, name, found))


def _reworded(
    problem: Problem, schedule: Schedule, name: str, found: list[Violation]
) -> Iterator[Violation]:
    """A clash reads best as who is in the way."""
    for broken in found:
        if broken.rule != "clash":
            yield broken
            continue
        other = problem.visit_index(next(visit for visit in broken.visits if visit != name))
        start, visit = int(schedule.start[other]), problem.visits[other]
        message = f"{visit.id} is there {clock_span(problem, start, start + visit.duration)}"
        yield attrs.evolve(broken, message=message)
