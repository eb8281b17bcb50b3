"""`dockopt init`."""

import shlex
from importlib.resources.abc import Traversable
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from dockopt.cli import arguments
from dockopt.cli.terminal import say
from dockopt.model.errors import InputError, blame, listed, unknown


def init(
    domain: Annotated[str, Argument(metavar="DOMAIN", help="Such as airport or freight.")],
    folder: Annotated[Path, Argument(metavar="DIR", help="Where to write the example.")],
    example: Annotated[
        str | None, Option(metavar="NAME", help="Another of the domain's examples, such as season.")
    ] = None,
    disabled: arguments.Disabled = None,
) -> None:
    """Write a commented example scenario with its tables."""
    from dockopt.files.writing import write_files
    from dockopt.registry.plugins import Registry

    offer = Registry(disabled=disabled or ()).find("domain", domain)
    main = getattr(offer.value, "example", None)
    if main is None:
        raise InputError(f"{offer} has no example; see its own documentation")
    with blame(f"the example of {offer}"):
        others = {one.name: one for one in main.iterdir() if _is_example(one)}
        if example is not None and example not in others:
            raise unknown("example", example, sorted(others))
        chosen = main if example is None else others[example]
        files = {file.name: file.read_bytes() for file in chosen.iterdir() if file.is_file()}
    write_files(folder, files)
    say(f"Wrote {listed(sorted(files))} to {folder}. Next:")
    # An example says in its comments how it is to be planned.
    command = "season" if b"dockopt season" in files.get("scenario.toml", b"") else "solve"
    say(f"  dockopt {command} {shlex.quote(str(folder / 'scenario.toml'))} --out plan.xlsx")
    if example is None and others:
        say(f"With --example, there is also: {listed(sorted(others))}.")


def _is_example(folder: Traversable) -> bool:
    return folder.is_dir() and (folder / "scenario.toml").is_file()
