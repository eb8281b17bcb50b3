"""What a peer hands back."""

from typing import NamedTuple

from dockopt.plugin import Schedule


class Answer(NamedTuple):
    """`seconds` leaves out building the peer's model."""

    schedule: Schedule | None
    seconds: float
    proven: bool = False


class UnsuitedError(Exception):
    """The peer cannot state this problem."""
