"""Errors that wait until every table has been read, so that one run shows them all."""

from collections.abc import Iterator
from contextlib import contextmanager

from dockopt.model.errors import InputError, capped

MOST_SHOWN = 200


class UnclearError(InputError):
    """A cell that a setting must explain. Its row is not bad, and so is never skipped."""


class Faults:
    def __init__(self) -> None:
        self._messages: dict[str, None] = {}

    def __len__(self) -> int:
        return len(self._messages)

    def add(self, *messages: str) -> None:
        self._messages.update(dict.fromkeys(messages))

    @contextmanager
    def collecting(self, place: str = "") -> Iterator[None]:
        """An InputError ends the block, and is kept with `place` in front."""
        try:
            yield
        except InputError as error:
            self.add(*(error.at(place) if place else error).messages)

    def raise_all(self, most: int = MOST_SHOWN) -> None:
        messages, self._messages = capped(self._messages, most, "errors"), {}
        if messages:
            raise InputError(*messages)
