"""The largest input that dockopt takes. docs/files.md states these for users."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from dockopt.model.errors import InputError

MAX_VISITS = 20_000
MAX_DOORS = 1_000
MAX_PAIRS = 5_000_000
MAX_RULES = 1_000_000
MAX_WORKERS = 256
MAX_FILE_BYTES = 256 * 2**20

# Sums of one time per visit must fit in 64 bits, and each time in a float's 53.
MAX_TIME = 10**13
MAX_NUMBER = 1e15
MAX_TOTAL_COST = 1e20

ROUNDING = 1e-9  # By how much fractional uses may add up to more than a capacity.

# A season is read, checked and written whole, but no search gets more than a few days of it.
_OF_A_SEASON = {"visits": 250_000, "assignments": 250_000, "uses": 5_000_000}
_in_season = ContextVar("in_season", default=False)


@contextmanager
def season_limits() -> Iterator[None]:
    """Within the block, a problem and its plan may be as large as a season."""
    token = _in_season.set(True)
    try:
        yield
    finally:
        _in_season.reset(token)


def check_count(what: str, count: int, limit: int) -> None:
    mend = "split the problem, for example by day or by terminal"
    if what in _OF_A_SEASON and _in_season.get():
        limit = _OF_A_SEASON[what]
    elif what in _OF_A_SEASON:
        mend += ", or plan it day by day with `dockopt season`"
    if count > limit:
        raise InputError(f"{count:,} {what} are more than the limit of {limit:,}; {mend}")
