"""`dockopt init`."""

import shlex
from pathlib import Path
from typing import Annotated

from typer import Argument

from dockopt.cli import arguments
from dockopt.cli.terminal import say
from dockopt.model.errors import InputError, blame, listed


def init(
    domain: Annotated[str, Argument(metavar="DOMAIN", help="Such as airport or freight.")],
    folder: Annotated[Path, Argument(metavar="DIR", help="Where to write the example.")],
    disabled: arguments.Disabled = None,
) -> None:
    """Write a commented example scenario with its tables."""
    from dockopt.files.writing import write_files
    from dockopt.registry.plugins import Registry

    offer = Registry(disabled=disabled or ()).find("domain", domain)
    example = getattr(offer.value, "example", None)
    if example is None:
        raise InputError(f"{offer} has no example; see its own documentation")
    with blame(f"the example of {offer}"):
        files = {file.name: file.read_bytes() for file in example.iterdir() if file.is_file()}
    write_files(folder, files)
    say(f"Wrote {listed(sorted(files))} to {folder}. Next:")
    say(f"  dockopt solve {shlex.quote(str(folder / 'scenario.toml'))} --out plan.xlsx")
