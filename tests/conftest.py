"""Fixtures that several folders of tests share."""

import sys
from typing import NamedTuple

import pytest

from dockopt.cli import main


class Ran(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capsys, monkeypatch):
    """Run `dockopt` with these arguments in this process, which saves loading Numba again."""

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["dockopt", *map(str, arguments)])
        capsys.readouterr()
        with pytest.raises(SystemExit) as stopped:
            main()
        return Ran(stopped.value.code or 0, *capsys.readouterr())

    return run
