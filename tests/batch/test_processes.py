"""The default executor: real processes, which may print, crash and be stopped."""

import os
import subprocess
import sys
import time

import attrs
import pytest

from dockopt import Cost, save_problem
from dockopt.batch import runner, solve_batch
from dockopt.batch.processes import Processes
from dockopt.plugin import Constant, hookimpl
from dockopt.testing import sample_problem
from tests.batch.conftest import QUICK, summary
from tests.plugins.installing import write_distribution


def test_a_crash_costs_only_its_own_run_and_a_local_plugin_travels(out):
    @attrs.frozen
    class Risky:
        crash: bool

        def terms(self, problem):
            print("noise on standard output")
            if self.crash:
                os._exit(9)
            yield Constant(5)

    class Plugin:
        @hookimpl
        def dockopt_cost_models(self):
            return {"risky": Risky}

    problems = [
        attrs.evolve(sample_problem(), costs=[Cost("risky", crash=c)]) for c in (True, False)
    ]
    crashed, sound = solve_batch(problems, out, search=QUICK, plugins=[Plugin], processes=1)
    assert "died twice, with exit status 9" in crashed.error
    assert sound.breakdown["risky"] == 5


def test_leaving_ends_a_process_in_mid_call():
    with Processes(1) as pool:
        pid = pool.submit(os.getpid).result()
        pool.submit(time.sleep, 600)
    with pytest.raises(ProcessLookupError):
        os.kill(pid, 0)


PLUGIN = """
import attrs, time
from dockopt.plugin import hookimpl

@attrs.frozen
class Busy:
    def terms(self, problem):
        print('busy', flush=True)
        time.sleep(300)

dockopt_cost_models = hookimpl(lambda: {"busy": Busy})
"""


@pytest.mark.parametrize("ending", ["terminate", "kill"])
def test_no_worker_outlives_the_batch(tmp_path, out, ending):
    write_distribution(tmp_path, "busy", PLUGIN)
    save_problem(attrs.evolve(sample_problem(), costs=[Cost("busy")]), tmp_path / "day.json")
    command = [sys.executable, "-m", "dockopt", "batch", "day.json", "--out", out]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE) as batch:
        assert batch.stderr.readline().strip() == b"busy"
        getattr(batch, ending)()
        batch.communicate(
            timeout=60
        )  # The worker shares this pipe, which closes when both are gone.
    if ending == "terminate":
        assert summary(out)[0]["status"] == "unfinished"


@pytest.mark.parametrize(("workers", "processes"), [(1, 8), (3, 2), (16, 1)])
def test_runs_times_threads_stay_within_the_cores(cli, out, monkeypatch, workers, processes):
    counts = []
    monkeypatch.setattr(runner, "usable_cores", lambda: 8)
    monkeypatch.setattr(runner, "Processes", lambda count: counts.append(count) or Processes(1))
    cli("batch", out / "absent.json", "--out", out, "--workers", workers)
    assert counts == [processes]


def test_the_command_reports_each_run_and_the_worst_outcome(cli, days, out):
    flags = "--out", out, "--iterations", 300, "--seed", 5, "--seeds", 2, "--vary", "buffer=0,1"
    ran = cli("batch", days[0], days[0].with_name("gone.json"), *flags, "--processes", 1)
    assert ran.status == 2
    assert "8 runs: 4 with a valid plan, 4 failed" in ran.out
    assert "gone.json: it cannot be read" in ran.err
    settings = [(row["buffer"], row["seed"]) for row in summary(out)[:4]]
    assert settings == [("0", "5"), ("0", "6"), ("1", "5"), ("1", "6")]
    again = cli("batch", days[0], *flags)
    assert again.status == 0
    assert "4 unchanged" in again.out


def test_wildcards_are_expanded_unless_they_name_a_file(cli, days, out):
    odd = days[0].with_name("day[1].json")
    odd.write_bytes(days[0].read_bytes())
    patterns = odd.with_name("day?.json"), odd, odd.with_name("night*.json")
    ran = cli("batch", *patterns, "--out", out, "--iterations", 10, "--processes", 1)
    assert [row["input"] for row in summary(out)] == list(map(str, [*days, *patterns[1:]]))
    assert "3 with a valid plan, 1 failed" in ran.out


@pytest.mark.parametrize(
    "flags", [["--vary", "seed"], ["--vary", "seed=1", "--seeds", 2], ["--processes", 0]]
)
def test_bad_flags_are_refused(cli, days, out, flags):
    assert cli("batch", days[0], "--out", out, *flags).status == 2
    assert not out.exists()
