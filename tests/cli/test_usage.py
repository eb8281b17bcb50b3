"""A wrong command line gets a hint, with every version of typer that pyproject.toml allows."""

import pytest

COMMANDS = ["batch", "check", "compare", "explain", "init", "report", "simulate", "solve"]


@pytest.mark.parametrize("command", COMMANDS)
def test_a_missing_argument_is_named(cli, command):
    ran = cli(command)
    assert (ran.status, ran.out) == (2, "")
    assert "Missing argument" in ran.err


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_has_help(cli, command):
    ran = cli(command, "--help")
    assert ran.status == 0
    assert f"dockopt {command}" in ran.out
