"""What a user should know, but that stops nothing. It all goes to the logger "dockopt"."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

log = logging.getLogger("dockopt")

_held: ContextVar[list[str] | None] = ContextVar("held", default=None)


def warn(message: str) -> None:
    """Tell the user of something that may not be what they meant."""
    if (kept := _held.get()) is None:
        log.warning("warning: %s", message)
    elif message not in kept[-100:]:
        kept.append(message)


@contextmanager
def held_warnings() -> Iterator[list[str]]:
    """The block's warnings are not told, but kept in this list."""
    kept: list[str] = []
    token = _held.set(kept)
    try:
        yield kept
    finally:
        _held.reset(token)


def inform(message: str) -> None:
    """Tell the user why they are kept waiting."""
    log.warning("%s", message)
