"""What a problem asks of its doors: when, how many at once, and who has little choice."""

from collections import Counter
from collections.abc import Iterator
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dockopt.analysis.diagnosis import diagnose
from dockopt.analysis.inspection.sections import Line
from dockopt.model.errors import capped, listed
from dockopt.model.problem import Problem
from dockopt.model.profile import profile
from dockopt.model.times import clock_time
from dockopt.output.numbers import counted, length_of_time

Flags = NDArray[np.bool_]

_FEW = 2
_MOST_GROUPS = 40
_PROOF_SECONDS = 3


def problem_lines(problem: Problem) -> Iterator[Line]:
    if problem.visits and problem.timed:
        yield from _times(problem)
    yield from (("Rules", text) for text in _rules(problem))
    if problem.costs:
        yield "Costs", listed(cost.name or cost.model for cost in problem.costs)
    if problem.visits:
        yield from (("Choice", text) for text in _choice(problem))
        yield from (("Peak", text) for text in (_peaks(problem) if problem.timed else ()))
    reasons = diagnose(problem, time_limit=_PROOF_SECONDS)
    yield from (("No plan", reason) for reason in capped(reasons, 5, "reasons"))


def _times(problem: Problem) -> Iterator[Line]:
    clock, edges = problem.clock, problem.horizon
    first, last = (
        edge if clock is None else f"{clock.moment(edge):%Y-%m-%d %H:%M}" for edge in edges
    )
    zone = f" in {clock.timezone}" if clock and clock.timezone else ""
    yield "Time span", f"{first} to {last}{zone}"
    ends = [pick(problem.visits, key=lambda visit: visit.duration) for pick in (min, max)]
    stays = (f"{length_of_time(problem, visit.duration)} ({visit.id})" for visit in ends)
    yield "Stays", "from {} to {}".format(*stays)


def _rules(problem: Problem) -> Iterator[str]:
    visit, door = problem.visit_noun, problem.door_noun
    if problem.buffer:
        yield f"{length_of_time(problem, problem.buffer)} between two {visit}s at a {door}"
    if problem.changeovers:
        yield f"{counted(len(problem.changeovers), 'changeover')} between kinds of {visit}"
    if problem.start_step > 1:
        yield f"starts only every {length_of_time(problem, problem.start_step)}"
    resources = [resource.id for resource in problem.resources]
    closed = [one.id for one in problem.doors if one.closures and problem.timed]
    pinned = [v.id for v in problem.visits if (v.pinned_door, v.pinned_start) != (None, None)]
    optional = [one.id for one in problem.visits if not one.required]
    pairs = dict.fromkeys(f"{rule.door} and {rule.other_door}" for rule in problem.blockings)
    waiting = dict.fromkeys(rule.after for rule in problem.precedences)
    for names, noun, what in (
        (closed, door, "closed at times"),
        (pairs, "pair", f"of {door}s in each other's way"),
        (resources, "resource", "in limited supply"),
        (pinned, visit, "pinned"),
        (waiting, visit, "waiting for others"),
        (optional, visit, f"free to go without a {door}"),
    ):
        if names:
            yield f"{counted(len(names), noun)} {what}: {listed(names, 5)}"


def _choice(problem: Problem) -> Iterator[str]:
    """An unlimited door is a last resort, and a pin is meant, so neither counts."""
    visit, door, ordinary = problem.visit_noun, problem.door_noun, _ordinary(problem)
    counts, every = problem.allowed[:, ordinary].sum(axis=1).tolist(), int(ordinary.sum())
    spread = " to ".join(map(str, sorted({min(counts), max(counts)})))
    yield f"each {visit} may use {spread} of {counted(every, door)}"
    for count in range(min(_FEW + 1, every)):
        pairs = zip(problem.visits, counts, strict=True)
        names = [one.id for one, own in pairs if own == count and one.pinned_door is None]
        none = f"no {door}" + " but an unlimited one" * (every < len(problem.doors))
        if names:
            yield f"{f'only {counted(count, door)}' if count else none} for {listed(names, 8)}"
    if unused := _door_ids(problem, ~np.asarray(problem.allowed.any(axis=0))):
        yield f"no {visit} may use {listed(unused, 8)}"


def _peaks(problem: Problem) -> Iterator[str]:
    """For all doors, and for the set that is most crowded by those who can use no others."""
    ordinary = _ordinary(problem)
    allowed = problem.allowed & ordinary
    followed = {visit.continues for visit in problem.visits}
    buffers = [problem.buffer * (visit.id not in followed) for visit in problem.visits]
    starts = np.array([problem.start_range(visit)[0] for visit in problem.visits], np.int64)
    ends = starts + problem.durations + np.array(buffers, np.int64)

    def crowd(doors: Flags, among: Any) -> tuple[float, str]:
        times, present = profile(starts[among], ends[among], np.ones(len(starts))[among])
        most, count = int(present.max()), int(doors.sum())
        when = clock_time(problem, int(times[present.argmax()]))
        said = f"{counted(most, problem.visit_noun)} at {when}"
        return most / max(count, 1), f"{said} for {counted(count, problem.door_noun)}"

    worst, said = crowd(ordinary, slice(None))
    yield f"{said}, if none waits" + ", buffers included" * bool(problem.buffer)
    tightest, placed = None, allowed.any(axis=1)
    for key, _ in Counter(row.tobytes() for row in allowed[placed]).most_common(_MOST_GROUPS):
        doors = np.frombuffer(key, np.bool_)
        load, said = crowd(doors, placed & ~allowed[:, ~doors].any(axis=1))
        if load > worst:
            names = listed(_door_ids(problem, doors), 8)
            worst, tightest = load, f"{said}, of those that can use only {names}"
    if tightest is not None:
        yield tightest


def _ordinary(problem: Problem) -> Flags:
    return np.array([not door.unlimited for door in problem.doors], np.bool_)


def _door_ids(problem: Problem, chosen: Flags) -> list[str]:
    return [door.id for door in compress(problem.doors, chosen)]
