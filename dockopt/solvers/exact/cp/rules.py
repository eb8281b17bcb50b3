"""The hard rules between visits. Each function yields now and then, so that it can be stopped."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product

from ortools.sat.python.cp_model import CpModel, IntervalVar, IntVar, LinearExpr, LinearExprT

from dockopt.model.problem import Problem
from dockopt.model.ties import Blocking, Precedence
from dockopt.solvers.exact.cp.decisions import Decision


def add_rules(model: CpModel, problem: Problem, stays: Sequence[Decision]) -> Iterator[None]:
    yield from _one_at_a_time(model, problem, stays)
    for blocking in problem.blockings:
        yield from _blocking(model, problem, stays, blocking)
    for precedence in problem.precedences:
        _precedence(model, problem, stays, precedence)
        yield


def shares_one_queue(problem: Problem, rule: Blocking) -> bool:
    """Whether the visits at each of a blocking's doors keep its buffer among themselves anyway."""
    return rule.buffer == 0 or (
        rule.buffer <= problem.buffer and not any(visit.continues for visit in problem.visits)
    )


def _one_at_a_time(model: CpModel, problem: Problem, stays: Sequence[Decision]) -> Iterator[None]:
    followers = defaultdict(list)
    for visit, stay in zip(problem.visits, stays, strict=True):
        if visit.continues is not None and problem.buffer:
            followers[problem.visit_index(visit.continues)].append(stay)
    queues: dict[int, list[IntervalVar]] = defaultdict(list)
    anywhere = []
    for index, stay in enumerate(stays):
        span = _held(model, stay, problem.buffer, followers[index])
        ordinary = [door for door in stay.at if not problem.doors[door].unlimited]
        for door in ordinary:
            queues[door].append(model.new_optional_interval_var(*span, stay.at[door], ""))
        if len(ordinary) == len(stay.at):
            anywhere.append(model.new_optional_interval_var(*span, stay.present, ""))
        yield
    for queue in queues.values():
        model.add_no_overlap(queue)
    # This follows from the above, but shows at once that a peak has more visits than doors.
    model.add_cumulative(anywhere, [1] * len(anywhere), len(queues))


def _held(
    model: CpModel, stay: Decision, buffer: int, followers: Sequence[Decision]
) -> tuple[LinearExprT, LinearExprT, LinearExprT]:
    """From when, how long and until when a visit holds its door. A follower may cut the buffer."""
    if not followers:
        return stay.start, stay.duration + buffer, stay.end + buffer
    size = model.new_int_var(stay.duration, stay.duration + buffer, "")
    free = model.new_int_var(stay.first, stay.latest_end + buffer, "")
    straight_after = [model.new_bool_var("") for _ in followers]
    for follower, is_next in zip(followers, straight_after, strict=True):
        model.add(follower.door == stay.door).only_enforce_if(is_next)
        model.add(follower.start == free).only_enforce_if(is_next)
    model.add(size == stay.duration + buffer).only_enforce_if([~b for b in straight_after])
    return stay.start, size, free


def _blocking(
    model: CpModel, problem: Problem, stays: Sequence[Decision], rule: Blocking
) -> Iterator[None]:
    def side(door_id: str, visits: Sequence[str] | None) -> list[tuple[Decision, IntVar]]:
        door = problem.door_index(door_id)
        named = stays if visits is None else [stays[problem.visit_index(v)] for v in visits]
        return [*{id(s): (s, s.at[door]) for s in named if door in s.at}.values()]

    ones, others = side(rule.door, rule.visits), side(rule.other_door, rule.other_visits)
    if shares_one_queue(problem, rule):
        interval = model.new_optional_fixed_size_interval_var
        model.add_no_overlap(
            interval(stay.start, stay.duration + rule.buffer, there, "")
            for stay, there in ones + others
        )
        yield
        return
    for (one, here), (other, there) in product(ones, others):
        may_meet = max(one.first, other.first) < min(one.latest_end, other.latest_end) + rule.buffer
        if may_meet and one is not other:
            leads = model.new_bool_var("")
            model.add(one.end + rule.buffer <= other.start).only_enforce_if(here, there, leads)
            model.add(other.end + rule.buffer <= one.start).only_enforce_if(here, there, ~leads)
        yield


def _precedence(
    model: CpModel, problem: Problem, stays: Sequence[Decision], rule: Precedence
) -> None:
    before, after = (stays[problem.visit_index(visit)] for visit in (rule.before, rule.after))
    ready = before.end + rule.lag
    model.add(after.start >= ready).only_enforce_if(before.present, after.present)
    if rule.travel is None:
        return
    times, doors, chosen = problem.travel_times[rule.travel], [*after.at], [*after.at.values()]
    for door, there in before.at.items():
        travel = LinearExpr.weighted_sum(chosen, times[door, doors].tolist())
        model.add(after.start >= ready + travel).only_enforce_if(there, after.present)
