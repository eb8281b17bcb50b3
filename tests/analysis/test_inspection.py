"""`dockopt inspect`, on scenarios, problem files and bare spreadsheets."""

import tomllib
from datetime import date, time

import pytest

import dockopt
from dockopt import Door, Problem, Visit
from tests.scenario.test_layouts import xlsx

FLIGHTS = """Monday's plan
Flt No,Day,STA,STD,size,zone,Status,Crew
F1,2026-03-16,09:00,10:00,E,D,ok,Kim
F2,2026-03-16,09:30,11:00,C,I,ok,Lee
F3,2026-03-16,09:45,10:30,E,D,ok,Kim
F4,2026-03-16,12:00,13:00,C,D,cancelled,Lee
"""
GATES = 'Stand,Max aircraft,zone\nA1,C,"D, I"\nB1,E,D\nB2,C,D\nTotal,,\n'
SCENARIO = """domain = "airport"
rules = [{ flight = "zone", gate = "zone" }]
tables.gates = { file = "gates.csv", columns.max_size = "Max aircraft" }
[tables.flights]
file = "day.csv"
columns = { flight = "Flt No", arrival = "STA", departure = "STD" }
where.status = "ok"
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, content in (("day.csv", FLIGHTS), ("gates.csv", GATES), ("s.toml", SCENARIO)):
        (tmp_path / name).write_text(content)
    return tmp_path


def flat(text):
    return " ".join(text.replace("\n#", "\n").split())


@pytest.mark.usefixtures("folder")
def test_a_scenario(cli):
    status, out, _ = cli("inspect", "s.toml")
    assert status == 0
    for said in (
        "flights: day.csv Header row 2",
        "arrival from 'Day' and 'STA'",
        "Ignored 'Crew'",
        "Rows 3 read 1 left out by `where`: row 6",
        "1 left out as totals: row 5",
        "2026-03-16 09:00 to 2026-03-16 11:00",
        "C: 1, E: 2",
        "'I' may not use 2 gates (B1, B2)",
        "code E flight (64.99 m) may not use A1, B2",
        "only 1 gate for F1, F2, F3",
        "no flight may use B2",
        "3 flights at 09:45 for 3 gates",
        "2 flights at 09:45 for 1 gate, of those that can use only B1",
        "No plan",
    ):
        assert said in flat(out)


def test_a_scenario_that_does_not_load(cli, folder):
    (folder / "day.csv").write_text(FLIGHTS.replace("09:30", "soon"))
    status, out, err = cli("inspect", "s.toml")
    assert status == 2
    assert "1 row not read, for errors: row 4" in out
    assert "max_size from 'Max aircraft'" in out
    assert "'soon' is not a date or time" in err


def test_a_problem_file(cli, tmp_path):
    visits = [Visit("V", 0, 10, 10, doors=[]), Visit("W", 10, 30, 5), Visit("X", 12, 30, 5)]
    dockopt.save_problem(Problem([Door("D")], visits), tmp_path / "p.json")
    out = flat(cli("inspect", tmp_path / "p.json").out)
    assert "no door for V" in out
    assert "2 visits at 12 for 1 door" in out


def test_the_proposal_for_a_folder_loads(cli, folder):
    status, out, _ = cli("inspect", ".")
    assert status == 0
    assert 'columns.departure = "STD"  # guess' in out
    (folder / "new.toml").write_text(out)
    problem = dockopt.load_problem("new.toml")
    assert [(v.id, v.duration, v.doors) for v in problem.visits[:2]] == [
        ("F1", 60, ("B1",)),
        ("F2", 90, None),
    ]


@pytest.mark.usefixtures("folder")
def test_a_missing_table_is_named(cli):
    assert "# [tables.gates]  # needed, but not found" in cli("inspect", "day.csv").out


def test_the_domain_is_found_from_the_columns(cli, folder):
    (folder / "x.csv").write_text("Trailer,In or out,ETA,duration\nT1,in,06:00,30\nT2,out,07:00,30")
    settings = tomllib.loads(cli("inspect", "x.csv").out)
    assert settings["domain"] == "freight"
    assert settings["tables"]["trucks"]["columns"] == {"arrival": "ETA", "direction": "In or out"}


def test_columns_are_guessed_from_their_cells_and_oddities_named(cli, folder):
    day = date(2026, 3, 16)
    rows = [
        ["编号", "到达\n日期", "到达\n时刻", "型号", None, "出发", "备注", "备注"],
        ["P1", day, time(8), 320, None, time(9), "D, I", "*****", None, "ask Kim"],
        ["P2", day, " 8:5", "33E", None, time(10), "a\xa0b", "2.0"],
    ]
    (folder / "x.xlsx").write_bytes(xlsx(rows))
    out = cli("inspect", "x.xlsx").out
    assert tomllib.loads(out)["tables"]["flights"]["columns"] == {
        "flight": "编号",
        "arrival": ["到达 日期", "到达 时刻"],
        "departure": "出发",
    }
    for said in (
        "Chinese",
        "line breaks",
        "repeated header names: '备注'",
        "a blank column in the table: column 5",
        "notes in the margin",
        "workbook values and as text, such as ' 8:5'",
        "numbers and text, such as '33E'",
        "date and time in separate columns",
        "non-breaking spaces",
        "lists, such as 'D, I'",
        "placeholders, such as '*****'",
        "decimal point, such as '2.0'",
    ):
        assert said in flat(out)


def test_a_matrix_that_lacks_gates(cli, folder):
    (folder / "far.csv").write_text("A1,B1,B2\n0,5,9\n5,0,4\n9,4,0\n")
    (folder / "walk.csv").write_text(",A1,B1\nA1,0,50\nB1,50,0\n")
    assert "only 2 of the 3 gates" in flat(cli("inspect", "gates.csv", "walk.csv").out)
    assert "no label column" in flat(cli("inspect", "gates.csv", "far.csv").out)


def test_headers_cannot_add_settings_or_move_the_cursor(cli, folder):
    (folder / "x.csv").write_text('"flight ""\x1b[2J\n[x]",arrival,departure\nF1,09:00,10:00\n')
    out = cli("inspect", "x.csv").out
    assert "\x1b" not in out
    assert list(tomllib.loads(out)) == ["domain", "tables"]


def proposed(cli, folder, **tables):
    """The proposal for these tables and the folder's gates, and the problem that it gives."""
    for name, text in tables.items():
        (folder / f"{name}.csv").write_text(text)
    out = cli("inspect", "gates.csv", *(f"{name}.csv" for name in tables)).out
    (folder / "new.toml").write_text(out)
    return tomllib.loads(out)["tables"], dockopt.load_problem("new.toml"), out


def test_a_proposal_for_legs_and_a_matrix_by_their_numbers(cli, folder):
    legs = (
        "Row,FlightNo,Tail,IsDeparting,ArrivalTime,PlanArr,PlanDep,PassengersDept\n"
        "1,XA1,N1,N,0800,2026-03-16 08:00,2026-03-16 06:00,0\n"
        "2,XA2,N1,Y,0800,2026-03-16 11:00,2026-03-16 09:00,70\n"
        "3,XA3,N2,Y,0900,2026-03-16 13:00,2026-03-16 10:00,80\n"
    )
    tables, problem, _ = proposed(cli, folder, x=legs, y=",1,2,3\n1,0,0,9\n2,0,0,0\n3,0,0,0")
    assert tables["legs"]["columns"]["leg"] == "Row"
    assert tables["transfers"]["matrix"] == "passengers"
    turn = problem.visits[0]
    assert (turn.id, turn.duration, turn.attributes["departing_passengers"]) == ("XA1/XA2", 60, 70)


def test_a_proposal_skips_a_few_bad_rows_and_leaves_out_a_table_that_falls_short(cli, folder):
    flights = "ref,arrival,departure,in,out,AC (m)\n" + "".join(
        f"R{n},0{n}:00,0{n}:30,XA{n},XB{n},3{n}\n" for n in range(1, 6)
    )
    tickets = "a,b,count\n" + "".join(f"XA{n},XB{n + 1},{n}\n" for n in range(1, 6))
    walk = ",A1,B1\nA1,0,50\nB1,50,0\n"
    tables, problem, out = proposed(cli, folder, flights=flights, transfers=tickets, walk=walk)
    assert tables["flights"]["columns"]["departure_flight"] == "out"
    assert problem.visits[0].attributes["wingspan"] == 31
    assert 'bad_rows = "skip"  # guess: it leaves out 1 bad row' in out
    assert "distances" not in tables
    assert "there is no value from A1 to B2" in flat(out)


def test_a_name_that_repeats_gives_way_to_one_that_does_not(cli, folder):
    rows = "".join(f"{n},XA{max(n, 2)},08:00,09:00\n" for n in range(1, 13))
    tables, problem, _ = proposed(cli, folder, flights="Row,Flight no,arrival,departure\n" + rows)
    assert (tables["flights"]["columns"], len(problem.visits)) == ({"flight": "Row"}, 12)
