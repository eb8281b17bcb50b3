"""One worker's changing state: the current plan, the edit on trial and the best plan so far."""

import numpy as np

from dockopt.engine.board import Board
from dockopt.engine.native.struct import (
    Flags,
    FloatGrid,
    Floats,
    IndexGrid,
    Indices,
    IntGrid,
    Ints,
    Struct,
)
from dockopt.engine.proposal import Proposal
from dockopt.engine.tables import Tables

# Far above any cost, so that giving every required visit a door always comes first.
MISSING_PRICE = 1e40
STRICT = np.inf


class Stays(Struct):
    """Where and when each visit is."""

    door: Indices
    start: Ints
    overrun: Ints  # How far the rules push the start past the window. `start` stays inside it.
    time_cost: Floats  # Its delay, and the idle gap before it.

    length: Ints  # At its door. Never written unless durations depend on the door.
    hold: Ints  # It starts no earlier than this, if its window lasts that long.


class Queues(Struct):
    """The visits at each door, in order of service unless it is unlimited."""

    visit: IndexGrid
    count: Indices
    position: Indices  # By visit.
    last_start: Ints  # By visit: the latest start that leaves room for those behind it.
    time_cost: Floats  # Summed over an ordinary door's visits.
    overrun: Ints  # Likewise.


class Totals(Struct):
    """A plan's totals, or how an edit would change them."""

    cost: float = 0.0  # Without the next two, which may be large enough to drown it.
    unassigned_cost: float = 0.0
    custom_cost: float = 0.0
    overrun: int = 0
    breach: int = 0  # How far the hard terms are from 0, in whole steps,
    custom_breach: int = 0  # and the part of that which Python prices.
    missing: int = 0  # Required visits without a door,
    urgency: int = 0  # and their summed urgency, which is kept for changes only.


class Splices(Struct):
    """For each door that an edit touches, the part of its queue that is replaced, and by what."""

    door: Indices
    involved: Flags  # This and the rest are by door.
    begin: Indices
    end: Indices
    first_touched: Indices  # The new part is a run of Trial.touched.
    last_touched: Indices
    count: int = 0


class Trial(Struct):
    """The plan as the proposal would leave it. `stays` equals the current ones between trials."""

    stays: Stays
    change: Totals
    splices: Splices
    moved: Flags  # By visit: named in the proposal.
    is_touched: Flags  # By visit: listed in `touched`.
    touched: Indices  # The visits whose stay may differ.
    arrivals: Indices  # Scratch: the edits that lead to one door.
    net_amount: Floats  # Scratch: each visit's row of `flow_cost` changes by this
    step: Floats  # times this change of distance to each door.
    admitted: int = 0  # How many of the proposal's edits are marked in `moved`.
    touched_count: int = 0
    by_timer: bool = False  # Whether `State.timer` timed it,
    fits: bool = False  # and if so, whether it could.
    emphasis: float = 0.0  # What `State.flow_emphasis` adds to the value.
    value: float = 0.0  # The change of cost, with broken rules priced in.


class Best(Struct):
    """The best plan without overrun: fewest missing visits and breaches, then lowest cost."""

    door: Indices
    start: Ints
    cost: float = np.inf
    missing: int = 2**62
    is_current: bool = False  # The copy is put off until the search is about to leave this plan.


class Mix(Struct):
    """The moves, and what became of their proposals."""

    address: Ints  # 0 for a move in Python.
    data: Ints  # The address of what its setup prepared, or 0.
    share: Floats  # Cumulative, rising to 1.
    counts: IntGrid  # By move and outcome.
    edits: Ints  # By move: how many it has sent, as a measure of the work that it causes.
    current: int = 0
    turn: int = 0  # Index into Visits.rota.


class Screen(Struct):
    """What lets a proposal be given up before it is priced in full. See screening.py."""

    is_on: bool = True
    is_sure: bool  # Whether `pricing.recoverable` is a true bound for this problem,
    is_sure_if_untied: bool  # or at least for edits that need no timer.
    door_margin: float = 0.0  # Elsewhere: how much retiming is taken to save at most,
    timer_margin: float = 0.0  # and how much the rest of a timer's work is.
    # For the proposal on trial:
    excess: float = 0.0  # By how much the value of its doors exceeds the ceiling.
    limit: float = np.inf  # A timer gives up once the visits so far cost this much more,
    peak: float = 0.0  # and notes the most that they did.


class Stages(Struct):
    """The addresses of the kernels that only some problems need, and of their data."""

    timer: int = 0
    timer_data: int = 0
    entangled: Flags  # By door: whether an edit there needs the timer.
    pricer: Ints
    pricer_data: Ints
    untimed: int = 0  # So many of the first pricers need no times.


class State(Struct):
    tables: Tables
    stays: Stays
    queues: Queues
    totals: Totals
    flow_cost: FloatGrid  # By visit and door, if flows are tabled.
    pair_cost: Floats  # By timed pair.
    urgency: Ints  # By visit: how many times MISSING_PRICE its absence costs. 0 if it is optional.
    exposure: Floats  # By visit: the cost of the timed pairs that it is part of.

    board: Board
    proposal: Proposal
    trial: Trial
    best: Best
    mix: Mix
    stages: Stages

    callback: int
    has_custom: bool
    holding: bool  # Whether visits can be held.
    varied: bool  # Whether an edit can change a visit's `length` or `hold`.
    irregular: bool  # That, or there are closures or a grid of starts.
    screen: Screen
    flow_emphasis: float = 0.0  # Flows count this many times more in a value, but not in a cost.
    wait_price: float = 0.0  # Per unit of time. It only breaks ties, since all of it
    negligible: float = 0.0  # comes to no more than this.
    debug: bool = False
    failed: bool = False  # A plugin raised, so kernels return to Python at once.
    overrun_price: float = STRICT  # Per unit of time.
