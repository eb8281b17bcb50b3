"""The hard rules, each checked in the plainest way. The engine shares none of this code."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from attrs import frozen

from dockopt.model.door import Door
from dockopt.model.problem import Problem
from dockopt.model.schedule import NO_DOOR, Schedule
from dockopt.model.visit import Visit


@frozen
class Violation:
    """A broken rule: its kind, the visits that break it, and a sentence for the planner."""

    rule: str
    visits: tuple[str, ...]
    message: str

    def __str__(self) -> str:
        return self.message


class _Stay(NamedTuple):
    visit: Visit
    door: Door
    start: int
    end: int


def violations(problem: Problem, schedule: Schedule) -> Iterator[Violation]:
    """Every rule that the schedule breaks."""
    stays: dict[str, _Stay] = {}
    rows = zip(problem.visits, schedule.door.tolist(), schedule.start.tolist(), strict=True)
    for visit, door, start in rows:
        if door != NO_DOOR:
            stays[visit.id] = _Stay(visit, problem.doors[door], start, start + visit.duration)
        elif visit.required:
            yield Violation("unassigned", (visit.id,), f"{visit.id} has no door")
    queues: dict[str, list[_Stay]] = {door.id: [] for door in problem.doors}
    for stay in sorted(stays.values(), key=lambda stay: stay.start):
        queues[stay.door.id].append(stay)
        yield from _own_rules(problem, stay)
    for queue in queues.values():
        yield from _clashes(problem, queue)
    yield from _blocked(problem, queues)
    yield from _out_of_order(problem, stays)


def _own_rules(problem: Problem, stay: _Stay) -> Iterator[Violation]:
    visit, door, start, end = stay
    at = problem.time_text

    def broken(rule: str, message: str) -> Violation:
        return Violation(rule, (visit.id,), f"{visit.id} {message}")

    if start < visit.earliest_start:
        yield broken("window", f"starts at {at(start)}, before {at(visit.earliest_start)}")
    if end > visit.latest_end:
        yield broken("window", f"ends at {at(end)}, after {at(visit.latest_end)}")
    if visit.doors is not None and door.id not in visit.doors:
        yield broken("door", f"may not use {door.id}")
    if visit.pinned_door is not None and door.id != visit.pinned_door:
        yield broken("pin", f"is pinned to {visit.pinned_door}, not {door.id}")
    if visit.pinned_start is not None and start != visit.pinned_start:
        yield broken("pin", f"is pinned to start at {at(visit.pinned_start)}, not {at(start)}")
    if visit.pinned_start is None and problem.now is not None and start < problem.now:
        yield broken("now", f"starts at {at(start)}, but it is already {at(problem.now)}")
    for closes, reopens in door.closures:
        if start < reopens and closes < end:
            yield broken("closure", f"is at {door.id}, closed from {at(closes)} to {at(reopens)}")


def _clashes(problem: Problem, queue: Sequence[_Stay]) -> Iterator[Violation]:
    if not queue or queue[0].door.unlimited:
        return
    ahead = queue[0]  # Of the visits so far, the one that leaves last.
    for previous, stay in pairwise(queue):
        if previous.end > ahead.end:
            ahead = previous
        free = ahead.end + (0 if stay.visit.continues == ahead.visit.id else problem.buffer)
        if stay.start < free:
            yield Violation(
                "clash",
                (ahead.visit.id, stay.visit.id),
                f"{stay.visit.id} starts at {problem.time_text(stay.start)}, but {ahead.visit.id} "
                f"holds {stay.door.id} until {problem.time_text(free)}",
            )


def _blocked(problem: Problem, queues: dict[str, list[_Stay]]) -> Iterator[Violation]:
    def among(door: str, visits: Sequence[str] | None) -> list[_Stay]:
        chosen = None if visits is None else set(visits)
        return [stay for stay in queues[door] if chosen is None or stay.visit.id in chosen]

    for rule in problem.blockings:
        others = among(rule.other_door, rule.other_visits)
        for one in among(rule.door, rule.visits):
            for other in others:
                if one.start < other.end + rule.buffer and other.start < one.end + rule.buffer:
                    yield Violation(
                        "blocking",
                        (one.visit.id, other.visit.id),
                        f"{one.visit.id} at {rule.door} and {other.visit.id} at "
                        f"{rule.other_door} block each other",
                    )


def _out_of_order(problem: Problem, stays: dict[str, _Stay]) -> Iterator[Violation]:
    for rule in problem.precedences:
        if rule.before not in stays or rule.after not in stays:
            continue
        before, after = stays[rule.before], stays[rule.after]
        ready = before.end + rule.lag
        if rule.travel is not None:
            doors = problem.door_index(before.door.id), problem.door_index(after.door.id)
            ready += int(problem.travel_times[rule.travel][doors])
        if after.start < ready:
            yield Violation(
                "precedence",
                (rule.before, rule.after),
                f"{rule.after} starts at {problem.time_text(after.start)}, but must wait for "
                f"{rule.before} until {problem.time_text(ready)}",
            )
