"""What a batch solves, skips and writes, whichever executor it has."""

import sys

import attrs
import pytest

import dockopt
from dockopt import Cost, Door, InputError, Problem, Search, Visit
from dockopt.batch.naming import input_names, run_names
from dockopt.testing import sample_problem
from tests.batch.conftest import summary
from tests.plugins.installing import TOLL, write_distribution


def reused(runs):
    return [run.reused for run in runs]


def test_each_run_gives_the_plan_that_solve_gives(batch, days, out):
    runs = batch(days, vary={"seed": [3, 4]})
    assert [run.name for run in runs] == [f"day{d}_seed={s}" for d in (0, 1) for s in (3, 4)]
    for run, row in zip(runs, summary(out), strict=True):
        problem = dockopt.load_problem(run.input)
        alone = dockopt.solve(problem, iterations=300, workers=1, **run.settings)
        assert dockopt.load_plan(out / row["plan"]) == alone.plan
        assert float(row["cost"]) == run.cost == alone.cost
        assert float(row["cost.flow"]) == alone.plan.breakdown["flow"]


def test_weights_and_the_buffer_can_be_varied(batch):
    visits = [Visit("A", 0, 10, 10), Visit("B", 10, 99, 10, delay_cost=1)]
    problem = Problem([Door("G")], visits, [Cost("constant", name="fee", cost=100)])
    runs = batch([problem], vary={"weights.fee": [1, 2], "buffer": [0, 5]})
    assert [run.cost for run in runs] == [100, 105, 200, 205]
    assert "did you mean 'fee'" in batch([problem], vary={"weights.fees": [1]})[0].error


def test_bad_inputs_do_not_stop_the_others(batch, days, out, tmp_path):
    (tmp_path / "torn.json").write_text("{")
    unknown = attrs.evolve(sample_problem(), costs=[Cost("no_such_cost")])
    crowded = Problem([Door("G")], [Visit("A", 0, 5, 5), Visit("B", 0, 5, 5)])
    runs = batch([tmp_path / "torn.json", tmp_path / "gone.json", unknown, crowded, days[0]])
    assert [row["status"] for row in summary(out)[:3]] == ["error"] * 3
    assert "not valid JSON" in runs[0].error
    assert "cannot be read" in runs[1].error
    assert "no_such_cost" in runs[2].error
    assert (runs[3].cost, runs[3].unassigned, runs[3].error) == (None, 1, "")
    assert runs[4].cost is not None


def test_a_rerun_solves_only_what_changed(batch, days, out):
    first, table = batch(days), summary(out)
    assert [attrs.evolve(run, reused=True) for run in first] == batch(days)
    assert summary(out) == table
    dockopt.save_problem(sample_problem(9), days[0])
    assert reused(batch(days)) == [False, True]
    first[1].plan_file.write_text("edited")
    assert reused(batch(days)) == [True, False]
    first[0].plan_file.unlink()
    (out / ".finished" / "day1.json").write_text("[]")
    assert reused(batch(days)) == [False, False]
    assert reused(batch(days, force=True)) == [False, False]
    assert reused(batch(days, search=Search(iterations=301))) == [False, False]


def test_a_rerun_notices_an_edit_to_a_file_that_a_plugin_imports(batch, tmp_path, monkeypatch):
    write_distribution(tmp_path, "fee", "from fees import FEE" + TOLL.replace("=7", "=FEE"))
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    problem, found = Problem([Door("G")], [Visit("A", 0, 5, 5)], [Cost("toll")]), []
    for number, fee in enumerate([7, 7, 8]):
        (tmp_path / "fees.py").write_text(f"FEE = {fee}")
        monkeypatch.syspath_prepend(tmp_path / f"as-in-a-new-process-{number}")
        found += [(run.cost, run.reused) for run in batch([problem])]
        del sys.modules["dockopt_fee"], sys.modules["fees"]
    assert found == [(7, False), (7, True), (8, False)]


def test_a_stopped_batch_keeps_what_it_has_finished(batch, days, out):
    def interrupt(run, done, total):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        batch(days, progress=interrupt)
    assert [row["status"] == "unfinished" for row in summary(out)] == [False, True]
    assert reused(batch(days)) == [True, False]


def test_users_text_stays_text_and_stays_in_the_folder(batch, out):
    costs = [Cost("constant", name="=2+2", cost=-5)]
    problem = attrs.evolve(sample_problem(), name="=SUM(A1)/../\x1b[2J", costs=costs)
    [run], [row] = batch([problem]), summary(out)
    assert run.plan_file.parent == out
    assert row["input"] == "'=SUM(A1)/../\\x1b[2J"
    assert row["cost.=2+2"] == "-5"


def test_names_are_short_and_never_equal(tmp_path):
    paths = "mon/scenario.toml", "a/day.json", "b/Day.json", "x.json", "x.toml"
    names = input_names([tmp_path / path for path in paths])
    assert run_names((name, {}) for name in names) == ["mon", "a-day", "b-Day", "x", "x-2"]
    long = run_names([("é" * 300, {"seed": 1}), ("é" * 300, {"seed": 2})])
    assert len(set(long)) == 2
    assert all(len(name.encode()) < 200 for name in long)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"vary": {"seeds": [1]}}, "did you mean 'seed'"),
        ({"vary": {"seed": []}}, "has no values"),
        ({"vary": {"seed": 3}}, "seed must be a list"),
        ({"vary": {"seed": [-1]}}, "seed must be at least 0"),
        ({"vary": {"weights.flow": ["x"]}}, "weights.flow must be a number"),
        ({"vary": {"seed": range(999), "buffer": range(999)}}, "more than 50,000; vary less"),
        ({"processes": 2}, "for a local batch"),
    ],
)
def test_bad_settings_are_refused_before_any_work(batch, days, out, given, message):
    with pytest.raises(InputError, match=message):
        batch(days, **given)
    assert not out.exists()


def test_no_plan_overwrites_an_input(batch, days, out):
    out.mkdir()
    precious = days[1].rename(out / "day0.plan.json")
    with pytest.raises(InputError, match="would overwrite an input"):
        batch([days[0], precious])
    assert dockopt.load_problem(precious).name == "sample"
