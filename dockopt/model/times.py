"""A problem's times: when an assignment ends, and how a sentence gives a time briefly."""

from dockopt.model.plan import Assignment
from dockopt.model.problem import Problem


def clock_time(problem: Problem, time: int) -> str:
    """Short where that is clear: 06:30 on the clock's first day, and 06:30+1 on the next."""
    if problem.clock is None:
        return str(time)
    moment = problem.clock.moment(time)
    days = (moment.date() - problem.clock.origin.date()).days
    text = moment.strftime("%H:%M:%S" if moment.second else "%H:%M")
    return f"{moment.date()} {text}" if abs(days) > 1 else text + (f"{days:+}" if days else "")


def clock_span(problem: Problem, begin: int, end: int) -> str:
    return f"from {clock_time(problem, begin)} to {clock_time(problem, end)}"


def end_of(problem: Problem, row: Assignment) -> int:
    """The end that a row states, or else the one that follows from its door and start."""
    assert row.door is not None
    assert row.start is not None
    if row.end is not None:
        return row.end
    visit, door = problem.visit_index(row.visit), problem.door_index(row.door)
    return row.start + problem.duration_at(visit, door)
