"""`dockopt new-plugin`."""

import re
from pathlib import Path
from string import Template
from typing import Annotated

from typer import Argument, Option

from dockopt.cli.terminal import say
from dockopt.model.errors import InputError, shown

_TEMPLATE = Path(__file__).with_name("plugin_template")


def new_plugin(
    name: Annotated[str, Argument(help="For the plugin and its cost model, such as taxi-fuel.")],
    out: Annotated[
        Path | None, Option(metavar="DIR", help="A new or empty folder. [default: NAME]")
    ] = None,
) -> None:
    """Write an installable plugin with one cost, one move and their tests."""
    from dockopt.files.guards import check_new_folder
    from dockopt.files.writing import write_files

    word, folder = _checked_name(name), Path(name) if out is None else out
    check_new_folder(folder)
    names = {
        "name": word,
        "package": f"dockopt_{word}",
        "distribution": f"dockopt-{word.replace('_', '-')}",
    }
    files = {}
    for source in sorted(_TEMPLATE.rglob("*.in")):
        parts = source.relative_to(_TEMPLATE).with_suffix("").parts
        target = "/".join(names.get(part, part) for part in parts)
        files[target] = Template(source.read_text(encoding="utf-8")).substitute(names).encode()
    write_files(folder, files)
    say(f"Wrote {folder}. In that folder, run:")
    say('  pip install --editable ".[test]"')
    say("  pytest")
    say(f"  dockopt solve demo.json --move {word}_move --stats")


def _checked_name(name: str) -> str:
    """The name as Python spells it."""
    from dockopt.registry.plugins import Registry, installed

    word = name.lower().replace("-", "_").removeprefix("dockopt_")
    if len(word) > 40 or not re.fullmatch(r"[a-z][a-z0-9]*(_[a-z0-9]+)*", word):
        raise InputError(
            f"{shown(name)} cannot name a plugin; start with a letter, and use up to 40 letters, "
            "digits and single hyphens"
        )
    taken = [(plugin.name, plugin) for plugin, _ in installed()]
    taken += [(offer.name, offer.plugin) for offer in Registry().offers("cost model")]
    if any(used == word and plugin.distribution == "dockopt" for used, plugin in taken):
        raise InputError(f"dockopt itself uses the name {shown(word)}; choose another")
    return word
