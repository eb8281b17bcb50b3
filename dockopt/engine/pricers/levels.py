"""One item for each bucket that visits add to, or for each moment in which they use something."""

from collections.abc import Callable, Sequence

import numpy as np

from dockopt.engine.native.jit import entry, inlined
from dockopt.engine.native.struct import FloatGrid, Floats, Indices, Ints, Struct, padded
from dockopt.engine.pricers.ledger import (
    Ledger,
    cell,
    close_ledger,
    commit_ledger,
    curves_by_owner,
    enter,
    new_ledger,
    open_ledger,
)
from dockopt.engine.pricing.curves import curve_at
from dockopt.engine.pricing.pairs import changes
from dockopt.engine.stage import Stage
from dockopt.engine.state import State, Stays
from dockopt.engine.tables import Tables
from dockopt.engine.tables.grouping import group
from dockopt.engine.tables.resources import LONG_AGO, NEVER
from dockopt.engine.tables.timed import Curves
from dockopt.model.curve import Curve
from dockopt.model.errors import InputError
from dockopt.model.objective import Charge
from dockopt.model.profile import step_at
from dockopt.model.terms import DoorUse, Load, Usage
from dockopt.model.terms.term import curves_for, largest_size

MAX_MOMENTS = 2_000_000


class Levels(Struct):
    ledger: Ledger
    level: Floats
    pending: Floats  # The level on trial, of the items that the ledger lists.
    curves: Curves
    layer: Indices


class Buckets(Struct):
    levels: Levels
    bucket: FloatGrid
    amount: FloatGrid


class Moments(Struct):
    """Item k is the unit of time from `origin` + k."""

    levels: Levels
    origin: int
    source: Ints
    target: Ints
    amount: Floats
    scales: Floats
    since_end: bool
    until_end: bool
    since_offset: int
    until_offset: int
    first: Ints  # Each visit's pairs.
    listed: Ints


def load_stage(charge: Charge, term: Load | DoorUse, tables: Tables) -> Stage:
    if isinstance(term, DoorUse):
        steps = [Curve([(0, 0), (1, cost)]) for cost in term.costs.tolist()]
        term = Load(np.arange(len(steps))[None, :], 1, steps)
    levels = _levels(charge, term.curves, np.zeros(term.count))
    return Stage(
        price_buckets,
        Buckets,
        lambda state: Buckets(levels=levels(state), bucket=term.buckets, amount=term.amounts),
        timed=False,
    )


def usage_stage(charge: Charge, term: Usage, tables: Tables) -> Stage:
    visits, pairs = tables.visits, term.pairs
    origin = int(visits.earliest_start.min(initial=NEVER)) + min(term.offsets)
    count = max(int(visits.latest_end.max(initial=LONG_AGO)) + max(term.offsets) - origin, 0)
    if count > MAX_MOMENTS:
        raise InputError(
            f"{charge.author}: its Usage term spans {count:,} units of time, more than the limit "
            f"of {MAX_MOMENTS:,}; use a larger unit, or split the problem"
        )
    levels = _levels(charge, term.curve, -step_at(0, term.allowance, origin + np.arange(count)))
    first, order = group(np.concatenate([pairs.source, pairs.target]), visits.count)
    since, until = (edge == "end" for edge in term.measure.split("_to_"))

    def begin(state: State) -> Moments:
        return Moments(
            levels=levels(state),
            origin=origin,
            source=pairs.source,
            target=pairs.target,
            amount=pairs.amount,
            scales=np.ones(tables.doors.count) if term.scales is None else term.scales,
            since_end=since,
            until_end=until,
            since_offset=term.offsets[0],
            until_offset=term.offsets[1],
            first=first,
            listed=order.astype(np.int64),
        )

    return Stage(price_moments, Moments, begin)


def _levels(
    charge: Charge, curves: Curve | Sequence[Curve | None], empty: Floats
) -> Callable[[State], Levels]:
    table, layer = curves_by_owner(curves, len(empty))
    items = curves_for(curves, np.arange(len(empty)), empty)

    def begin(state: State) -> Levels:
        ledger = new_ledger(state, charge, items, largest_size(table.cost))
        pending = padded(len(empty), np.float64)
        return Levels(ledger=ledger, level=empty.copy(), pending=pending, curves=table, layer=layer)

    return begin


@entry
def price_buckets(state: State, buckets: Buckets, committing: bool) -> None:
    if committing:
        _commit(buckets.levels)
        return
    open_ledger(buckets.levels.ledger)
    proposal = state.proposal
    for edit in range(proposal._count):
        visit = proposal._visit[edit]
        _add_at(state, buckets, visit, state.stays.door[visit], -1.0)
        _add_at(state, buckets, visit, proposal._door[edit], 1.0)
    _close(state, buckets.levels)


@inlined
def _add_at(state: State, buckets: Buckets, visit: int, door: int, sign: float) -> None:
    bucket = -1 if door == state.tables.doors.count else int(cell(buckets.bucket, visit, door))
    if bucket >= 0:
        _add(buckets.levels, bucket, bucket + 1, sign * cell(buckets.amount, visit, door))


@entry
def price_moments(state: State, moments: Moments, committing: bool) -> None:
    if committing:
        _commit(moments.levels)
        return
    open_ledger(moments.levels.ledger)
    count = len(moments.amount)
    for index in range(state.trial.touched_count):
        visit = state.trial.touched[index]
        for listing in range(
            moments.first[visit], moments.first[visit + 1] * changes(state, visit)
        ):
            pair = moments.listed[listing]
            if pair < count:
                _shift(state, moments, pair)
            elif not changes(state, moments.source[pair - count]):  # Or it counts from there.
                _shift(state, moments, pair - count)
    _close(state, moments.levels)


@inlined
def _shift(state: State, moments: Moments, pair: int) -> None:
    """Where the old span and the new one overlap, only the difference in amount counts."""
    was_from, was_until, was = _span(state, moments, state.stays, pair)
    since, until, amount = _span(state, moments, state.trial.stays, pair)
    levels, both_from, both_until = moments.levels, max(was_from, since), min(was_until, until)
    if amount != was or both_from >= both_until:
        _add(levels, was_from, was_until, -was)
        _add(levels, since, until, amount)
    else:
        _add(levels, min(was_from, since), both_from, amount if since < was_from else -amount)
        _add(levels, both_until, max(was_until, until), amount if until > was_until else -amount)


@inlined
def _span(state: State, moments: Moments, stays: Stays, pair: int) -> tuple[int, int, float]:
    source, target = moments.source[pair], moments.target[pair]
    if max(stays.door[source], stays.door[target]) == state.tables.doors.count:
        return 0, 0, 0.0
    since = stays.start[source] + moments.since_end * stays.length[source] + moments.since_offset
    until = stays.start[target] + moments.until_end * stays.length[target] + moments.until_offset
    amount = moments.amount[pair] * moments.scales[stays.door[source]]
    return since - moments.origin, until - moments.origin, amount


@inlined
def _add(levels: Levels, first: int, last: int, amount: float) -> None:
    for item in range(first, last):
        level = levels.level[item] if enter(levels.ledger, item) else levels.pending[item]
        levels.pending[item] = level + amount


@inlined
def _close(state: State, levels: Levels) -> None:
    ledger = levels.ledger
    for index in range(ledger.count):
        item = ledger.changed[index]
        ledger.new[item] = curve_at(levels.curves, levels.layer[item], levels.pending[item])
    close_ledger(state, ledger)


@inlined
def _commit(levels: Levels) -> None:
    for index in range(levels.ledger.count):
        item = levels.ledger.changed[index]
        levels.level[item] = levels.pending[item]
    commit_ledger(levels.ledger)
