"""A real scheduler and real worker processes, all on 127.0.0.1."""

import os
import socket
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import attrs
import pytest
from distributed import Client, LocalCluster

import dockopt
from dockopt import Cost
from dockopt.batch import cluster, solve_batch, solve_season
from dockopt.plugin import Constant, hookimpl
from dockopt.testing import sample_problem
from tests.batch.conftest import QUICK, summary
from tests.plugins.installing import TOLL, write_distribution


@pytest.fixture(scope="module")
def dask(tmp_path_factory):
    """A client, and the two workers by process id. They run in a folder of their own."""
    home = tmp_path_factory.mktemp("workers")
    quiet = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    local = {"n_workers": 0, "host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": None}
    with LocalCluster(**local, scheduler_kwargs=quiet) as scheduler, Client(scheduler) as client:
        command = [sys.executable, "-m", "distributed.cli.dask_worker", client.scheduler.address]
        command += ["--host=127.0.0.1", "--nthreads=1", "--no-nanny", "--no-dashboard"]
        command += ["--dashboard-address=127.0.0.1:0", f"--local-directory={home}"]
        workers = [subprocess.Popen(command, cwd=home) for _ in range(2)]
        try:
            client.wait_for_workers(2, timeout=120)
            yield client, {worker.pid: worker for worker in workers}
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()


def test_a_season_on_a_cluster_is_the_one_planned_here(dask):
    starts = range(0, 9 * 1440, 1440)
    visits = [dockopt.Visit(f"V{t}", t, t + 1600, 1400, delay_cost=1) for t in starts]
    problem = dockopt.Problem([dockopt.Door("A"), dockopt.Door("B")], visits, buffer=60)
    search = attrs.evolve(QUICK, workers=1)
    there = solve_season(problem, search=search, executor=dask[0].get_executor(pure=False))
    with ThreadPoolExecutor(1) as executor:
        assert there.plan == solve_season(problem, search=search, executor=executor).plan
    assert [row.door for row in there.plan.assignments].count("A") in (4, 5)


def test_a_worker_that_is_killed_in_mid_run_loses_no_result(dask, tmp_path, out):
    client, workers = dask
    claim, victim = tmp_path / "claim", tmp_path / "victim"

    @attrs.frozen
    class Stall:
        """Holds up the first worker that meets it, and says which one that is."""

        def terms(self, problem):
            try:
                claim.mkdir()
            except FileExistsError:
                return Constant(0)
            (claim / "pid").write_text(str(os.getpid()))
            (claim / "pid").rename(victim)
            time.sleep(600)

    class Plugin:
        @hookimpl
        def dockopt_cost_models(self):
            return {"stall": Stall}

    def kill():
        while not over.wait(0.05):
            if victim.exists():
                workers[int(victim.read_text())].kill()
                return

    plain = sample_problem()
    problem = attrs.evolve(plain, costs=[*plain.costs, Cost("stall")])
    given = {"search": QUICK, "vary": {"seed": range(6)}, "plugins": [Plugin]}
    over = threading.Event()
    threading.Thread(target=kill).start()
    try:
        runs = solve_batch([problem], out, executor=client.get_executor(), **given)
    finally:
        over.set()
    assert workers[int(victim.read_text())].wait(10) != 0
    assert [dockopt.load_plan(run.plan_file).assignments for run in runs] == [
        dockopt.solve(plain, iterations=300, workers=1, seed=seed).plan.assignments
        for seed in range(6)
    ]


def test_a_plugin_that_workers_lack_is_named(dask, cli, days, tmp_path, monkeypatch):
    """The paths are relative, so they mean nothing where the workers run."""
    write_distribution(tmp_path / "site", "clientonly", TOLL)
    monkeypatch.syspath_prepend(tmp_path / "site")
    monkeypatch.chdir(tmp_path)
    dockopt.save_problem(attrs.evolve(sample_problem(), costs=[Cost("toll")]), "tolled.json")
    flags = "--out", "out", "--iterations", 300, "--scheduler", dask[0].scheduler.address
    ran = cli("batch", "tolled.json", "day0.json", *flags)
    assert ran.status == 2
    assert "lacks plugin 'clientonly' (dockopt-clientonly 1.2), which offers cost" in ran.err
    assert [bool(row["plan"]) for row in summary(Path("out"))] == [False, True]
    assert cli("batch", "day1.json", *flags, "--disable-plugin", "clientonly").status == 0


def _with_workers(client, code):
    """Runs source on each worker; a function of this module would need it importable there."""
    client.run(exec, code, {})


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("sys.modules['dockopt.batch.dispatch'] = None", "a worker lacks dockopt 0."),
        (
            "dispatch.edition = lambda: 'dockopt 9.9'",
            "has dockopt 9.9, but the batch has dockopt 0.",
        ),
    ],
)
def test_a_worker_without_this_dockopt_gives_an_error_and_lives_on(
    dask, days, out, change, message
):
    client, _ = dask
    _with_workers(client, f"import sys; from dockopt.batch import dispatch; {change}")
    try:
        [run] = solve_batch(days[:1], out, search=QUICK, executor=client.get_executor())
    finally:
        _with_workers(client, "import sys; del sys.modules['dockopt.batch.dispatch']")
        _with_workers(client, "import dockopt.batch.dispatch")
    assert message in run.error
    assert solve_batch(days[:1], out, search=QUICK, executor=client.get_executor())[0].cost


@pytest.mark.parametrize(("name", "version"), [("older", "1.1"), ("edited", "1.2")])
def test_a_worker_with_another_edition_of_a_plugin_is_named(
    dask, out, tmp_path, monkeypatch, name, version
):
    source = TOLL.replace('"toll"', repr(name))
    write_distribution(tmp_path / "here", name, source)
    write_distribution(tmp_path / "there", name, source.replace("default=7", "default=100"))
    [metadata] = tmp_path.glob("there/*/METADATA")
    metadata.write_text(metadata.read_text().replace("1.2", version))
    monkeypatch.syspath_prepend(tmp_path / "here")
    _with_workers(dask[0], f"import sys; sys.path.append({str(tmp_path / 'there')!r})")
    problem = attrs.evolve(sample_problem(), costs=[Cost(name)])
    [run] = solve_batch([problem], out, search=QUICK, executor=dask[0].get_executor())
    assert f"from plugin '{name}' (dockopt-{name} 1.2), but the worker" in run.error
    assert ("dockopt-older 1.1" if name == "older" else "other code") in run.error


def test_an_address_without_a_scheduler_is_a_clear_error(cli, days, out, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        ran = cli("batch", days[0], "--out", out, "--scheduler", address)
    assert ran.status == 2
    assert "no Dask scheduler answers" in ran.err


def test_without_dask_the_error_says_how_to_install_it(cli, days, out, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    ran = cli("batch", days[0], "--out", out, "--scheduler", "never used")
    assert ran.status == 2
    assert 'pip install "dockopt[dask]"' in ran.err
