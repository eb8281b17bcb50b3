"""Fixed visits that clash, and visits that fit no door around the closures and the fixed ones."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dockopt.analysis.diagnosis.room import Reason, Room
from dockopt.model.arrays import Integers
from dockopt.model.errors import listed
from dockopt.model.rules import Violation, violations
from dockopt.model.schedule import NO_DOOR, Schedule
from dockopt.model.times import clock_span, clock_time


class _Obstacle(NamedTuple):
    """Keeps the visits that it `binds` out from `begin` to `end`; their leads too if `buffered`."""

    begin: int
    end: int
    why: str
    binds: NDArray[np.bool_] | bool = True
    buffered: bool = False


def clashing_pins(room: Room) -> Iterator[Reason]:
    """The rules that the visits with one door and one start break among themselves."""
    problem = room.problem
    if not room.fixed.any():
        return
    schedule = Schedule(np.where(room.fixed, room.fits.argmax(axis=1), NO_DOOR), room.first)
    for broken in violations(problem, schedule):
        if broken.rule == "unassigned" or _may_be_bridged(room, broken):
            continue
        visits = [problem.visit_index(visit) for visit in broken.visits]
        doors = dict.fromkeys(schedule.door[visits].tolist())
        stays = " and ".join(_fixed_stay(room, visit) for visit in visits)
        yield room.blame("pins", visits, doors, f"{stays}{_fault(room, broken)}")
        if room.out_of_time:
            return


def misfits(room: Room) -> Iterator[Reason]:
    """Narrows `room.fits`, and blames each visit for which nothing is left."""
    obstacles = _obstacles(room)
    room.fits[room.first > room.last] = False
    for door, in_the_way in obstacles.items():
        if room.out_of_time:
            break
        visits = np.flatnonzero(room.active & ~room.fixed & room.fits[:, door])
        room.fits[visits, door] = _first_free(room, visits, in_the_way) <= room.last[visits]
    for number, visit in enumerate(np.flatnonzero(room.active & ~room.fits.any(axis=1)).tolist()):
        if number and room.out_of_time:
            return
        doors = np.flatnonzero(room.problem.allowed[visit]).tolist()
        yield room.blame("no_door", [visit], doors, _why_no_door(room, visit, doors, obstacles))


def _may_be_bridged(room: Room, broken: Violation) -> bool:
    """A visit that is not fixed could come between the two, and be continued without a buffer."""
    if broken.rule != "clash":
        return False
    ahead, behind = map(room.problem.visit_index, broken.visits)
    end = room.first[ahead] + room.problem.durations[ahead]
    return bool(room.first[behind] - room.lead[behind] >= end)


def _fixed_stay(room: Room, index: int) -> str:
    problem, visit, start = room.problem, room.problem.visits[index], int(room.first[index])
    if problem.now is not None and start < problem.now:
        verb = "has started at"
    else:
        verb = "can only use" if visit.pinned_door is None else "is pinned to"
    door = problem.doors[room.fits[index].argmax()].id
    return f"{visit.id} {verb} {door} {clock_span(problem, start, start + visit.duration)}"


def _fault(room: Room, broken: Violation) -> str:
    if broken.rule == "clash":
        lead = room.lead[room.problem.visit_index(broken.visits[1])]
        return ", which clash" + (", counting the buffer" if lead else "")
    if broken.rule == "blocking":
        return ", where they block each other"
    return f", but {broken}" if broken.rule == "precedence" else f", which fails: {broken}"


def _obstacles(room: Room) -> dict[int, list[_Obstacle]]:
    problem = room.problem
    found: dict[int, list[_Obstacle]] = defaultdict(list)
    for index, door in enumerate(problem.doors):
        for closure in door.closures:
            found[index].append(_Obstacle(*closure, f"is closed {clock_span(problem, *closure)}"))
    stays = defaultdict(list)
    for visit in np.flatnonzero(room.fixed & room.active).tolist():
        index, start = int(room.fits[visit].argmax()), int(room.first[visit])
        name, end = problem.visits[visit].id, start + problem.visits[visit].duration
        stays[problem.doors[index].id].append((name, start, end))
        if not problem.doors[index].unlimited:
            why = f"is held by {name} {clock_span(problem, start, end)}"
            found[index].append(_Obstacle(start - int(room.lead[visit]), end, why, buffered=True))
    for rule in problem.blockings:
        sides = (rule.door, rule.visits), (rule.other_door, rule.other_visits)
        for (here, ours), (there, theirs) in (sides, sides[::-1]):
            blockers = [stay for stay in stays[there] if theirs is None or stay[0] in theirs]
            if not blockers or room.out_of_time:
                continue
            binds = np.full(len(problem.visits), ours is None)
            binds[[problem.visit_index(name) for name in ours or ()]] = True
            found[problem.door_index(here)] += [
                _Obstacle(
                    start - rule.buffer,
                    end + rule.buffer,
                    f"is blocked by {name} at {there}",
                    binds,
                )
                for name, start, end in blockers
            ]
    return {door: sorted(each, key=lambda o: o.begin) for door, each in found.items()}


def _first_free(room: Room, visits: Integers, obstacles: list[_Obstacle]) -> Integers:
    """No start before this avoids the obstacles."""
    start = room.first[visits]
    duration, lead = room.problem.durations[visits], room.lead[visits]
    for obstacle in obstacles:
        clear = obstacle.end + lead * obstacle.buffered
        binds = obstacle.binds if isinstance(obstacle.binds, bool) else obstacle.binds[visits]
        start = np.where(
            binds & (start < clear) & (obstacle.begin < start + duration), clear, start
        )
    return start


def _why_no_door(
    room: Room, index: int, doors: list[int], obstacles: dict[int, list[_Obstacle]]
) -> str:
    problem, visit, noun = room.problem, room.problem.visits[index], room.problem.door_noun
    first, last = int(room.first[index]), int(room.last[index])
    if not doors:
        return f"{visit.id} fits no {noun}: it is allowed at none; allow one, or let it go without"
    if first > last:
        return (
            f"{visit.id} had to start by {clock_time(problem, last)}, but it is already "
            f"{clock_time(problem, first)}; give it new times, or pin it if it has started"
        )
    end, lead = last + visit.duration, room.lead[index]
    causes = [
        f"{problem.doors[door].id} {obstacle.why}"
        for door in doors
        for obstacle in obstacles[door]
        if obstacle.begin < end and first < obstacle.end + lead * obstacle.buffered
        if obstacle.binds is True or np.asarray(obstacle.binds)[index]
    ]
    return f"{visit.id} fits no {noun} {clock_span(problem, first, end)}: {listed(causes, 6)}"
