"""The command line as a user meets it: output, exit status, and messages for bad input."""

import copy
import json
import subprocess
import sys

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

PROBLEM = {
    "format": "dockopt-problem",
    "version": 1,
    "doors": [{"id": "G1"}, {"id": "G2"}],
    "visits": [
        {"id": "F1", "earliest_start": 0, "latest_end": 60, "duration": 40, "delay_cost": 10},
        {"id": "F2", "earliest_start": 20, "latest_end": 90, "duration": 40, "delay_cost": 1},
    ],
    "precedences": [],
    "costs": [{"model": "flow", "flows": [["F1", "F2", 30]], "distances": [[0, 3], [3, 0]]}],
}
QUICK = "--iterations", 5000, "--workers", 1
GONE = object()


def written(folder, path=(), value=None):
    """The problem, with the value at one path replaced."""
    holder = document = copy.deepcopy(PROBLEM)
    for key in path[:-1]:
        holder = holder[key]
    if value is GONE:
        del holder[path[-1]]
    elif path:
        holder[path[-1]] = value
    (folder / "day.json").write_text(json.dumps(document))
    return folder / "day.json"


def test_solve_then_check(cli, tmp_path):
    """Sharing a gate makes F2 wait 20, which is cheaper than 30 x 3 of walking."""
    day, plan = written(tmp_path), tmp_path / "plan.json"
    solved = cli("solve", day, *QUICK, "--out", plan)
    assert solved.status == 0
    assert "Delayed: 1 visit, by 20 in all and 20 at most (F2)" in solved.out
    assert "stopped at the iteration limit" in solved.out
    saved = json.loads(plan.read_text())
    assert (saved["format"], saved["status"], saved["cost"]) == ("dockopt-plan", "feasible", 20)
    assert saved["breakdown"] == {"delay": 20, "unassigned": 0, "flow": 0}
    assert cli("check", day, plan).status == 0

    saved["assignments"][1] |= {"start": 30, "end": 70}
    plan.write_text(json.dumps(saved))
    checked = cli("check", day, plan)
    assert checked.status == 1
    assert "F2 starts at 30, but F1 holds" in checked.out
    assert "states a cost of 20" in checked.err

    saved["assignments"][1]["door"] = "G7"
    plan.write_text(json.dumps(saved))
    checked = cli("check", day, plan)
    assert checked.status == 2
    assert "plan.json: assignments[1]: unknown door 'G7'" in checked.err


def test_a_closed_pipe_loses_no_file(cli, tmp_path, monkeypatch):
    def closed(_):
        raise BrokenPipeError

    monkeypatch.setattr("dockopt.cli.solve.say", closed)
    files = tmp_path / "plan.json", tmp_path / "plan.html"
    with pytest.raises(BrokenPipeError):
        cli("solve", written(tmp_path), *QUICK, "--out", files[0], "--report", files[1])
    assert all(file.exists() for file in files)


def test_no_plan_is_exit_1(cli, tmp_path):
    ran = cli("solve", written(tmp_path, ("visits", 0, "doors"), []), *QUICK)
    assert ran.status == 1
    assert "no valid plan exists" in ran.out


BOTH_WAYS = [{"before": "F1", "after": "F2"}, {"before": "F2", "after": "F1"}]
TOO_DEAR = PROBLEM["costs"][0] | {"weight": 1e15, "distances": [[1e6] * 2] * 2}


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (("version",), 2, "format version 2, but this dockopt reads up to 1; upgrade"),
        (("format",), "dockopt-plan", "its format is 'dockopt-plan'"),
        (("bufer",), 5, "unknown key 'bufer'; did you mean 'buffer'?"),
        (("visits",), GONE, "the key 'visits' is missing"),
        (("visits",), [{}] * 20_001, "20,001 visits are more than the limit of 20,000"),
        (("visits", 1, "id"), "F1", "visit id 'F1' is used 2 times"),
        (("visits", 1, "duration"), 71, "visits[1]: visit 'F2': its window from 20 to 90"),
        (("visits", 1, "durtion"), 9, "visits[1] 'F2': unknown key 'durtion'; did you mean"),
        (("visits", 1, "doors"), ["G3"], "visit 'F2': unknown door 'G3'"),
        (("visits", 1, "delay_cost"), float("nan"), "delay_cost must be a number, not nan"),
        (("precedences",), BOTH_WAYS, "the precedences form a cycle"),
        (("costs", 0, "model"), "flows", "costs[0]: unknown cost model 'flows'; did you mean"),
        (("costs", 0, "distance"), [], "unknown option 'distance'; did you mean 'distances'?"),
        (("costs", 0, "distances", 1), [3], "distances[1] has 1 values but distances[0] has 2"),
        (("costs", 0, "distances"), [[0]], "it needs one row per door and one column per door"),
        (("costs", 0, "distances", 1, 0), float("nan"), "distances[1][0] must be a number"),
        (("costs", 0, "distances", 1, 0), "3", "distances[1][0] must be a number, not '3'"),
        (("costs", 0, "flows", 0, 1), "F3", "flows[0]: unknown visit 'F3'"),
        (("costs", 0, "flows", 0, 2), 10**400, "flows[0]: the amount is 1000"),
        (("costs", 0, "flows", 0), ["F1", "F2"], "write it as [from visit, to visit, amount]"),
        (("costs", 0), TOO_DEAR, "cost 'flow' could reach 3e+22"),
    ],
)
def test_a_bad_problem_is_exit_2_with_place_and_mend(cli, tmp_path, path, value, message):
    ran = cli("solve", written(tmp_path, path, value), *QUICK)
    assert ran.status == 2
    assert "day.json: " in ran.err
    assert message in ran.err


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "line 1, column 1: this is not valid JSON"),
        (b'{"name": 1, "name": 2}', "the key 'name' is given twice"),
        (b'{\n"name": "caf\xe9"}', "line 2: this is not UTF-8"),
        (b"[" * 100_000, "nest too deeply"),
        (b"9" * 5000, "thousands of digits"),
    ],
    ids=range(5),
)
def test_a_file_that_is_no_json(cli, tmp_path, content, message):
    (tmp_path / "day.json").write_bytes(content)
    ran = cli("solve", tmp_path / "day.json")
    assert (ran.status, message in ran.err) == (2, True)


def paths(value, path=()):
    yield path
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from paths(value[key], (*path, key))


ANY_JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.sampled_from(["", "F1", "G1"]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.just("id"), inner),
    max_leaves=4,
)


@settings(
    max_examples=200,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
@given(path=st.sampled_from(list(paths(PROBLEM))[1:]), value=ANY_JSON)
def test_no_value_anywhere_gives_a_traceback(cli, tmp_path, path, value):
    ran = cli("solve", written(tmp_path, path, value), "--iterations", 200, "--workers", 1)
    assert ran.status in (0, 1) or (ran.status == 2 and "day.json: " in ran.err)


def test_an_output_that_cannot_be_written_is_refused_before_the_search(cli, tmp_path):
    day = written(tmp_path)
    for out, message in ((tmp_path / "no" / "p.json", "cannot be written"), (day, "overwrite")):
        ran = cli("solve", day, "--out", out)
        assert (ran.status, ran.out, message in ran.err) == (2, "", True)
    assert json.loads(day.read_text()) == PROBLEM


def test_users_text_stays_text_on_the_terminal(cli, tmp_path):
    ran = cli("solve", written(tmp_path, ("name",), "[bold]\x1b[2J\nday"), *QUICK)
    assert ran.out.startswith("[bold]\\x1b[2J\\nday (2 visits")


def test_help_loads_nothing_heavy():
    code = "import sys, dockopt.cli; print({'numpy', 'numba', 'attrs'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_a_warning_is_told_once_though_the_report_builds_the_costs_again(cli, tmp_path):
    rules = [{"ahead": "frozen", "cost": 5}]
    visits = [visit | {"kind": "dry"} for visit in PROBLEM["visits"]]
    source = tmp_path / "day.json"
    costs = [{"model": "changeovers", "rules": rules}]
    source.write_text(json.dumps(PROBLEM | {"visits": visits, "costs": costs}))
    ran = cli("solve", source, "--iterations", 0, "--report", tmp_path / "plan.html")
    assert ran.err.count("no visit has the kind 'frozen'") == 1
