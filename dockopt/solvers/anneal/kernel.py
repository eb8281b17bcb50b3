"""The inner loop of annealing."""

import numpy as np

from dockopt.engine.mixing import choose_move, propose, tally
from dockopt.engine.native.jit import entry, inlined
from dockopt.engine.native.struct import Struct
from dockopt.engine.random import random_bits
from dockopt.engine.requests import PRICED
from dockopt.engine.state import STRICT, State
from dockopt.engine.trial import assess, commit, discard

BLOCK = 16  # Proposals in a row from one move, which keeps the processor's branches predictable.

# Quantiles of the exponential distribution: a look-up is faster than a logarithm.
_EXPONENTIAL = -np.log((np.arange(1024) + 0.5) / 1024)


class Heat(Struct):
    """All that the loop carries from call to call, so that slicing it changes nothing."""

    proposals: int = 0
    move: int = 0
    temperature: float = 1.0
    cooling: float = 1.0  # Factor on the temperature after each block.
    tighten: float = 1.0  # Factor on the price of overrun after a block that ends with some.
    relax: float = 1.0  # Likewise after one that ends with none.
    uphill: int = 0  # Accepted edits that raised the cost.
    uphill_cost: float = 0.0


@entry
def anneal(state: State, heat: Heat, proposals: int) -> None:
    for _ in range(proposals):
        if heat.proposals % BLOCK == 0:
            _next_block(state, heat)
        heat.proposals += 1
        propose(state, heat.move)
        ceiling = heat.temperature * _EXPONENTIAL[random_bits(state.proposal) & 1023]
        outcome = assess(state, ceiling)
        accepted = outcome == PRICED and state.trial.value <= ceiling
        tally(state, heat.move, outcome, accepted)
        if accepted:
            if state.trial.value > 0:
                heat.uphill += 1
                heat.uphill_cost += state.trial.value
            commit(state)
        else:
            discard(state)


@inlined
def _next_block(state: State, heat: Heat) -> None:
    heat.move = choose_move(state)
    heat.temperature *= heat.cooling
    if state.overrun_price != STRICT:
        factor = heat.tighten if state.totals.overrun else heat.relax
        state.overrun_price = min(max(state.overrun_price * factor, 1e-30), 1e25)
