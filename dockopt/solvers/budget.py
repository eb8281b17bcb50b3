"""The clock of one search, and the ways to stop it early."""

import signal
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from types import FrameType

from dockopt.model.errors import InputError, shown


class Budget:
    """Starts when it is made. `reserve` seconds of the limit are kept for checking the plan."""

    def __init__(
        self, time_limit: float | None, reserve: float = 0, stop: threading.Event | None = None
    ) -> None:
        if stop is not None and not hasattr(stop, "is_set"):
            raise InputError(f"stop must be a threading.Event, not {shown(stop)}")
        self.time_limit = time_limit
        self._stop = stop
        self._signalled = False
        self._reserve = reserve
        self._began = time.perf_counter()
        self._paused = False

    @property
    def interrupted(self) -> bool:
        return self._signalled or (self._stop is not None and self._stop.is_set())

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self._began

    @property
    def remaining(self) -> float:
        """Seconds left for the search; negative once it is overdue."""
        if self.time_limit is None:
            return float("inf")
        return self.time_limit - self._reserve - self.elapsed

    @contextmanager
    def portion(self, share: float) -> Iterator[None]:
        """A block that must end once this share of the time limit is gone."""
        limit = self.time_limit
        self.time_limit = None if limit is None else share * limit
        try:
            yield
        finally:
            self.time_limit = limit

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Stop the clock for one-time work, such as compiling."""
        since, self._paused = time.perf_counter(), True
        try:
            yield
        finally:
            self._began += time.perf_counter() - since
            self._paused = False

    def catching_signals(self) -> AbstractContextManager[None]:
        """The first Ctrl-C or SIGTERM asks the search to stop; in a pause, it raises.

        A second Ctrl-C raises too. A second SIGTERM does not, since `timeout` always sends two.
        SIGTERM counts only within `sigterm_as_ctrl_c`: other programs rely on it to end them.
        """

        def on_signal(number: int, frame: FrameType | None) -> None:
            repeated, self._signalled = self._signalled, True
            if self._paused or (repeated and number == signal.SIGINT):
                raise KeyboardInterrupt

        usual = {signal.SIGINT: signal.default_int_handler, signal.SIGTERM: _interrupt}
        return _handling(on_signal, usual)


def sigterm_as_ctrl_c() -> AbstractContextManager[None]:
    """Outside a search, SIGTERM raises KeyboardInterrupt, so that what is done gets saved."""
    return _handling(_interrupt, {signal.SIGTERM: signal.SIG_DFL})


def _interrupt(number: int, frame: FrameType | None) -> None:
    signal.signal(number, lambda *_: None)  # A second one must not break off the saving.
    raise KeyboardInterrupt


@contextmanager
def _handling(
    handler: Callable[[int, FrameType | None], None], usual: Mapping[signal.Signals, object]
) -> Iterator[None]:
    """Handle each of these signals in the block, if it still has its usual handler."""
    is_main = threading.current_thread() is threading.main_thread()
    taken = [number for number in usual if is_main and signal.getsignal(number) is usual[number]]
    before = {number: signal.signal(number, handler) for number in taken}
    try:
        yield
    finally:
        for number, earlier in before.items():
            signal.signal(number, earlier)
