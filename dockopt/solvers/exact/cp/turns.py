"""A door serves one visit at a time, with a gap between neighbours."""

from bisect import bisect_left
from collections import defaultdict
from functools import cache, partial
from itertools import combinations

from ortools.sat.python.cp_model import IntervalVar, IntVar

from dockopt.solvers.exact.cp.decisions import Decision
from dockopt.solvers.exact.cp.overlaps import one_at_a_time
from dockopt.solvers.exact.cp.parts import Parts
from dockopt.solvers.exact.cp.sequence import doors_by_gap


def add_turns(parts: Parts) -> None:
    spacing = parts.spacing
    if spacing.form == "sets":
        for door in spacing.ordinary:
            _fixed_turns(parts, door)
            parts.poll()
        return
    _intervals(parts)
    if spacing.form == "pairs":
        for one, other in combinations(parts.stays, 2):
            if (
                max(one.first, other.first)
                < min(one.latest_end, other.latest_end) + spacing.longest
            ):
                _keep_apart(parts, one, other)
    elif spacing.form == "sequence":
        parts.sequences()


def _fixed_turns(parts: Parts, door: int) -> None:
    spacing = parts.spacing
    queue = sorted((stay for stay in parts.stays if door in stay.at), key=lambda stay: stay.first)
    starts, after = [stay.first for stay in queue], spacing.after[spacing.group[door]].tolist()
    spans = []
    for ahead in queue:
        length = ahead.lengths[door]
        held = length + (0 if spacing.followers[ahead.index] else after[ahead.index])
        spans.append(ahead.span(ahead.at[door], 0, held))
        # One who comes too soon after it, but beyond that span, needs a third between them.
        end = ahead.first + length
        soon = queue[
            bisect_left(starts, ahead.first + held) : bisect_left(starts, end + spacing.longest)
        ]
        for behind in soon:
            if behind.first < end + spacing.gap(ahead.index, behind.index, door):
                between = [s.at[door] for s in soon if s.first + s.lengths[door] <= behind.first]
                parts.model.add_bool_or([~ahead.at[door], ~behind.at[door], *between])
    one_at_a_time(parts.model, spans)


def _intervals(parts: Parts) -> None:
    """Each visit holds its door for its length, and for the least gap that anybody needs."""
    model, spacing = parts.model, parts.spacing
    queues: dict[int, list[IntervalVar]] = defaultdict(list)
    anywhere = []
    for stay in parts.stays:
        after, followers = spacing.after[:, stay.index].tolist(), spacing.followers[stay.index]
        ordinary = [door for door in spacing.ordinary if door in stay.at]
        cut_short = cache(partial(_until_follower, parts, stay))
        for door in ordinary:
            length, gap, there = stay.lengths[door], after[spacing.group[door]], stay.at[door]
            queues[door].append(
                model.new_optional_interval_var(stay.start, *cut_short(length, gap), there, "")
                if followers
                else stay.span(there, 0, length + gap).interval(model)
            )
        if len(ordinary) == len(stay.at):
            held = stay.shortest + (0 if followers else min(after))
            anywhere.append(stay.span(stay.present, 0, held).interval(model))
        parts.poll()
    for queue in queues.values():
        model.add_no_overlap(queue)
    # This follows from the above, but shows at once that a peak has more visits than doors.
    model.add_cumulative(anywhere, [1] * len(anywhere), len(queues))


def _until_follower(parts: Parts, stay: Decision, length: int, gap: int) -> tuple[IntVar, IntVar]:
    """How long and until when a visit holds its door, if one that continues it may cut the gap."""
    model, algebra = parts.model, parts.algebra
    size = algebra.integer(length, length + gap)
    free = algebra.integer(stay.first, stay.first + stay.slack + length + gap)
    followers = [parts.stays[index] for index in parts.spacing.followers[stay.index]]
    straight_after = [algebra.flag() for _ in followers]
    for follower, is_next in zip(followers, straight_after, strict=True):
        model.add(follower.door == stay.door).only_enforce_if(is_next)
        model.add(follower.start == free).only_enforce_if(is_next)
    model.add(size == length + gap).only_enforce_if([~flag for flag in straight_after])
    return size, free


def _keep_apart(parts: Parts, one: Decision, other: Decision) -> None:
    """At one door, whichever of the two is ahead is so by their gap."""
    model = parts.model
    one_leads, other_leads = parts.algebra.flag(), parts.algebra.flag()
    model.add_at_most_one(one_leads, other_leads)
    for ahead, behind, leads in ((one, other, one_leads), (other, one, other_leads)):
        gaps = doors_by_gap(parts.spacing, ahead, behind)
        for gap, doors in gaps.items():
            there = gap == min(gaps) or ahead.among(doors)
            model.add(behind.start >= ahead.end + gap).only_enforce_if(leads, there)
    for door in parts.spacing.ordinary:
        if door in one.at and door in other.at:
            model.add_bool_or(~one.at[door], ~other.at[door], one_leads, other_leads)
