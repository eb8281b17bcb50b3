"""The plan as a file for the browser to save."""

import tempfile
from pathlib import Path

from dockopt.board.desk import Desk
from dockopt.files.plan_file import save_plan
from dockopt.model.errors import unknown
from dockopt.report import page

_FORMATS = "json", "xlsx", "html"


def exported(desk: Desk, suffix: str) -> bytes:
    """The workbook and the report show what has changed since the work began."""
    if suffix not in _FORMATS:
        raise unknown("format", suffix, _FORMATS)
    with desk.lock:
        at, first = desk.situation, desk.first_plan()
    if suffix == "html":
        return page.render(at.viewed(at.plan, first)).encode()
    with tempfile.TemporaryDirectory(prefix="dockopt-") as folder:
        path = Path(folder, f"plan.{suffix}")
        save_plan(at.priced_plan, path, at.day, against=first, disabled_plugins=desk.disabled)
        return path.read_bytes()
