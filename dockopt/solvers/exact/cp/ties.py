"""The rules that tie doors together: blockings and precedences."""

from collections.abc import Sequence
from itertools import product

from ortools.sat.python.cp_model import LinearExpr

from dockopt.model.problem import Problem
from dockopt.model.ties import Blocking, Precedence
from dockopt.solvers.exact.cp.decisions import Decision
from dockopt.solvers.exact.cp.overlaps import one_at_a_time
from dockopt.solvers.exact.cp.parts import Parts


def shares_one_queue(problem: Problem, rule: Blocking) -> bool:
    """Whether the visits at each of a blocking's doors keep its buffer among themselves anyway."""
    return rule.buffer == 0 or (
        rule.buffer <= problem.gaps.least.min()
        and not any(visit.continues for visit in problem.visits)
    )


def add_blocking(parts: Parts, rule: Blocking) -> None:
    model = parts.model
    door, other_door = map(parts.problem.door_index, (rule.door, rule.other_door))
    ones, others = _side(parts, door, rule.visits), _side(parts, other_door, rule.other_visits)
    if shares_one_queue(parts.problem, rule):
        sides = (door, ones), (other_door, others)
        spans = [s.span(s.at[k], 0, s.lengths[k] + rule.buffer) for k, side in sides for s in side]
        one_at_a_time(model, spans)
        return
    for one, other in product(ones, others):
        may_meet = max(one.first, other.first) < min(one.latest_end, other.latest_end) + rule.buffer
        if may_meet and one is not other:
            leads, both = parts.algebra.flag(), (one.at[door], other.at[other_door])
            one_free = one.start + one.lengths[door] + rule.buffer
            other_free = other.start + other.lengths[other_door] + rule.buffer
            model.add(one_free <= other.start).only_enforce_if(*both, leads)
            model.add(other_free <= one.start).only_enforce_if(*both, ~leads)


def add_precedence(parts: Parts, rule: Precedence) -> None:
    model, before, after = parts.model, parts.stay(rule.before), parts.stay(rule.after)
    ready = before.end + rule.lag
    model.add(after.start >= ready).only_enforce_if(before.present, after.present)
    if rule.travel is None:
        return
    times, doors = parts.problem.travel_times[rule.travel], [*after.at]
    for door, there in before.at.items():
        travel = LinearExpr.weighted_sum([*after.at.values()], times[door, doors].tolist())
        model.add(after.start >= ready + travel).only_enforce_if(there, after.present)


def _side(parts: Parts, door: int, visits: Sequence[str] | None) -> list[Decision]:
    named = parts.stays if visits is None else map(parts.stay, dict.fromkeys(visits))
    return [stay for stay in named if door in stay.at]
