"""Writing so that a file is whole or untouched."""

import itertools
import os
import secrets
import tempfile
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from dockopt.model.errors import InputError, listed

PathLike = str | os.PathLike[str]

_MEND = "; choose another place"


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


def save_or_beside(save: Callable[[Path], object], path: Path) -> None:
    """For the result of long work, which a file that Excel holds open must not cost.

    If `path` refuses it, it is saved under a new name, and the error says which.
    """
    try:
        save(path)
    except InputError as error:
        for spare in _spare_places(path):
            try:
                save(spare)
            except InputError:
                continue
            reason = str(error).removesuffix(_MEND)
            raise InputError(f"{reason}; it is saved as {spare} instead") from None
        raise


def _spare_places(path: Path) -> Iterator[Path]:
    beside = (path.with_stem(f"{path.stem}-{number}") for number in itertools.count(2))
    yield next(spare for spare in beside if not os.path.lexists(spare))
    with suppress(OSError):
        yield Path(tempfile.mkdtemp(prefix="dockopt-"), path.name)


def _draft_for(target: Path) -> Path:
    return target.with_name(f".dockopt-{secrets.token_hex(6)}.tmp")


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: it cannot be written ({error.strerror}){_MEND}") from None


def write_files(folder: Path, files: Mapping[str, bytes]) -> None:
    """By their paths in the folder. If any is there already, none is written."""
    make_folder(folder)
    with _writing(folder):
        taken = sorted(name for name in files if (folder / name).exists())
    if taken:
        raise InputError(f"{folder}: it already has {listed(taken)}; choose another folder")
    for name, content in files.items():
        make_folder((folder / name).parent)
        write_bytes(folder / name, content)


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"{path}: it cannot be made a folder ({error.strerror}); choose another place"
        ) from None
