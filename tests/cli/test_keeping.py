"""No command costs the user an input, or the result of a search."""

import signal
import threading
from pathlib import Path

import attrs
import pytest

import dockopt
from dockopt import Assignment, Door, InputError, Plan, Problem, Visit
from dockopt.paper import generate
from dockopt.plugin import Outcome, hookimpl
from dockopt.solvers.task import Task

QUICK = "--iterations", 100, "--workers", 1
FILES = {
    "scenario.toml": 'domain = "airport"\ntables = { flights = "flights.lp", gates = "gates.csv" }',
    "flights.lp": "flight,arrival,departure\nXA1,08:00,09:00\n",
    "gates.csv": "gate\nG1\n",
    "other.csv": "gate,size\nG1,C\n",
    "other.toml": 'domain = "airport"',
    "summary.csv": "gate\nG1\n",
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)
    dockopt.save_problem(generate(30, 6), "day.json")


@pytest.mark.parametrize(
    "command",
    [
        "solve scenario.toml --out gates.csv",
        "solve scenario.toml --report flights.lp",
        "solve day.json --report other.csv",
        "solve day.json --out other.toml",
        "report scenario.toml plan.json --out gates.csv",
        "export scenario.toml --out flights.lp",
        "generate 3 2 --out other.csv",
        "batch scenario.toml --vary tables.gates=summary.csv --out .",
    ],
)
def test_no_output_replaces_a_table_or_a_scenario(cli, command):
    dockopt.save_plan(Plan([]), "plan.json")
    ran = cli(*command.split())
    assert (ran.status, "would overwrite" in ran.err) == (2, True)
    assert {name: Path(name).read_text() for name in FILES} == FILES


def test_outputs_that_are_held_open_are_saved_beside_them(cli, monkeypatch):
    def replace(draft, target, usual=Path.replace):
        if target.stem == "plan":
            raise PermissionError(13, "Access is denied")
        return usual(draft, target)

    monkeypatch.setattr(Path, "replace", replace)
    Path("plan-2.xlsx").write_text("from last time")
    ran = cli("solve", "day.json", *QUICK, "--out", "plan.xlsx", "--report", "plan.html")
    assert ran.status == 2
    assert "(Access is denied); it is saved as plan-3.xlsx instead" in ran.err
    assert "saved as plan-2.html" in ran.err
    assert Path("plan-2.xlsx").read_text() == "from last time"
    assert cli("check", "day.json", "plan-3.xlsx").status == 0


def test_a_plan_outlives_the_folder_that_it_was_meant_for(cli, monkeypatch, tmp_path):
    def solve(*arguments, usual=dockopt.solve, **settings):
        Path("share").rmdir()
        return usual(*arguments, **settings)

    Path("share").mkdir()
    monkeypatch.setattr(dockopt, "solve", solve)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    ran = cli("solve", "day.json", *QUICK, "--out", "share/plan.json")
    [saved] = tmp_path.glob("dockopt-*/plan.json")
    assert f"saved as {saved}" in ran.err


def test_sigterm_ends_the_search_and_the_plan_is_written(cli, monkeypatch):
    def report(task, cost, iterations=0):
        for _ in range(0 if cost is None else 2):  # As `timeout` sends it.
            signal.raise_signal(signal.SIGTERM)

    monkeypatch.setattr(Task, "report", report)
    assert cli("solve", "day.json", "--iterations", 10**12, "--out", "plan.json").status == 0
    assert cli("check", "day.json", "plan.json").status == 0
    assert signal.getsignal(signal.SIGTERM) is signal.SIG_DFL


def test_a_program_keeps_its_own_sigterm():
    @attrs.frozen
    class Peek:
        def solve(self, task):
            seen.append(signal.getsignal(signal.SIGTERM))
            return Outcome(None)

    class Plugin:
        @hookimpl
        def dockopt_solvers(self):
            return {"peek": Peek}

    seen = []
    dockopt.solve(generate(3, 2), solver="peek", plugins=[Plugin])
    assert seen == [signal.SIG_DFL]


@pytest.mark.parametrize("solver", ["anneal", "tabu", "memetic", "genetic", "exact"])
def test_an_event_stops_a_search_in_another_thread_and_keeps_its_plan(solver):
    def search():
        settings = {"solver": solver, "time_limit": 600, "workers": 1, "stop": stop}
        results.append(dockopt.solve(generate(60, 12), progress=progress, **settings))

    def progress(now):
        if now.cost is not None:
            has_plan.set()

    stop, has_plan, results = threading.Event(), threading.Event(), []
    thread = threading.Thread(target=search, daemon=True)
    thread.start()
    assert has_plan.wait(300)
    stop.set()
    thread.join(60)
    assert (results[0].stop_reason, results[0].status) == ("interrupted", "feasible")


def test_a_stored_now_does_not_start_a_visit_again_in_silence(caplog):
    problem = Problem([Door("D")], [Visit("T1", 0, 200, 60)], now=30)
    settings = {"initial": Plan([Assignment("T1", "D", 0)]), "iterations": 10}
    with pytest.raises(InputError, match=r"T1.*remove `now` from the input"):
        dockopt.solve(problem, now=30, **settings)
    assert dockopt.solve(problem, **settings).plan["T1"].start == 30
    assert "T1" in caplog.text
    pinned = attrs.evolve(
        problem, visits=[Visit("T1", 0, 200, 60, pinned_door="D", pinned_start=0)]
    )
    assert dockopt.solve(pinned, now=30, **settings).plan["T1"].start == 0
