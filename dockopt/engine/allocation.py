"""Laying out one worker's state, and putting it back to the plan that assigns nothing."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from dockopt.engine.blueprint import Blueprint
from dockopt.engine.board import Board
from dockopt.engine.native.struct import padded
from dockopt.engine.native.vectors import whole_vectors
from dockopt.engine.proposal import empty_proposal
from dockopt.engine.state import (
    Best,
    Mix,
    Queues,
    Screen,
    Splices,
    Stages,
    State,
    Stays,
    Totals,
    Trial,
)
from dockopt.engine.tables import Tables


def allocate(blueprint: Blueprint, mix: Mix, random_state: int, callback: int) -> State:
    tables = blueprint.tables
    visits, doors = tables.visits.count, tables.doors.count + 1
    stays = _stays(tables)
    queues = Queues(
        visit=np.zeros((doors, visits), np.int32),  # Pages that no queue reaches cost no memory.
        count=padded(doors, np.int32),
        position=padded(visits, np.int32),
        last_start=padded(visits, np.int64),
        time_cost=padded(doors, np.float64),
        overrun=padded(doors, np.int64),
    )
    tabled, pricers = visits if tables.flows.tabled else 0, len(blueprint.pricers)
    varied = tables.visits.by_door or blueprint.keeps_starts
    is_local = blueprint.prices_are_local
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
        board=_board(blueprint, stays, queues),
        proposal=empty_proposal(visits, random_state),
        trial=_trial(tables),
        best=Best(door=padded(visits, np.int32), start=padded(visits, np.int64)),
        mix=mix,
        stages=Stages(
            entangled=padded(doors, np.bool_),
            pricer=padded(pricers, np.int64),
            pricer_data=padded(pricers, np.int64),
            untimed=sum(not stage.timed for stage in blueprint.pricers),
        ),
        callback=callback,
        has_custom=bool(blueprint.custom),
        holding=blueprint.holding,
        varied=varied,
        irregular=varied or tables.doors.denies_starts,
        screen=Screen(is_sure=is_local and blueprint.timer is None, is_sure_if_untied=is_local),
    )


def reset(state: State) -> None:
    """Leave every visit without a door."""
    visits, no_door, queues = state.tables.visits, state.tables.doors.count, state.queues
    for stays in (state.stays, state.trial.stays):
        stays.door[:] = no_door
        stays.start[:] = visits.earliest_start
        stays.overrun[:] = stays.time_cost[:] = 0
        stays.hold[:] = state.board._aims.wish
        if visits.by_door:
            stays.length[:] = visits.duration
    queues.count[:] = queues.time_cost[:] = queues.overrun[:] = 0
    queues.visit[no_door] = queues.position[:] = np.arange(visits.count)
    queues.last_start[:] = visits.latest_start
    queues.count[no_door] = visits.count
    state.flow_cost[:] = state.pair_cost[:] = state.exposure[:] = 0
    state.urgency[:] = visits.required
    totals = state.totals
    totals.cost = totals.custom_cost = totals.overrun = totals.breach = totals.custom_breach = 0
    totals.unassigned_cost = visits.unassigned_cost.sum()
    totals.missing = int(visits.required.sum())


def _several(length: int, dtype: Any, *names: str) -> dict[str, NDArray[Any]]:
    return {name: padded(length, dtype) for name in names}


def _stays(tables: Tables) -> Stays:
    visits = tables.visits
    return Stays(
        door=padded(visits.count, np.int32),
        **_several(visits.count, np.int64, "start", "overrun", "hold"),
        time_cost=padded(visits.count, np.float64),
        length=padded(visits.count, np.int64) if visits.by_door else visits.duration,
    )


def _trial(tables: Tables) -> Trial:
    visits, doors = tables.visits.count, tables.doors.count + 1
    return Trial(
        stays=_stays(tables),
        change=Totals(),
        splices=Splices(
            door=padded(doors + 1, np.int32),
            involved=padded(doors, np.bool_),
            begin=padded(doors, np.int32),
            end=padded(doors, np.int32),
            first_touched=padded(doors, np.int32),
            last_touched=padded(doors, np.int32),
        ),
        moved=padded(visits, np.bool_),
        is_touched=padded(visits, np.bool_),
        touched=padded(visits, np.int32),
        arrivals=padded(visits + 1, np.int32),
        net_amount=padded(visits, np.float64),
        step=padded(whole_vectors(doors), np.float64),
    )


def _board(blueprint: Blueprint, stays: Stays, queues: Queues) -> Board:
    tables = blueprint.tables
    visits, doors = tables.visits, tables.doors
    return Board(
        visit_count=visits.count,
        door_count=doors.count,
        no_door=doors.count,
        buffer=doors.buffer,
        earliest_start=visits.earliest_start,
        latest_start=visits.latest_start,
        duration=stays.length,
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
        hold=stays.hold,
        _aims=blueprint.aims,
        _visits=visits,
        _doors=doors,
        _kind=visits.kind,
        _allowed=visits.allowed,
        _choices=visits.choices,
        _choice_count=visits.choice_count,
        _first_partner=tables.flows.first,
        _partner=tables.flows.partner,
        _placement=visits.placement,
        _cheapest=visits.cheapest,
    )
