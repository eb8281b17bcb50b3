"""How a move fared in a search."""

from attrs import frozen


@frozen
class MoveCounts:
    """What became of one move's proposals. From `feasible` on, each is part of the one before.

    `invalid` ones named a bad index or a forbidden door. `screened` ones were dropped on the cost
    of their doors, before anyone asked whether they were feasible.
    """

    proposed: int = 0
    invalid: int = 0
    screened: int = 0
    feasible: int = 0
    accepted: int = 0
    improving: int = 0
