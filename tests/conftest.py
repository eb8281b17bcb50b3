"""How the suite runs, and fixtures that several folders of tests share."""

import signal
import sys
from typing import NamedTuple

import pytest

from dockopt.cli import main


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="fail if any test is skipped")


def pytest_configure():
    """A shell starts a background job with Ctrl-C ignored, and some tests press it."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_collection_modifyitems(items):
    """The bounds test is the longest, and compiles kernels of its own.

    One worker starts with it, while the other compiles the kernels that all the rest share.
    """
    items.sort(key=lambda item: item.path.name != "test_bounds.py")


def pytest_sessionfinish(session):
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if session.config.getoption("--no-skips") and reporter and reporter.stats.get("skipped"):
        reporter.write_line("\nA test was skipped, which --no-skips forbids.", red=True)
        session.exitstatus = session.exitstatus or pytest.ExitCode.TESTS_FAILED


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
