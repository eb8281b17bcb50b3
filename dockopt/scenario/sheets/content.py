"""An input file's bytes, with a cap on their number."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from dockopt.model.errors import InputError
from dockopt.model.limits import MAX_FILE_BYTES

_read: ContextVar[list[Path]] = ContextVar("read")


@contextmanager
def noting_reads() -> Iterator[list[Path]]:
    """The files that the block reads, whichever domain or cost model asks for them."""
    token = _read.set([])
    try:
        yield _read.get()
    finally:
        _read.reset(token)


def read_bytes(path: Path, limit: int = MAX_FILE_BYTES) -> bytes:
    _read.get([]).append(path)
    too_large = InputError(f"it is larger than the limit of {limit >> 20} MB; split the problem")
    try:
        if path.stat().st_size > limit:
            raise too_large
        with path.open("rb") as file:
            content = file.read() if path.is_file() else file.read(limit + 1)
    except OSError as error:
        raise InputError(f"it cannot be read ({error.strerror}); check the path") from None
    if len(content) > limit:
        raise too_large
    return content
