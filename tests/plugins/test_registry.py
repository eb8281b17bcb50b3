"""Installed plugins: each is found and listed, and a broken one harms only runs that need it."""

import sys
from types import SimpleNamespace

import attrs
import pytest

import dockopt
from dockopt import Cost, PluginError
from dockopt.plugin import hookimpl
from dockopt.testing import sample_problem
from tests.plugins.installing import TOLL

HOP = """
from dockopt.moves import Move
from dockopt.plugin import hookimpl

def hop(board, proposal):
    visit = proposal.draw(board.visit_count)
    proposal.send(visit, board.random_door(visit, proposal))

@hookimpl
def dockopt_moves():
    return {__name__: Move(hop, weight=300)}
"""
BROKEN = {
    "import no_such_module": "failed to load: ModuleNotFoundError",
    "raise SystemExit(3)": "failed to load: SystemExit",
    "def (": "failed to load: SyntaxError",
    "": "it has no hook",
    TOLL.replace("cost_models", "costmodels"): "did you mean 'dockopt_cost_models'?",
    TOLL.replace("@hookimpl", ""): "put @hookimpl above it",
    TOLL + "def dockopt_move(): ...": "did you mean 'dockopt_moves'?",
    TOLL.replace("models()", "models(extra)"): "failed to load",
    TOLL.replace('{"toll": Toll}', "1 / 0"): "failed in dockopt_cost_models: ZeroDivisionError",
    TOLL.replace('{"toll": Toll}', "[Toll]"): "must be a set of names and values",
    TOLL.replace(": Toll}", ": Toll()}"): "must be an attrs class with a `terms` method",
    TOLL.replace("fee: float", "fee: 'Money'"): "name 'Money' is not defined",
    TOLL.replace("fee: float", "weight: float"): "rename the option",
}


@pytest.fixture
def solve(cli, tmp_path):
    def run(*costs, flags=()):
        problem = sample_problem()
        path = tmp_path / "problem.json"
        dockopt.save_problem(attrs.evolve(problem, costs=[*problem.costs, *costs]), path)
        return cli("solve", path, "--iterations", 50, "--workers", 1, *flags)

    return run


def test_an_installed_cost_is_listed_and_priced(install, cli, solve):
    install("toll", TOLL)
    assert cli("plugins", "toll").out.splitlines()[:4] == [
        "Cost models",
        "  toll  [toll, dockopt-toll 1.2]",
        "      A fee for the day.",
        "      fee (number, default 7) paid once",
    ]
    assert "toll 11" in " ".join(solve(Cost("toll", fee=11)).out.split())
    assert "did you mean 'toll'?" in cli("plugins", "tol").err
    assert "did you mean 'toll'?" in solve(Cost("tol")).err
    assert "did you mean 'fee'?" in solve(Cost("toll", fees=1)).err


@pytest.mark.parametrize(("source", "fault"), BROKEN.items(), ids=BROKEN.values())
def test_a_broken_plugin_is_named_and_stops_only_what_needs_it(install, cli, solve, source, fault):
    install("toll", source)
    for ran, status in (cli("plugins"), 0), (solve(), 0), (solve(Cost("toll")), 2):
        assert ran.status == status
        assert ran.err.count("plugin 'toll' (dockopt-toll 1.2)") == 1
        assert fault in ran.err


def test_a_name_in_use_is_never_settled_in_silence(install, cli, solve):
    install("rival", TOLL.replace('"toll"', '"doors_used"'))
    assert "is offered by plugin 'costs'" in cli("plugins").err
    assert solve().status == 0
    contested = solve(Cost("doors_used"))
    assert contested.status == 2
    assert "--disable-plugin rival" in contested.err
    assert solve(Cost("doors_used"), flags=["--disable-plugin", "rival"]).status == 0


def test_plugins_can_be_switched_off(install, cli, solve, monkeypatch):
    install("toll", TOLL)
    for name in ("toll", "dockopt-toll"):
        ran = solve(Cost("toll"), flags=["--disable-plugin", name])
        assert ran.status == 2
        assert "is switched off" in ran.err
    assert "did you mean 'toll'?" in cli("plugins", "--disable-plugin", "tol").err
    monkeypatch.setenv("DOCKOPT_DISABLE_PLUGINS", "other, toll")
    assert solve(Cost("toll")).status == 2


def test_load_order_does_not_change_a_seeded_result(install, monkeypatch):
    install("one", HOP)
    install("two", HOP.replace("visit, proposal))", "visit, proposal), 0)"))
    first = dockopt.solve(sample_problem(), iterations=2000, workers=1)
    monkeypatch.setattr(sys, "path", [sys.path[1], sys.path[0], *sys.path[2:]])
    second = dockopt.solve(sample_problem(), iterations=2000, workers=1)
    assert first.moves["dockopt_one"].proposed > 0
    assert (first.plan, first.moves) == (second.plan, second.moves)


def test_a_plugin_that_is_passed_in_leaves_no_trace(example):
    problem = sample_problem(door_attributes={"taxi_minutes": [2]})
    problem = attrs.evolve(problem, costs=[Cost("taxi_fuel")])
    result = dockopt.solve(problem, plugins=[example], iterations=50, workers=1)
    assert result.plan.breakdown["taxi_fuel"] == 2 * 12 * (12 - len(result.plan.unassigned))
    with pytest.raises(PluginError, match="unknown cost model 'taxi_fuel'"):
        dockopt.check(problem, result.plan)


def test_a_fault_in_a_plugin_that_is_passed_in_stops_the_run():
    plugin = SimpleNamespace(dockopt_moves=hookimpl(lambda: {"hop": print}))
    with pytest.raises(PluginError, match="move 'hop' must be a"):
        dockopt.solve(sample_problem(), plugins=[plugin], iterations=1, workers=1)


@pytest.mark.parametrize("second", ["night", "day"])
def test_both_implementations_of_one_hook_count(install, cli, second):
    hook = "@hookimpl(specname='dockopt_cost_models')\ndef {}():\n    return {{{!r}: Toll}}\n"
    install("twice", TOLL + hook.format("dockopt_one", "day") + hook.format("other", second))
    ran = cli("plugins", "twice")
    assert all(f"  {name}  [twice" in ran.out for name in ("toll", "day", second))
    assert ("in two implementations of dockopt_cost_models" in ran.err) == (second == "day")
