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

    # Kept only where blockings or precedences tie doors together.
    previous: Indices
    next: Indices
    ready: Ints  # When the visits ahead of it let it start.
    order: Ints  # Rises from every visit to each that waits for it, so no wait is circular.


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


class Worklist(Struct):
    """A heap of the visits whose start may be out of date."""

    visit: Indices
    rank: Ints  # This and the rest are by visit.
    waiting: Flags
    turns: Indices
    count: int = 0


class Trial(Struct):
    """The plan as the proposal would leave it. `stays` equals the current ones between trials."""

    stays: Stays
    change: Totals
    splices: Splices
    worklist: Worklist
    moved: Flags  # By visit: named in the proposal.
    is_touched: Flags  # By visit: listed in `touched`.
    touched: Indices  # The visits whose stay may differ.
    arrivals: Indices  # Scratch: the edits that lead to one door.
    net_amount: Floats  # Scratch: each visit's row of `flow_cost` changes by this
    step: Floats  # times this change of distance to each door.
    admitted: int = 0  # How many of the proposal's edits are marked in `moved`.
    touched_count: int = 0
    value: float = 0.0  # The change of cost, with broken rules priced in.


class Best(Struct):
    """The best plan without overrun: fewest missing visits, then lowest cost."""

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

    callback: int
    has_custom: bool
    can_screen: bool  # Whether `pricing.recoverable` is a true bound for this problem.
    debug: bool = False
    failed: bool = False  # A plugin raised, so kernels return to Python at once.
    overrun_price: float = STRICT  # Per unit of time.
