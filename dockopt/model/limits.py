"""The largest input that dockopt takes. docs/files.md states these for users."""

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


def check_count(what: str, count: int, limit: int) -> None:
    if count > limit:
        raise InputError(
            f"{count:,} {what} are more than the limit of {limit:,}; "
            "split the problem, for example by day or by terminal"
        )
