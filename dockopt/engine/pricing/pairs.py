"""Timed pairs. Each pair's current cost is kept, so a change takes one evaluation."""

from dockopt.engine.native.jit import inlined, kernel
from dockopt.engine.pricing.curves import curve_at
from dockopt.engine.state import State
from dockopt.engine.tables.timed import (
    END_TO_END,
    END_TO_START,
    NO_MATRIX,
    OVERLAP,
    START_TO_END,
    TimedPairs,
)


@kernel
def pair_change(state: State, keep: bool) -> float:
    """The change over all pairs with a visit that changes door or start; `keep` records it."""
    pairs, trial = state.tables.timed.pairs, state.trial
    total = 0.0
    for index in range(trial.touched_count):
        visit = trial.touched[index]
        if not changes(state, visit):
            continue
        for entry in range(pairs.first[visit], pairs.first[visit + 1]):
            pair = pairs.listed[entry]
            other = pairs.source[pair] + pairs.target[pair] - visit
            if trial.is_touched[other] and other < visit and changes(state, other):
                continue  # It is counted from the other end.
            cost = trial_cost(state, pairs, pair)
            change = cost - state.pair_cost[pair]
            total += change
            if keep:
                state.pair_cost[pair] = cost
                state.exposure[visit] += change
                state.exposure[other] += change
    return total


@inlined
def changes(state: State, visit: int) -> bool:
    old, new = state.stays, state.trial.stays
    return bool(old.door[visit] != new.door[visit] or old.start[visit] != new.start[visit])


@inlined
def trial_cost(state: State, pairs: TimedPairs, pair: int) -> float:
    stays = state.trial.stays
    source, target, layer = pairs.source[pair], pairs.target[pair], pairs.layer[pair]
    from_door, to_door = stays.door[source], stays.door[target]
    if max(from_door, to_door) == state.tables.doors.count:
        return 0.0
    time, amount = float(_measure(state, pairs.measure[layer], source, target)), pairs.amount[pair]
    if pairs.lag_matrix[layer] != NO_MATRIX:
        time -= pairs.matrices[pairs.lag_matrix[layer], from_door, to_door]
    if pairs.scale_matrix[layer] != NO_MATRIX:
        amount *= pairs.matrices[pairs.scale_matrix[layer], from_door, to_door]
    return float(amount * curve_at(pairs.curves, layer, time))


@inlined
def _measure(state: State, measure: int, source: int, target: int) -> int:
    start, duration = state.trial.stays.start, state.trial.stays.length
    source_end, target_end = start[source] + duration[source], start[target] + duration[target]
    if measure == OVERLAP:
        return int(min(source_end, target_end) - max(start[source], start[target]))
    since = source_end if measure in (END_TO_START, END_TO_END) else start[source]
    until = target_end if measure in (START_TO_END, END_TO_END) else start[target]
    return int(until - since)
