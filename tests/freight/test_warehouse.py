"""A day with no shipments. Each rule changes an optimum that is worked out by hand.

P and Q arrive at 06:00 for 30 and 20 minutes, and a minute's wait costs 2 and 1. With two doors
nobody waits. If they must take turns, P goes first and Q pays 30; the other order costs 40.
"""

import attrs
import pytest

import dockopt
from dockopt import Assignment
from tests.airport.building import rows
from tests.freight.building import errors, solved

ONE_CREW = {"resources": "resource,capacity / crews,1", "uses": "resource / crews"}
ONE_DOOR = {"doors": "door / A"}


def warehouse(tables=None, p=None, q=None, **settings):
    trucks = [
        {"truck": "P", "arrival": "06:00", "duration": 30, "delay_cost": 2, "load": "chilled"},
        {"truck": "Q", "arrival": "06:00", "duration": 20, "delay_cost": 1, "load": "dry"},
    ]
    tables = {
        name: rows(text) for name, text in {"doors": "door / A / B", **(tables or {})}.items()
    }
    tables["trucks"] = [trucks[0] | (p or {}), trucks[1] | (q or {})]
    return {"domain": "freight", "tables": tables, **settings}


def booked(**settings):
    return {"appointments": settings}


RATED = {"duration": None, "pallets": 20}
CASES = {
    "nothing": (warehouse(), 0),
    "one crew": (warehouse(ONE_CREW), 30),
    "crews from a column": (
        warehouse({"resources": "resource,capacity / crews,3"}, {"crews": 2}, {"crews": 2}),
        30,
    ),
    "a second crew from 06:10": (
        warehouse(ONE_CREW | {"shifts": "resource,from,to,capacity / crews,06:10,14:00,2"}),
        10,
    ),
    "a break, before which only Q is done": (
        warehouse(ONE_CREW | {"shifts": "resource,from,to,capacity / crews,06:20,06:35,0"}),
        2 * 35,
    ),
    "a shunter for the first five minutes": (
        warehouse(ONE_CREW | {"uses": "resource,during,after / crews,start,5"}),
        5,
    ),
    "a crew only at one door, with a dear other": (
        warehouse(ONE_CREW | {"uses": "resource,door / crews,A", "pairs": "door,cost / B,7"}),
        7,
    ),
    "a buffer after chilled, so that Q goes first": (
        warehouse(ONE_DOOR | {"buffers": "load,buffer / chilled,15"}),
        40,
    ),
    "a buffer from chilled to dry": (
        warehouse(ONE_DOOR | {"buffers": "load,next load,buffer / chilled,dry,5"}),
        35,
    ),
    "a forbidden door": (warehouse({"pairs": "door,forbidden / B,yes"}), 30),
    "a priced pair": (warehouse({"pairs": "load,door,cost / dry,,4 / ,B,6 / chilled,B,-1"}), 9),
    "a target that is worth the wait": (
        warehouse({"targets": "load,target,early_rate / dry,06:25,3"}),
        25,
    ),
    "makespan": (warehouse(costs=[{"model": "makespan"}]), 30),
    "makespan at a slow door": (
        warehouse({"durations": "door,extra / B,15"}, costs=[{"model": "makespan"}]),
        35,
    ),
    "a rate by door and kind": (
        warehouse(
            {"durations": "door,load,handling_rate / A,,40 / B,,20 / B,chilled,48"},
            RATED,
            RATED,
            costs=[{"model": "makespan"}],
        ),
        30,
    ),
    "a duration by kind": (
        warehouse(ONE_DOOR | {"durations": "load,duration / chilled,12"}, {"duration": None}),
        12,
    ),
    "no duration at B": (
        warehouse({"durations": "door,duration / A,9"}, RATED, RATED),
        9,
    ),
    "slots": (warehouse(ONE_DOOR, **booked(slot=20)), 40),
    "an appointment": (warehouse(q={"appointment": "06:40"}, **booked(early_rate=3)), 40),
    "an appointment between slots": (
        warehouse(q={"appointment": "06:40"}, **booked(slot=30, early_rate=3, late_rate=1)),
        30 + 3 * 10,
    ),
    "grace": (warehouse(q={"appointment": "06:40"}, **booked(early_rate=3, grace=15)), 25),
    "a truck's own late rate": (
        warehouse(ONE_DOOR, q={"appointment": "06:00", "late_rate": 1}, **booked()),
        40,
    ),
    "detention": (warehouse(ONE_DOOR, **booked(detention_rate=0.5, free_time=40)), 30 + 5),
    "detention from the appointment": (
        warehouse(ONE_DOOR, q={"appointment": "06:06"}, **booked(detention_rate=1, free_time=40)),
        30 + 4,
    ),
    "a dropped trailer holds its door": (warehouse(ONE_DOOR, {"dropped_for": 200}), 40),
    "and frees its crew": (warehouse(ONE_CREW, {"dropped_for": 200, "max_wait": 0}), 30),
    "an outbound one is loaded last": (
        warehouse(ONE_CREW, {"dropped_for": 200, "direction": "outbound"}),
        0,
    ),
    "a trailer that comes back": (
        warehouse(p={"direction": "in"}, q={"truck": "P", "direction": "out", "time_away": "0:45"}),
        30 + 45,
    ),
}


@pytest.mark.parametrize(("scenario", "best"), CASES.values(), ids=CASES)
def test_the_optimum(scenario, best):
    assert solved(scenario, 10_000).plan.cost == pytest.approx(best)


def test_a_slow_door_gives_no_longer_wait_at_a_quick_one():
    problem = dockopt.load_problem(
        warehouse({"durations": "door,extra / B,15"}, q={"max_wait": 10})
    )

    def valid(door, wait):
        plan = [dockopt.Assignment("Q", door, 360 + wait), dockopt.Assignment("P", "A", 600)]
        return dockopt.check(problem, dockopt.Plan(plan)).valid

    assert [valid(door, wait) for door in "AB" for wait in (10, 11)] == [True, False] * 2


def test_the_diagnosis_names_the_crews():
    problem = dockopt.load_problem(warehouse(ONE_CREW, {"max_wait": 5}, {"max_wait": 5}))
    (reason,) = dockopt.analysis.diagnose(problem)
    assert "2 trucks (P, Q) need 2 of crews at once, but the capacity is 1" in str(reason)


def test_slots_do_not_hide_the_crews_in_a_diagnosis():
    tables = {"shifts": "resource,from,to,capacity / crews,09:00,17:00,1"}
    scenario = warehouse(tables, {"max_wait": 120}, **booked(slot=10))
    (reason,) = dockopt.analysis.diagnose(dockopt.load_problem(scenario))
    assert str(reason).count("multiples of 10") == 1
    assert "it needs 1 of crews, with 0 free" in str(reason)


def test_appointments_with_no_settings_are_told_of(caplog):
    dockopt.load_problem(warehouse(q={"appointment": "07:00"}))
    assert "appointment has no effect; add [appointments]" in caplog.text


def test_an_unloading_time_of_a_truck_that_only_unloads_is_told_of_and_kept(caplog):
    problem = dockopt.load_problem(warehouse(q={"unloading_time": 5}))
    assert "unloading_time is only for the direction both, so not for Q" in caplog.text
    assert (problem.visits[1].duration, problem.visits[1].attributes["unloading_time"]) == (20, 5)


def test_a_longest_wait_counts_from_a_later_arrival_too():
    problem = dockopt.load_problem(
        warehouse({"durations": "door,extra / B,15"}, q={"max_wait": 10})
    )
    p, q = problem.visits
    late = attrs.evolve(q, earliest_start=q.earliest_start + 60, latest_end=q.latest_end + 60)
    problem = attrs.evolve(problem, visits=[p, late])
    plans = (
        dockopt.Plan([Assignment("P", "A", 360), Assignment("Q", "A", start)])
        for start in (430, 431)
    )
    assert [dockopt.check(problem, plan).valid for plan in plans] == [True, False]


def test_a_rate_among_the_doors_is_told_of(caplog):
    dockopt.load_problem(warehouse({"doors": "door,handling_rate / A,20"}))
    assert "column handling_rate is not read; move it to a table durations" in caplog.text


@pytest.mark.parametrize(
    ("scenario", "said"),
    [
        (warehouse(q={"arrival": "06:05", "max_wait": 9}, **booked(slot=15)), "no slot begins"),
        (warehouse(**booked(slot=50)), "do not fill a day"),
        (warehouse({"durations": "truck,duration / Q,9"}, RATED), "it has no duration"),
        (warehouse({"doors": "door,mode / A,in"}), "no column 'direction'"),
    ],
)
def test_errors(scenario, said):
    (message,) = errors(scenario)
    assert said in message


def test_inspect_proposes_the_examples_tables_by_their_names(cli, tmp_path):
    cli("init", "freight", tmp_path, "--example", "warehouse")
    (tmp_path / "shipments.csv").write_text("from,to,pallets\nT101,T102,3\n")
    lines = cli("inspect", tmp_path).out.splitlines()
    names = "doors shipments trucks durations shifts uses buffers pairs"
    assert [line.lstrip("# ") for line in lines if "[tables" in line] == [
        f"[tables.{n}]" for n in names.split()
    ]


def test_the_example_shows_its_crews_against_their_capacity(cli, tmp_path):
    assert cli("init", "freight", tmp_path, "--example", "warehouse").status == 0
    scenario, plan, page = (tmp_path / name for name in ("scenario.toml", "p.csv", "r.html"))
    ran = cli("solve", scenario, "--iterations", 3000, "--workers", 1, "--out", plan)
    assert (ran.status, "warning" in ran.err) == (0, False)
    assert "crews: at most " in ran.out
    assert "Forklift distance" not in ran.out
    assert cli("report", scenario, plan, "--out", page).status == 0
    assert "all in use" in page.read_text(encoding="utf-8")
