"""From runs to the records, and from those to the pages."""

from benchmarks import tables
from benchmarks.records import Records, Reference, Run


def run(solver, cost, seed=0, limit=10, **more):
    return Run("day", solver, seed, limit, 2, limit, cost, **more)


def recorded(*runs, **references):
    records = Records([], references)
    records.replace(list(runs))
    return records


def test_a_peer_that_wins_is_named():
    ours = run("dockopt", 202, bound=199.999), run("dockopt", 206, seed=1, bound=200)
    records = recorded(*ours, run("highs", 200, proven=True), run("cp-sat", None), run("tabu", 204))
    lines = tables.quality(records, {"day": "Day", "unmeasured": "Other"}).splitlines()
    assert lines[2:] == [
        "| Day | 10 s | 2.000% | 3.000% | 2 | 99.99% | 2.000% | no plan | **0.000%, proven** |",
        "",
        "HiGHS beats dockopt on day.",
    ]


def test_a_peer_with_another_time_limit_is_left_out():
    records = recorded(run("dockopt", 202), run("highs", 200, limit=60))
    assert "HiGHS" not in tables.quality(records, {"day": "Day"})


def test_a_rerun_replaces_only_its_own_solver_and_keeps_the_best_cost(tmp_path):
    records = recorded(run("dockopt", 100.25), run("dockopt", 103, seed=1), run("tabu", 110))
    records.save(tmp_path)
    records = Records.load(tmp_path)
    records.replace([run("dockopt", 105)])
    assert sorted(kept.cost for kept in records.runs) == [105, 110]
    assert records.references["day"][:2] == (100.25, "best found")


def test_a_published_reference_stands():
    published = Reference(100, "best known", "A paper")
    assert recorded(run("dockopt", 99), day=published).references == {"day": published}


def test_only_the_text_between_markers_is_rewritten(tmp_path):
    (page := tmp_path / "page.md").write_text("a\n<!-- t -->\nold\n<!-- end of t -->\nb\n")
    tables.rewrite(page, t="new")
    assert page.read_text() == "a\n<!-- t -->\n\nnew\n\n<!-- end of t -->\nb\n"
