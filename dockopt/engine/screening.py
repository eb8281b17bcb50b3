"""Giving up a proposal early, because its doors cost more than its times could make up for.

Where doors are independent, what they pay for time bounds that. Elsewhere there is no useful bound,
so the screen learns two margins from the good proposals among a few that it lets through unseen.
"""

import numpy as np

from dockopt.engine.native.jit import inlined, kernel
from dockopt.engine.pricing.doors import recoverable
from dockopt.engine.state import Screen, State

_WIDENING, _NARROWING = 0.1, 0.005


@inlined
def is_too_dear(state: State, value: float, ceiling: float, trade: bool) -> bool:
    """`value` is that of the doors alone."""
    screen = state.screen
    if not screen.is_sure:
        screen.excess, screen.peak = value - ceiling, -np.inf
        screen.limit = screen.timer_margin - screen.excess if screen.is_on else np.inf
        if screen.is_on or not _is_untied(state):
            return bool(screen.is_on and screen.excess > screen.door_margin)
    elif not screen.is_on:
        return False
    return bool(value - recoverable(state, trade) > ceiling)


@kernel
def _is_untied(state: State) -> bool:
    """Whether the bound holds for this proposal, since no rule ties its doors to others."""
    proposal, entangled = state.proposal, state.stages.entangled
    untied = state.screen.is_sure_if_untied and not state.debug
    for edit in range(proposal._count if untied else 0):
        visit = proposal._visit[edit]
        untied &= not (entangled[state.stays.door[visit]] or entangled[proposal._door[edit]])
        untied &= not state.tables.ties.has_arcs[visit]
    return bool(untied)


@inlined
def is_hopeless(screen: Screen, cost_so_far: float) -> bool:
    """A timer asks this as it goes."""
    screen.peak = max(screen.peak, cost_so_far)
    return cost_so_far > screen.limit


@inlined
def learn(screen: Screen) -> None:
    """From an accepted proposal that was not screened."""
    screen.door_margin = _adjusted(screen.door_margin, screen.excess)
    screen.timer_margin = _adjusted(screen.timer_margin, screen.excess + screen.peak)


@inlined
def _adjusted(margin: float, needed: float) -> float:
    return margin + _WIDENING * (needed - margin) if needed > margin else margin * (1 - _NARROWING)
