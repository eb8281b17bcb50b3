"""An input file's bytes, with a cap on their number."""

from pathlib import Path

from dockopt.model.errors import InputError
from dockopt.model.limits import MAX_FILE_BYTES


def read_bytes(path: Path, limit: int = MAX_FILE_BYTES) -> bytes:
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
