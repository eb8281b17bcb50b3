"""An executor on a Dask cluster."""

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager

from dockopt.model.errors import InputError, shown
from dockopt.output.notices import inform

CONNECT_SECONDS = 10


@contextmanager
def dask_executor(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            '--scheduler needs Dask; install it with: pip install "dockopt[dask]"'
        ) from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except Exception as error:
        raise InputError(
            f"no Dask scheduler answers at {shown(address)} ({error}); "
            "give the address that `dask scheduler` printed"
        ) from None
    with client:
        if not client.nthreads():
            inform("The scheduler has no workers yet; the batch waits for them.")
        yield client.get_executor(pure=False)
