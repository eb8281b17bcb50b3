"""Pages that hold their own styles and scripts. A template escapes all the text that it gets."""

from functools import cache
from importlib.resources import files
from typing import Any

import jinja2

from dockopt.output.text import printable


def filled(package: str, name: str, **values: Any) -> str:
    """A template among the package's assets, which may use the report's too."""
    return _environment(package).get_template(name).render(values)


@cache
def _environment(package: str) -> jinja2.Environment:
    def source(name: str) -> str:
        paths = (files(owner) / "assets" / name for owner in (package, "dockopt.report"))
        return next(path for path in paths if path.is_file()).read_text(encoding="utf-8")

    environment = jinja2.Environment(
        loader=jinja2.FunctionLoader(source),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    environment.globals["source"] = source
    return environment
