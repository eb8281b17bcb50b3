"""Worker processes on this machine.

In a ProcessPoolExecutor, one process that dies fails every other run, none can be stopped on
Ctrl-C, and each imports the caller's script again.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from queue import SimpleQueue
from typing import Any, BinaryIO

_SERVE = f"from {__name__} import serve; serve()"


class WorkerDiedError(Exception):
    pass


class Processes(ThreadPoolExecutor):
    """Each thread hands its calls to a process of its own, and replaces it if it dies."""

    def __init__(self, count: int) -> None:
        super().__init__(count, "dockopt-batch")
        self._by_thread: dict[int, subprocess.Popen[bytes]] = {}
        self._starting = threading.Lock()
        self._closed = False

    def submit(self, function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        return super().submit(self._call, pickle.dumps((function, args, kwargs)))

    def __exit__(self, *_: object) -> None:
        """Ends the processes at once, whatever they are doing."""
        with self._starting:
            self._closed = True
            for process in self._by_thread.values():
                process.kill()
        self.shutdown(cancel_futures=True)
        for process in self._by_thread.values():
            _reap(process)

    def _call(self, request: bytes) -> Any:
        for _ in range(2):  # The first death may not be this call's doing.
            process = self._process()
            assert process.stdin
            assert process.stdout
            try:
                pickle.dump(request, process.stdin)
                process.stdin.flush()
                answer, error = pickle.load(process.stdout)
            except (OSError, EOFError, pickle.UnpicklingError):
                _reap(process)
                continue
            if error is not None:
                raise error
            return answer
        raise WorkerDiedError(
            f"its process died twice, with exit status {process.returncode}; "
            "it may have run out of memory, or a plugin may have crashed"
        )

    def _process(self) -> subprocess.Popen[bytes]:
        thread = threading.get_ident()
        with self._starting:
            if self._closed:
                raise WorkerDiedError("the batch was stopped")
            if thread not in self._by_thread or self._by_thread[thread].returncode is not None:
                self._by_thread[thread] = subprocess.Popen(
                    [sys.executable, "-P", "-c", _SERVE],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))},
                )
            return self._by_thread[thread]


def _reap(process: subprocess.Popen[bytes]) -> None:
    process.kill()
    with suppress(OSError), process:  # Closes the pipes, and waits.
        pass


def serve() -> None:
    """Answer calls until the parent goes away. Ctrl-C is the parent's business."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # What a plugin reads or prints must stay out of the pipes.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    calls: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_listen, args=(requests, calls), daemon=True).start()
    with suppress(BrokenPipeError), answers:
        while True:
            answer = _answer(calls.get())
            sys.stdout.flush()
            pickle.dump(answer, answers)
            answers.flush()


def _listen(requests: BinaryIO, calls: SimpleQueue[bytes]) -> None:
    """The pipe closes however the parent ends, and this process then ends too, even in mid-call."""
    try:
        while True:
            calls.put(pickle.load(requests))
    finally:
        os._exit(0)


def _answer(request: bytes) -> tuple[Any, Exception | None]:
    try:
        function, args, kwargs = pickle.loads(request)
        return function(*args, **kwargs), None
    except Exception as error:
        return None, error
