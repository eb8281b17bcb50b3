"""Fixed visits that clash, and visits that fit no door around the closures and the fixed ones."""

import math
from collections.abc import Iterator
from functools import reduce

import numpy as np
from numpy.typing import NDArray

from dockopt.analysis.diagnosis.leeway import Leeway, Reason
from dockopt.model.draft import Draft
from dockopt.model.errors import listed
from dockopt.model.problem import Problem
from dockopt.model.rules import Rule, rules_of, violations
from dockopt.model.schedule import NO_DOOR, Schedule
from dockopt.model.times import clock_span, clock_time
from dockopt.model.visit import Visit


def clashing_pins(leeway: Leeway) -> Iterator[Reason]:
    """The rules that the visits with one door and one start break among themselves."""
    problem = leeway.problem
    if not leeway.fixed.any():
        return
    rules, schedule = _sure_rules(leeway), _fixed_visits(leeway, leeway.fixed)
    for broken in violations(rules, schedule):
        if broken.rule == "unassigned":
            continue
        visits = [problem.visit_index(visit) for visit in broken.visits]
        doors = dict.fromkeys(schedule.door[visits].tolist())
        stays = " and ".join(_fixed_stay(problem, schedule, visit) for visit in visits)
        yield leeway.blame("pins", visits, doors, f"{stays}; so {broken}")
        if leeway.out_of_time:
            return


def misfits(leeway: Leeway) -> Iterator[Reason]:
    """Narrows `leeway.fits`, and blames each visit for which nothing is left."""
    problem, loose = leeway.problem, leeway.active & ~leeway.fixed
    fixed = _fixed_visits(leeway, leeway.active & leeway.fixed)
    draft = Draft(problem, fixed, rules=_sure_rules(leeway))
    doubtful = (
        leeway.fits & loose[:, None] & reduce(np.logical_or, (r.reach(draft) for r in draft.rules))
    )
    until = leeway.seconds_left / 2  # The other proofs need time too.
    for visit in np.flatnonzero(doubtful.any(axis=1)).tolist():
        for door in np.flatnonzero(doubtful[visit]).tolist():
            leeway.fits[visit, door] = draft.first_start(visit, door) is not None
        if leeway.seconds_left < until < math.inf:
            break
    for number, visit in enumerate(np.flatnonzero(loose & ~leeway.fits.any(axis=1)).tolist()):
        if number and leeway.out_of_time:
            return
        doors = np.flatnonzero(problem.allowed[visit]).tolist()
        yield leeway.blame("no_door", [visit], doors, _why_no_door(draft, visit, doors))


def in_the_way(draft: Draft, index: int) -> tuple[str, list[str]]:
    """A visit's window in words, and all that keeps it from its doors then."""
    problem = draft.problem
    first, last = problem.start_range(problem.visits[index])
    doors = np.flatnonzero(problem.allowed[index]).tolist()
    if not problem.timed:
        return "with room", [f"{problem.doors[door].id} is too full" for door in doors]
    end = last + min((draft.length(index, door) for door in doors), default=0)
    obstacles = (found for door in doors for found in draft.obstacles(index, door, first, last))
    return clock_span(problem, first, end), list(dict.fromkeys(one.words() for one in obstacles))


def _sure_rules(leeway: Leeway) -> list[Rule]:
    return [rule.relaxed() for rule in rules_of(leeway.problem)]


def _fixed_visits(leeway: Leeway, chosen: NDArray[np.bool_]) -> Schedule:
    door = np.full(len(chosen), NO_DOOR)
    door[chosen] = leeway.fits[chosen].nonzero()[1]
    return Schedule(door, leeway.first)


def _fixed_stay(problem: Problem, schedule: Schedule, index: int) -> str:
    visit, start = problem.visits[index], int(schedule.start[index])
    if problem.now is not None and start < problem.now:
        verb = "has started at"
    else:
        verb = "can only use" if visit.pinned_door is None else "is pinned to"
    span = clock_span(problem, start, int(schedule.ends(problem)[index]))
    return f"{visit.id} {verb} {problem.doors[schedule.door[index]].id} {span}"


def _only_too_slow(visit: Visit) -> bool:
    """For a visit that no door allows: whether its list of doors is not to blame."""
    return bool(visit.durations) and visit.doors != ()


def _why_no_door(draft: Draft, index: int, doors: list[int]) -> str:
    problem, visit, noun = draft.problem, draft.problem.visits[index], draft.problem.door_noun
    first, last = problem.start_range(visit)
    if not doors and _only_too_slow(visit):
        return f"{visit.id} fits no {noun}: it takes longer than its window at each that it may use"
    if not doors:
        return f"{visit.id} fits no {noun}: it is allowed at none; allow one, or let it go without"
    if first > last:
        return (
            f"{visit.id} had to start by {clock_time(problem, last)}, but it is already "
            f"{clock_time(problem, first)}; give it new times, or pin it if it has started"
        )
    span, causes = in_the_way(draft, index)
    return f"{visit.id} fits no {noun} {span}: {listed(causes, 6)}"
