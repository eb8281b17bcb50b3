"""Taxi lanes. A and B share one, and C, which costs 7, is on none."""

import random
from itertools import combinations

import pytest

import dockopt
from dockopt.analysis import diagnose
from tests.airport.building import airport, least, optimum

GATES = "gate,cost,lane / A,0,North / B,0,north / C,7,"
HEADER = "flight,arrival,departure"


@pytest.mark.parametrize(
    ("other", "close"),
    [
        ("09:04,11:00", 1),
        ("09:05,11:00", 0),
        ("08:00,10:04", 1),
        ("08:00,08:56", 1),
        ("08:00,08:55", 0),
        ("09:58,11:00", 1),
        ("09:02,10:02", 2),
    ],
)
def test_a_lane_as_a_rule_and_as_a_cost(other, close):
    day = {"flights": f"{HEADER} / XA1,09:00,10:00 / XB1,{other}", "gates": GATES}
    assert least(**day, lanes="lane,minutes / North,5") == 7 * bool(close)
    assert least(**day, lanes="lane,gates,minutes,cost / L1,A;B,5,3") == 3 * close


@pytest.mark.parametrize("cost", ["", "100"])
def test_a_short_hold_is_cheaper_than_another_gate(cost):
    flights = f"{HEADER},max_delay,delay_cost / XA1,09:00,10:00,0,0 / XB1,09:00,11:00,10,1"
    problem = airport(flights=flights, gates=GATES, lanes=f"lane,minutes,cost / North,5,{cost}")
    assert optimum(problem)[0] == dockopt.solve(problem, iterations=2000, workers=1).cost == 5


def test_only_real_movements_count():
    flights = f"{HEADER} / XA1,20:00, / XB1,21:00, / XC1,09:00,09:03"
    assert least(flights=flights, gates=GATES, lanes="lane,minutes / North,5") == 0


def test_the_diagnosis_names_the_lane():
    flights = f"{HEADER} / XA1,09:00,10:00 / XB1,09:02,11:00"
    problem = airport(flights=flights, gates="gate / A / B", lanes="lane,gates,minutes / N,A;B,5")
    assert "(XA1, XB1) need 2 of lane N at once" in diagnose(problem)[0].message


@pytest.mark.parametrize("seed", range(5))
def test_conflicts_match_a_plain_count(seed):
    rng = random.Random(seed)
    starts = [rng.randrange(50) for _ in range(12)]
    flights = [f"F{n},09:{t:02},10:{rng.randrange(20):02},{n * 3}" for n, t in enumerate(starts)]
    day = {"flights": " / ".join([f"{HEADER},max_delay", *flights]), "gates": GATES}
    problem = airport(**day, lanes="lane,minutes,cost / North,6,1")
    rows, moves = [], []
    for visit in problem.visits:
        start, gate = rng.randint(visit.earliest_start, visit.latest_start), rng.choice("ABC")
        rows.append(dockopt.Assignment(visit.id, gate, start))
        moves += [(visit.id, start), (visit.id, start + visit.duration)] * (gate != "C")
    close = [(a, b) for (a, s), (b, t) in combinations(moves, 2) if a != b and abs(s - t) < 6]
    found, among = dockopt.check(problem, dockopt.Plan(rows)), {f for two in close for f in two}
    assert found.breakdown["lanes"] == len(close) > 0
    assert found.figures["Lane conflicts"] == f"{len(close)}, among {len(among)} flights"


def test_a_lane_needs_gates():
    with pytest.raises(dockopt.InputError, match=r"lanes, row 2: no gate is on it"):
        airport(flights=f"{HEADER} / XA1,09:00,10:00", gates=GATES, lanes="lane,minutes / South,5")
