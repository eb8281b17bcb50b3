"""Reading with a cap on size, and writing so that a file is whole or untouched."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from dockopt.model.errors import InputError
from dockopt.model.limits import MAX_FILE_BYTES

PathLike = str | os.PathLike[str]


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


def check_writable(path: Path) -> None:
    """Refuse now what `write_bytes` would refuse after a long search."""
    with _writing(path):
        if path.is_dir():
            raise InputError(f"{path}: it is a folder; give a file name")
        if path.is_file() or not path.exists():
            draft = _draft_for(path.resolve())
            draft.touch(exist_ok=False)
            draft.unlink()


def write_bytes(path: Path, content: bytes) -> None:
    """Write beside the target and rename, so that a crash never leaves half a file."""
    with _writing(path):
        if path.exists() and not path.is_file():  # A pipe or a device cannot be replaced.
            path.write_bytes(content)
            return
        target = path.resolve()
        draft = _draft_for(target)
        try:
            with draft.open("xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)


def _draft_for(target: Path) -> Path:
    return target.with_name(f".dockopt-{secrets.token_hex(6)}.tmp")


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            f"{path}: it cannot be written ({error.strerror}); choose another place"
        ) from None
