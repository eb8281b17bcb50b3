"""The input with the board's delays, cancellations and closures: a problem like any other."""

from attrs import evolve

from dockopt.board.work import OF_THE_DAY, Stamps, Work
from dockopt.model.cancelling import cancelled
from dockopt.model.door import Door
from dockopt.model.problem import Problem
from dockopt.model.visit import Visit


def edited_day(problem: Problem, work: Work) -> Problem:
    """`problem` itself if nothing differs. What names a visit or door that has gone is idle."""
    if not any(work[topic] for topic in OF_THE_DAY):
        return problem
    visits = [_edited(visit, work) for visit in problem.visits]
    if problem.timed:
        stamps = Stamps(problem)
        doors = [_with_closures(door, work, stamps) for door in problem.doors]
        return evolve(problem, visits=visits, doors=doors)
    return evolve(problem, visits=[_kept_from_closed(problem, visit, work) for visit in visits])


def _edited(visit: Visit, work: Work) -> Visit:
    if visit.id in work["released"]:
        visit = evolve(visit, pinned_door=None, pinned_start=None)
    if delay := work["delays"].get(visit.id):
        visit = evolve(
            visit,
            earliest_start=visit.earliest_start + delay,
            latest_end=visit.latest_end + delay,
            pinned_start=None if visit.pinned_start is None else visit.pinned_start + delay,
        )
    return cancelled(visit) if visit.id in work["cancelled"] else visit


def _with_closures(door: Door, work: Work, stamps: Stamps) -> Door:
    more = [(stamps.time(a), stamps.time(b)) for a, b in work["closures"].get(door.id, ())]
    return evolve(door, closures=[*door.closures, *more]) if more else door


def _kept_from_closed(problem: Problem, visit: Visit, work: Work) -> Visit:
    """Where there is no time, a closed door is one that nobody may use."""
    allowed = [door.id for door in problem.doors] if visit.doors is None else visit.doors
    if not (closed := [door for door in allowed if door in work["closures"]]):
        return visit
    doors = [door for door in allowed if door not in closed]
    pin = None if visit.pinned_door in closed else visit.pinned_door
    reasons = {"it is closed": closed, **visit.why_not}
    return evolve(visit, doors=doors, why_not=reasons, pinned_door=pin)
