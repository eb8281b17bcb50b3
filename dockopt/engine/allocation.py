"""Laying out one worker's state, and putting it back to the plan that assigns nothing."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from dockopt.engine.board import Board
from dockopt.engine.native.struct import padded
from dockopt.engine.native.vectors import whole_vectors
from dockopt.engine.proposal import empty_proposal
from dockopt.engine.state import Best, Mix, Queues, Splices, State, Stays, Totals, Trial, Worklist
from dockopt.engine.tables import Tables
from dockopt.engine.tables.visits import NOBODY


def allocate(tables: Tables, mix: Mix, random_state: int, callback: int, has_custom: bool) -> State:
    visits, doors = tables.visits.count, tables.doors.count + 1
    stays = _stays(visits)
    queues = Queues(
        visit=np.zeros((doors, visits), np.int32),  # Pages that no queue reaches cost no memory.
        count=padded(doors, np.int32),
        position=padded(visits, np.int32),
        last_start=padded(visits, np.int64),
        time_cost=padded(doors, np.float64),
        overrun=padded(doors, np.int64),
    )
    tabled = visits if tables.flows.tabled else 0
    spreads = tables.ties.present or has_custom
    return State(
        tables=tables,
        stays=stays,
        queues=queues,
        totals=Totals(),
        flow_cost=padded(tabled * whole_vectors(doors), np.float64).reshape(
            -1, whole_vectors(doors)
        ),
        pair_cost=padded(tables.timed.pairs.count, np.float64),
        urgency=padded(visits, np.int64),
        exposure=padded(visits, np.float64),
        board=_board(tables, stays, queues),
        proposal=empty_proposal(visits, random_state),
        trial=_trial(visits, doors),
        best=Best(door=padded(visits, np.int32), start=padded(visits, np.int64)),
        mix=mix,
        callback=callback,
        has_custom=has_custom,
        can_screen=not spreads and tables.timed.never_negative and tables.doors.use_cost.min() >= 0,
    )


def reset(state: State) -> None:
    """Leave every visit without a door."""
    visits, no_door, queues = state.tables.visits, state.tables.doors.count, state.queues
    for stays in (state.stays, state.trial.stays):
        stays.door[:] = no_door
        stays.start[:] = stays.ready[:] = stays.order[:] = visits.earliest_start
        stays.overrun[:] = stays.time_cost[:] = 0
        stays.previous[:] = stays.next[:] = NOBODY
    state.trial.worklist.rank[:] = visits.earliest_start
    queues.count[:] = queues.time_cost[:] = queues.overrun[:] = 0
    queues.visit[no_door] = queues.position[:] = np.arange(visits.count)
    queues.last_start[:] = visits.latest_start
    queues.count[no_door] = visits.count
    state.flow_cost[:] = state.pair_cost[:] = state.exposure[:] = 0
    state.urgency[:] = visits.required
    totals = state.totals
    totals.cost = totals.custom_cost = totals.overrun = 0
    totals.unassigned_cost = visits.unassigned_cost.sum()
    totals.missing = int(visits.required.sum())


def _several(length: int, dtype: Any, *names: str) -> dict[str, NDArray[Any]]:
    return {name: padded(length, dtype) for name in names}


def _stays(count: int) -> Stays:
    return Stays(
        **_several(count, np.int32, "door", "previous", "next"),
        **_several(count, np.int64, "start", "overrun", "ready", "order"),
        time_cost=padded(count, np.float64),
    )


def _trial(visits: int, doors: int) -> Trial:
    return Trial(
        stays=_stays(visits),
        change=Totals(),
        splices=Splices(
            door=padded(doors + 1, np.int32),
            involved=padded(doors, np.bool_),
            begin=padded(doors, np.int32),
            end=padded(doors, np.int32),
            first_touched=padded(doors, np.int32),
            last_touched=padded(doors, np.int32),
        ),
        worklist=Worklist(
            visit=padded(visits, np.int32),
            rank=padded(visits, np.int64),
            waiting=padded(visits, np.bool_),
            turns=padded(visits, np.int32),
        ),
        moved=padded(visits, np.bool_),
        is_touched=padded(visits, np.bool_),
        touched=padded(visits, np.int32),
        arrivals=padded(visits + 1, np.int32),
        net_amount=padded(visits, np.float64),
        step=padded(whole_vectors(doors), np.float64),
    )


def _board(tables: Tables, stays: Stays, queues: Queues) -> Board:
    visits, doors = tables.visits, tables.doors
    return Board(
        visit_count=visits.count,
        door_count=doors.count,
        no_door=doors.count,
        buffer=doors.buffer,
        earliest_start=visits.earliest_start,
        latest_start=visits.latest_start,
        duration=visits.duration,
        required=visits.required,
        continues=visits.continues,
        door=stays.door,
        start=stays.start,
        last_start=queues.last_start,
        position=queues.position,
        unlimited=doors.unlimited,
        count=queues.count,
        queue=queues.visit,
        nearby=doors.nearby,
        _kind=visits.kind,
        _allowed=visits.allowed,
        _choices=visits.choices,
        _choice_count=visits.choice_count,
        _first_partner=tables.flows.first,
        _partner=tables.flows.partner,
        _placement=visits.placement,
        _cheapest=visits.cheapest,
    )
