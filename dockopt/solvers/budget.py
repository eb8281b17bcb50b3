"""The clock of one search, and Ctrl-C."""

import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType


class Budget:
    """Starts when it is made. `reserve` seconds of the limit are kept for checking the plan."""

    def __init__(self, time_limit: float | None, reserve: float = 0) -> None:
        self.time_limit = time_limit
        self.interrupted = False
        self._reserve = reserve
        self._began = time.perf_counter()
        self._paused = False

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
    def paused(self) -> Iterator[None]:
        """Stop the clock for one-time work, such as compiling."""
        since, self._paused = time.perf_counter(), True
        try:
            yield
        finally:
            self._began += time.perf_counter() - since
            self._paused = False

    @contextmanager
    def catching_ctrl_c(self) -> Iterator[None]:
        """The first Ctrl-C asks the search to stop. A second one, or one in a pause, raises."""

        def on_signal(number: int, frame: FrameType | None) -> None:
            repeated, self.interrupted = self.interrupted, True
            if repeated or self._paused:
                raise KeyboardInterrupt

        ours = threading.current_thread() is threading.main_thread()
        ours = ours and signal.getsignal(signal.SIGINT) is signal.default_int_handler
        if ours:
            signal.signal(signal.SIGINT, on_signal)
        try:
            yield
        finally:
            if ours:
                signal.signal(signal.SIGINT, signal.default_int_handler)
