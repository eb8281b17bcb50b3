"""A problem's times, as briefly as a sentence can give them."""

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
