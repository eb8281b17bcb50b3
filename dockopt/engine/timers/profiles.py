"""What is left of each resource over time, as one trial takes from it."""

import numpy as np

from dockopt.engine.native.jit import inlined, kernel
from dockopt.engine.native.struct import Floats, Ints, Struct, padded
from dockopt.engine.tables.resources import NEVER, Demands
from dockopt.model.limits import ROUNDING


class Profiles(Struct):
    """`free[k]` holds from `time[k]` to `time[k + 1]`. A resource is laid out when first asked."""

    demands: Demands
    time: Ints
    free: Floats
    last: Ints  # By resource: the index of its closing time, NEVER.
    laid: Ints  # By resource: the `stamp` of the trial that laid it out.
    stamp: int = 0


def empty_profiles(demands: Demands) -> Profiles:
    size, count = int(demands.room[-1]), len(demands.room) - 1
    return Profiles(
        demands=demands,
        time=padded(size, np.int64),
        free=padded(size, np.float64),
        last=padded(count, np.int64),
        laid=padded(count, np.int64),
    )


@inlined
def first_fit(profiles: Profiles, run: int, start: int) -> int:
    """No start from this one to the one returned has room for all the pieces. It may be NEVER."""
    demands, time = profiles.demands, profiles.time
    for piece in range(demands.first[run], demands.first[run + 1]):
        begin, end, need = (
            demands.begin[piece],
            demands.end[piece],
            demands.amount[piece] - ROUNDING,
        )
        step = _step_at(profiles, demands.resource[piece], start + begin)
        while time[step] < start + end:
            if profiles.free[step] < need:
                if time[step + 1] == NEVER:
                    return NEVER
                start = time[step + 1] - begin
            step += 1
    return start


@inlined
def take(profiles: Profiles, run: int, start: int) -> None:
    demands = profiles.demands
    for piece in range(demands.first[run], demands.first[run + 1]):
        first = _cut(profiles, demands.resource[piece], start + demands.begin[piece])
        for step in range(
            first, _cut(profiles, demands.resource[piece], start + demands.end[piece])
        ):
            profiles.free[step] -= demands.amount[piece]


@inlined
def _step_at(profiles: Profiles, resource: int, moment: int) -> int:
    if profiles.laid[resource] != profiles.stamp:
        _lay_out(profiles, resource)
    step: int = profiles.demands.room[resource]
    length = profiles.last[resource] - step
    while length > 1:  # A bisection without branches.
        half = length // 2
        step += half * (profiles.time[step + half] <= moment)
        length -= half
    return step


@inlined
def _cut(profiles: Profiles, resource: int, moment: int) -> int:
    """The step that begins at this moment, made if need be."""
    step, time, free = _step_at(profiles, resource, moment), profiles.time, profiles.free
    if time[step] == moment:
        return step
    for later in range(profiles.last[resource], step - 1, -1):
        time[later + 1], free[later + 1] = time[later], free[later]
    time[step + 1] = moment
    profiles.last[resource] += 1
    return step + 1


@kernel
def _lay_out(profiles: Profiles, resource: int) -> None:
    demands, slot = profiles.demands, profiles.demands.room[resource]
    for step in range(demands.first_step[resource], demands.first_step[resource + 1]):
        profiles.time[slot], profiles.free[slot] = demands.since[step], demands.capacity[step]
        slot += 1
    profiles.time[slot], profiles.last[resource], profiles.laid[resource] = (
        NEVER,
        slot,
        profiles.stamp,
    )
