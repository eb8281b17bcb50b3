"""The inner loop of annealing."""

import numpy as np

from dockopt.engine.mixing import choose_move, propose, tally
from dockopt.engine.native.jit import entry, inlined
from dockopt.engine.native.struct import Struct
from dockopt.engine.random import random_bits
from dockopt.engine.requests import PRICED
from dockopt.engine.screening import learn
from dockopt.engine.state import MISSING_PRICE, STRICT, State
from dockopt.engine.trial import assess, commit, discard

BLOCK = 16  # Proposals in a row from one move, which keeps the processor's branches predictable.

# Quantiles of the exponential distribution: a look-up is faster than a logarithm.
_EXPONENTIAL = -np.log((np.arange(1024) + 0.5) / 1024)

# The price of overrun falls this many times faster than it rises, so one plan in ten is valid.
_RELAXING = 9
_FEW_VISITS = 16
_UNSCREENED = 32  # One block in so many, where the screen has no sure bound.


class Heat(Struct):
    """All that the loop carries from call to call, so that slicing it changes nothing."""

    proposals: int = 0
    move: int = 0
    temperature: float = 0.0

    tightening: float = 0.0  # How much the price of overrun rises after a block that has some.
    lowest_price: float = 0.0
    highest_price: float = MISSING_PRICE

    insisting: bool = False  # Whether a missing visit grows more urgent after each block.

    uphill: int = 0  # Accepted edits that raised the cost, and by how much in all.
    uphill_cost: float = 0.0


@entry
def anneal(state: State, heat: Heat, proposals: int) -> None:
    for _ in range(proposals):
        if heat.proposals % BLOCK == 0:
            heat.move = choose_move(state)
            if state.overrun_price != STRICT:
                _reprice_overrun(state, heat)
            elif heat.insisting and state.totals.missing:
                _insist(state, heat)
            if not state.screen.is_sure:
                state.screen.is_on = not state.debug and _trusts_screen(state, heat)
        heat.proposals += 1
        propose(state, heat.move)
        ceiling = heat.temperature * _EXPONENTIAL[random_bits(state.proposal) & 1023]
        outcome = assess(state, ceiling)
        accepted = outcome == PRICED and state.trial.value <= ceiling
        tally(state, heat.move, outcome, accepted)
        if accepted:
            if (
                not state.screen.is_on
                and -MISSING_PRICE / 2 < state.trial.value < -state.negligible
            ):
                learn(state.screen)
            if state.trial.value > state.negligible:
                heat.uphill += 1
                heat.uphill_cost += state.trial.value
            commit(state)
        else:
            discard(state)


@inlined
def _reprice_overrun(state: State, heat: Heat) -> None:
    """Keep the search near the edge of what is valid. An overrun that no price removes is a dead
    end, which only a cheap price lets the search back out of."""
    if state.totals.overrun + state.totals.breach == 0:
        cheaper = state.overrun_price / (1 + _RELAXING * heat.tightening)
        state.overrun_price = max(cheaper, heat.lowest_price)
    elif state.overrun_price < heat.highest_price:
        state.overrun_price *= 1 + heat.tightening
    else:
        state.overrun_price = heat.lowest_price


@inlined
def _insist(state: State, heat: Heat) -> None:
    """A visit that has waited long may eject several, which are likely to be easier to place."""
    no_door = state.tables.doors.count
    visit = state.queues.visit[no_door, state.proposal.draw(state.queues.count[no_door])]
    state.urgency[visit] += state.tables.visits.required[visit]


@inlined
def _trusts_screen(state: State, heat: Heat) -> bool:
    """Its margins say nothing of what mending a broken rule is worth."""
    is_valid = state.totals.breach + state.totals.overrun == 0
    is_large = state.tables.visits.count > _FEW_VISITS
    return is_valid and is_large and heat.proposals % (_UNSCREENED * BLOCK) != 0
