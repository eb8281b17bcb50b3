"""Making folders, with an error that a user can act on."""

from pathlib import Path

from dockopt.model.errors import InputError


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"{path}: it cannot be made a folder ({error.strerror}); choose another place"
        ) from None
