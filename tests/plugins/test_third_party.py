"""An installed plugin works with scenarios, every heuristic solver, the report and batches."""

import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from attrs import evolve

import dockopt
from dockopt.batch import solve_batch
from tests.plugins.installing import TOLL, write_distribution

FILES = {
    "scenario.toml": """
        domain = "harbour"
        tables = { ships = "ships.csv", berths = "berths.csv" }
        [[costs]]
        model = "dues"
        tariffs = "tariffs.csv"
    """,
    "ships.csv": "ship,arrival,departure,Tons,due,Preferred Doors\n"
    "Ada,08:00,12:00,900,11:30,2\nBo,09:00,11:00,100,,\nCy,13:00,15:00,500,16:00,1; 3\n",
    "berths.csv": "berth\n1\n2\n3\n",
    "tariffs.csv": "berth,per_ton\n1,3\n2,1\n3,2\n",
}
OPTIMUM = 900 * 1 + 100 * 2 + 500 * 1  # Only Ada and Bo overlap, and Ada is the heavier.
HEURISTICS = {"anneal": 2000, "tabu": 30, "memetic": 2, "genetic": 20}


@pytest.fixture(autouse=True)
def harbour(install, tmp_path, monkeypatch):
    install("harbour", Path(__file__).with_name("harbour.py").read_text())
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)


@pytest.mark.parametrize(("solver", "iterations"), HEURISTICS.items())
def test_its_cost_and_move_work_with_each_heuristic(solver, iterations):
    problem = dockopt.load_problem("scenario.toml")
    # With dues alone, a bound proves the first plan best before any move is drawn.
    problem = evolve(problem, costs=[*problem.costs, dockopt.Cost("doors_used", cost=1000)])
    settings = {"solver": solver, "iterations": iterations, "workers": 1}
    result = dockopt.solve(problem, moves={"shift": 100}, **settings)
    assert result.plan.breakdown["dues"] == OPTIMUM
    if solver != "genetic":  # It has no local search, and so makes no moves.
        assert result.moves["shift"].feasible > 0
    assert result.figures == {"Berths in use": "2"}


def test_an_error_in_its_own_table_names_the_row(cli):
    Path("tariffs.csv").write_text("berth,per_ton\n1,3\n2,cheap\n")
    ran = cli("solve", "scenario.toml")
    assert ran.status == 2
    assert all(part in ran.err for part in ("tariffs.csv", "row 3", "per_ton"))


def test_shipped_costs_read_the_extra_columns_of_any_domain():
    Path("rules.csv").write_text("visit,door,cost\nAda,1,7\n,2,-1\n")
    costs = 'model = "tardiness"', 'model = "preferences"'
    costs += ('model = "preferences"\nname = "rules"\nrules = "rules.csv"',)
    Path("scenario.toml").write_text("\n[[costs]]\n".join([FILES["scenario.toml"], *costs]))
    problem = dockopt.load_problem("scenario.toml")
    places = zip(problem.visits, "123", strict=True)
    plan = dockopt.Plan([dockopt.Assignment(v.id, door, v.earliest_start) for v, door in places])
    found = dockopt.check(problem, plan).breakdown
    assert (found["tardiness"], found["preferences"], found["rules"]) == (30, 100, 7 - 1)


def test_a_batch_notices_a_changed_table_or_plugin(tmp_path):
    def run():
        with ThreadPoolExecutor(1) as executor:
            search = dockopt.Search(iterations=2000)
            [found] = solve_batch(["scenario.toml"], "out", search=search, executor=executor)
        return found.cost, found.reused

    assert [run(), run()] == [(OPTIMUM, False), (OPTIMUM, True)]
    Path("tariffs.csv").write_text("berth,per_ton\n1,3\n2,1\n3,9\n")
    assert run() == (OPTIMUM + 100, False)
    [metadata] = tmp_path.glob("site0/*/METADATA")
    metadata.write_text(metadata.read_text().replace("1.2", "1.3"))
    assert run() == (OPTIMUM + 100, True)  # Version 1.2 is still the one that is imported.
    del sys.modules["dockopt_harbour"]
    metadata.parent.rename(tmp_path / "site0" / "dockopt_harbour-1.3.dist-info")
    assert run() == (OPTIMUM + 100, False)
    assert "figure.Berths in use" in Path("out/summary.csv").read_text(encoding="utf-8")


def test_a_plugin_that_is_installed_while_python_runs_is_found(cli, tmp_path):
    assert cli("plugins", "toll").status == 2
    write_distribution(tmp_path / "site0", "latecomer", TOLL)
    assert cli("plugins", "toll").status == 0


def test_its_cost_and_figures_appear_in_the_report(cli):
    flags = "--iterations", 2000, "--workers", 1, "--out", "plan.json"
    assert cli("solve", "scenario.toml", *flags).status == 0
    assert cli("report", "scenario.toml", "plan.json", "--out", "plan.html").status == 0
    page = Path("plan.html").read_text(encoding="utf-8")
    assert all(text in page for text in ("dues", f"{OPTIMUM:,}", "Berths in use"))
