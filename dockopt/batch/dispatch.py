"""Handing a job to a worker that may lack dockopt, or have another version of it.

A Dask worker that cannot unpickle its task shuts down, and the client waits for ever. So the task
is `pickle.loads` itself, and the job runs as its bytes are unpickled: what the worker lacks is then
an ordinary exception. Every version keeps `arrive` here, with these arguments.
"""

import pickle
import secrets
import socket
from concurrent.futures import CancelledError, Executor, Future
from functools import cache
from importlib.metadata import version
from typing import Any

from dockopt.batch.job import Answer, Job, failure, work
from dockopt.batch.run import Run
from dockopt.batch.sources import package_digest
from dockopt.model.errors import InputError

_CANCELLED = "the executor cancelled it, as Dask does when it loses its scheduler; run it again"


@cache
def edition() -> str:
    """Tells two checkouts apart too, which share their version."""
    return f"dockopt {version('dockopt')} (code {package_digest('dockopt')[:8]})"


def submit(pool: Executor, job: Job) -> Future[Answer]:
    # Dask answers a task that it has seen before from memory. pickle ignores the added bytes.
    return pool.submit(pickle.loads, pickle.dumps(_Errand(job)) + secrets.token_bytes())


def answer_of(future: Future[Answer], run: Run) -> Answer:
    """Whatever went wrong on the way is the run's error."""
    try:
        return future.result()
    except CancelledError:
        return failure(run, InputError(_CANCELLED))
    except ImportError as error:  # `work` raises nothing, so this comes from dockopt's own import.
        lack = f"a worker lacks {edition()} or a part of it ({error}); install it on every worker"
        return failure(run, InputError(lack))
    except (Exception, SystemExit) as error:
        return failure(run, error)


def arrive(wanted: str, job: bytes) -> Answer:
    """On the worker."""
    if wanted != edition():
        raise InputError(
            f"the worker on {socket.gethostname()} has {edition()}, but the batch has {wanted}; "
            "install the same everywhere, and restart whatever was running"
        )
    return work(pickle.loads(job))


class _Errand:
    def __init__(self, job: Job) -> None:
        self._job = job

    def __reduce__(self) -> Any:
        return arrive, (edition(), pickle.dumps(self._job))
