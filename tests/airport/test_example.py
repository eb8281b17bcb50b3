"""The example is a new user's first run, so it must work from `init` to `check`."""

import dockopt


def test_from_init_to_a_checked_plan(cli, tmp_path):
    scenario, plan = tmp_path / "demo/scenario.toml", tmp_path / "plan.xlsx"
    assert cli("init", "airport", scenario.parent).status == 0
    solved = cli("solve", scenario, "--iterations", 5000, "--workers", 1, "--out", plan)
    checked = cli("check", scenario, plan)
    assert (solved.status, checked.status, checked.err) == (0, 0, "")
    assert checked.out.partition("\n")[2] in solved.out
    assert "of 100 flights" in checked.out
    problem = dockopt.load_problem(scenario)
    dockopt.save_problem(problem, tmp_path / "problem.json")
    assert dockopt.load_problem(tmp_path / "problem.json") == problem


def test_init_overwrites_nothing(cli, tmp_path):
    (tmp_path / "gates.csv").write_text("mine")
    ran = cli("init", "airport", tmp_path)
    assert (ran.status, "gates.csv" in ran.err) == (2, True)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["mine"]
    assert "did you mean 'airport'" in cli("init", "airprot", tmp_path).err


def test_the_season_from_init_to_a_checked_plan(cli, tmp_path):
    scenario, plan = tmp_path / "scenario.toml", tmp_path / "plan.xlsx"
    assert "dockopt season" in cli("init", "airport", tmp_path, "--example", "season").out
    scenario.write_text(scenario.read_text().replace("# first_day", "first_day"))
    scenario.write_text(scenario.read_text().replace("# last_day", "last_day"))
    solved = cli("season", scenario, "--iterations", 2000, "--workers", 1, "--out", plan)
    checked = cli("check", scenario, plan)
    assert (solved.status, checked.status, checked.err) == (0, 0, "")
    assert checked.out.partition("\n")[2] in solved.out


def test_init_names_the_other_examples(cli, tmp_path):
    assert "there is also: season" in cli("init", "airport", tmp_path).out
    assert "did you mean 'season'" in cli("init", "airport", tmp_path, "--example", "seasn").err
