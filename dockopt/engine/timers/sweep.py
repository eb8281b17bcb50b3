"""Timing where visits share resources: one list of all visits, each as early as those before allow.

The list is in order of start, and a moved visit joins it at its `at`. A trial sweeps it from the
first change until it has passed all that any change can reach. A visit whose turn comes before
that of one it must follow waits for that one; if they wait for each other, the trial is refused.
"""

import numpy as np

from dockopt.engine.native.jit import entry, inlined
from dockopt.engine.native.struct import Indices, Ints, Struct, padded
from dockopt.engine.screening import is_hopeless
from dockopt.engine.sequencing import touch
from dockopt.engine.state import STRICT, State
from dockopt.engine.tables.resources import LONG_AGO, NEVER, Demands
from dockopt.engine.tables.visits import NOBODY
from dockopt.engine.timers.links import (
    Links,
    first_blocker,
    is_blocker,
    lag_of,
    no_links,
    splice_and_link,
)
from dockopt.engine.timers.profiles import Profiles, empty_profiles, first_fit, take
from dockopt.engine.timing import door_ready, end_of, latest_on_trial, price_stay, start_visit


class Sweep(Struct):
    links: Links
    profiles: Profiles
    line: Indices  # The visits with a door, in order of start.
    length: int = 0
    moved: Indices  # The proposal's edits, by `at`.
    deferred: Indices
    waiting: int = 0
    stamp: Ints  # By visit: that of the last trial that timed it.
    since: int = 0  # The visits that start before this keep their starts,
    floor: int = 0  # and none comes to start before this.
    horizon: int = 0  # The sweep must reach the visits that start by this time.


def new_sweep(demands: Demands, state: State) -> Sweep:
    count = state.tables.visits.count
    state.stages.entangled[:] = True
    return Sweep(
        links=no_links(count),
        profiles=empty_profiles(demands),
        line=padded(count, np.int32),
        moved=padded(count + 1, np.int32),
        deferred=padded(count, np.int32),
        stamp=padded(count, np.int64),
    )


@entry
def time_by_sweep(state: State, sweep: Sweep, committing: bool) -> None:
    if committing:
        sweep.links.count = 0
        _sort_line(state, sweep)
        return
    sweep.profiles.stamp += 1
    sweep.waiting = 0
    splice_and_link(state, sweep.links)
    _set_limits(state, sweep)
    state.trial.fits = _sweep(state, sweep, _take_for_earlier(state, sweep))


@inlined
def _set_limits(state: State, sweep: Sweep) -> None:
    proposal, trial, old, no_door = (
        state.proposal,
        state.trial,
        state.stays,
        state.tables.doors.count,
    )
    after, demands = state.tables.ties.after, sweep.profiles.demands
    sweep.since, sweep.horizon, floor = NEVER, LONG_AGO, NEVER
    for index in range(trial.touched_count):
        if old.door[trial.touched[index]] != no_door:
            _include(sweep, old.start[trial.touched[index]])
    for edit in range(proposal._count):
        visit, at, slot = proposal._visit[edit], proposal._at[edit], edit
        while slot > 0 and proposal._at[sweep.moved[slot - 1]] > at:
            sweep.moved[slot] = sweep.moved[slot - 1]
            slot -= 1
        sweep.moved[slot] = edit
        if proposal._door[edit] != no_door:
            sweep.since = min(sweep.since, at)
            floor = min(floor, state.tables.visits.earliest_start[visit])
        for arc in range(after.first[visit], after.first[visit + 1]):
            if old.door[after.other[arc]] != no_door:
                _include(sweep, old.start[after.other[arc]])
    sweep.floor = min(floor, sweep.since - min(demands.reach, demands.slack))


@inlined
def _include(sweep: Sweep, start: int) -> None:
    sweep.since, sweep.horizon = min(sweep.since, start), max(sweep.horizon, start)


@inlined
def _take_for_earlier(state: State, sweep: Sweep) -> int:
    """Fill the profiles for the visits that keep their starts. Returns where the others begin."""
    stays, demands = state.stays, sweep.profiles.demands
    position, oldest = 0, sweep.floor - demands.lead
    while position < sweep.length and stays.start[sweep.line[position]] < sweep.since:
        visit = sweep.line[position]
        if stays.start[visit] + demands.own_reach[visit] > oldest:
            take(sweep.profiles, demands.run[visit, stays.door[visit]], stays.start[visit])
        position += 1
    return position


@inlined
def _sweep(state: State, sweep: Sweep, position: int) -> bool:
    proposal, trial, sent = state.proposal, state.trial, 0
    doors = trial.change.cost
    while True:
        while position < sweep.length and trial.moved[sweep.line[position]]:
            position += 1
        due = state.stays.start[sweep.line[position]] if position < sweep.length else NEVER
        if sent < proposal._count and proposal._at[sweep.moved[sent]] <= due:
            visit, sent = proposal._visit[sweep.moved[sent]], sent + 1
        elif due == NEVER or (
            due > sweep.horizon and sent == proposal._count and not sweep.waiting
        ):
            return sweep.waiting == 0
        else:
            visit, position = sweep.line[position], position + 1
        if not _serve(state, sweep, visit) or is_hopeless(state.screen, trial.change.cost - doors):
            return False


@inlined
def _serve(state: State, sweep: Sweep, visit: int) -> bool:
    """Time the visit and all that it releases, or defer it. False at a forbidden overrun."""
    sweep.deferred[sweep.waiting] = visit
    sweep.waiting += 1
    index = sweep.waiting - 1
    while index < sweep.waiting:
        visit = sweep.deferred[index]
        ready = _ready(state, sweep, visit)
        if ready == NEVER:
            index += 1
            continue
        sweep.waiting -= 1
        for later in range(index, sweep.waiting):
            sweep.deferred[later] = sweep.deferred[later + 1]
        _start(state, sweep, visit, ready)
        if state.trial.change.overrun > 0 and state.overrun_price == STRICT:
            return False
        index = 0
    return True


@inlined
def _is_timed(state: State, sweep: Sweep, visit: int) -> bool:
    if sweep.stamp[visit] == sweep.profiles.stamp:
        return True
    return bool(state.stays.start[visit] < sweep.since and not state.trial.moved[visit])


@inlined
def _ready(state: State, sweep: Sweep, visit: int) -> int:
    """When those that the visit must follow let it start; NEVER if one of them is not timed yet."""
    ties, stays, no_door = state.tables.ties, state.trial.stays, state.tables.doors.count
    door, previous = stays.door[visit], sweep.links.previous[visit]
    if previous != NOBODY and not _is_timed(state, sweep, previous):
        return NEVER
    ready = door_ready(state, visit, previous)
    for arc in range(ties.before.first[visit], ties.before.first[visit + 1]):
        leader = ties.before.other[arc]
        if door != no_door and stays.door[leader] != no_door:
            if not _is_timed(state, sweep, leader):
                return NEVER
            ready = max(
                ready,
                end_of(stays, leader) + lag_of(ties, ties.before, arc, stays.door[leader], door),
            )
    return ready


@inlined
def _start(state: State, sweep: Sweep, visit: int, ready: int) -> None:
    trial, stays, old, profiles = state.trial, state.trial.stays, state.stays, sweep.profiles
    run = profiles.demands.run[visit, stays.door[visit]]
    if stays.door[visit] != state.tables.doors.count:
        ready = max(ready, sweep.floor)
    while True:
        start_visit(state, visit, ready)
        ready = stays.start[visit] + stays.overrun[visit]
        free = _clear_of_blockers(state, sweep, visit, first_fit(profiles, run, ready))
        if free == ready:
            break
        if free >= NEVER:  # It can only be served before the capacity falls for good.
            start_visit(
                state, visit, max(ready, latest_on_trial(state, visit)) + profiles.demands.reach
            )
            break
        ready = free
    take(profiles, run, stays.start[visit])
    sweep.stamp[visit] = profiles.stamp
    shifted = stays.start[visit] != old.start[visit] or stays.overrun[visit] != old.overrun[visit]
    if shifted or trial.is_touched[visit]:
        touch(trial, visit)
        price_stay(state, visit, sweep.links.previous[visit])
    if shifted or trial.moved[visit]:
        _extend_horizon(state, sweep, visit)


@inlined
def _clear_of_blockers(state: State, sweep: Sweep, visit: int, start: int) -> int:
    stays, blocks = state.trial.stays, state.tables.ties.blocks
    for block in range(blocks.first[stays.door[visit]], blocks.first[stays.door[visit] + 1]):
        other, buffer = first_blocker(state, visit, block), blocks.buffer[block]
        while other != NOBODY:
            meets = stays.start[other] < start + stays.length[visit] + buffer
            if meets and is_blocker(state, block, other) and _is_timed(state, sweep, other):
                start = max(start, end_of(stays, other) + buffer)
            other = sweep.links.next[other]
    return start


@inlined
def _extend_horizon(state: State, sweep: Sweep, visit: int) -> None:
    """Over all that the visit could now be in the way of, or could have been."""
    old, after, demands = state.stays, state.tables.ties.after, sweep.profiles.demands
    later = max(old.start[visit], state.trial.stays.start[visit])
    reach = min(demands.reach, demands.own_reach[visit] + demands.slack)
    sweep.horizon = max(sweep.horizon, later + reach + demands.lead)
    behind = sweep.links.next[visit]
    if behind != NOBODY:
        touch(state.trial, behind)  # Its idle gap has changed.
        sweep.horizon = max(sweep.horizon, old.start[behind])
    for arc in range(after.first[visit], after.first[visit + 1]):
        sweep.horizon = max(sweep.horizon, old.start[after.other[arc]])


@inlined
def _sort_line(state: State, sweep: Sweep) -> None:
    """By insertion, since it is nearly in order. A moved visit goes ahead of its equals."""
    line, start, kept = sweep.line, state.stays.start, 0
    for position in range(sweep.length + state.proposal._count):
        is_sent = position >= sweep.length
        visit = state.proposal._visit[position - sweep.length] if is_sent else line[position]
        if (
            state.trial.moved[visit] != is_sent
            or state.stays.door[visit] == state.tables.doors.count
        ):
            continue
        slot = kept
        while slot > 0 and start[line[slot - 1]] + is_sent > start[visit]:
            line[slot] = line[slot - 1]
            slot -= 1
        line[slot], kept = visit, kept + 1
    sweep.length = kept
