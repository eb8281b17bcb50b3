"""Each rule changes the optimum, from one figure worked out by hand to another.

Gates A, B and C are 1, 2 and 5 from the exit, so a flight costs its passengers times that.
"""

import pytest

import dockopt
from tests.airport.building import airport, least, optimum

FLIGHT = "flight,arrival,departure,arriving_passengers"
ONE = f"{FLIGHT} / F,10:00,11:00,10"
TOGETHER = f"{ONE} / G,10:00,11:00,1"
GATES = "gate,exit_distance / A,1 / B,2 / C,5"


def plus(table, column, *cells):
    lines = zip(table.split(" / "), (column, *cells), strict=True)
    return " / ".join(f"{line},{cell}" for line, cell in lines)


def rule(**more):
    return [{"flight": "kind", "gate": "kind", **more}]


SIZED = plus(GATES, "max_size", "C", "D", "E")
KINDS = plus(GATES, "kind", "D", "D;I", "")
LATE = plus(f"{ONE} / G,10:50,12:00,10", "delay_cost", 0, 0.5)
BIG = plus(TOGETHER, "size", "E", "D")
NEIGHBOURS = "gate,neighbour,larger_than,neighbour_max_size"

CHANGES = {
    "buffer": (f"{ONE} / G,11:00,12:00,1", 11, {"buffer": 5}, 12),
    "window": (LATE, 30, {"flights": plus(LATE, "max_delay", 0, 10)}, 25),
    "duration": (TOGETHER, 12, {"flights": plus(TOGETHER, "duration", 30, 30)}, 11),
    "letter": (plus(ONE, "size", "d"), 10, {"gates": SIZED}, 20),
    "type": (plus(ONE, "aircraft", "B789 (OO-X)"), 10, {"gates": SIZED}, 50),
    "wingspan at a letter's end": (plus(ONE, "wingspan", 36), 10, {"gates": SIZED}, 20),
    "wingspan": (
        plus(ONE, "aircraft", "320"),
        10,
        {"gates": plus(GATES, "max_wingspan", 35.7, 35.8, "")},
        20,
    ),
    "matching": (plus(ONE, "kind", "i"), 10, {"gates": KINDS, "rules": rule()}, 20),
    "soft rule": (plus(ONE, "kind", "I"), 10, {"gates": KINDS, "rules": rule(cost=3)}, 13),
    "allowed": (ONE, 10, {"flights": plus(ONE, "allowed_gates", "b c")}, 20),
    "preferred": (ONE, 10, {"flights": plus(ONE, "preferred_gates", "c")}, 50),
    "pinned gate": (TOGETHER, 12, {"flights": plus(TOGETHER, "pinned_gate", "", "A")}, 21),
    "pinned start": (
        plus(LATE, "max_delay", 0, 10),
        25,
        {"flights": plus(plus(LATE, "max_delay", 0, 10), "pinned_start", "", "10:55")},
        32.5,
    ),
    "left out": (TOGETHER, 12, {"flights": plus(TOGETHER, "unassigned_cost", 3, "")}, 4),
    "closure": (ONE, 10, {"closures": "gate,from,to / A,10:59,12:00"}, 20),
    "stand cost": (ONE, 10, {"gates": plus(GATES, "cost", 4, "", "")}, 14),
    "remote": (ONE, 10, {"gates": plus(GATES, "remote", "yes", "", ""), "remote_cost": 7}, 17),
    "neighbour": (BIG, 12, {"neighbours": f"{NEIGHBOURS} / A,B,D,C"}, 15),
    "small neighbour": (BIG, 12, {"neighbours": f"{NEIGHBOURS} / A,B,D,D / A,C,,"}, 12),
    "split stand": (TOGETHER, 12, {"gates": plus(GATES, "part_of", "", "A", "A")}, 25),
    "one day": (
        plus(TOGETHER, "date", "2026-03-14", "2026-03-15"),
        11,
        {"only_day": "2026-03-15"},
        1,
    ),
}


@pytest.mark.parametrize("name", CHANGES)
def test_a_rule_changes_the_optimum(name):
    flights, before, change, after = CHANGES[name]
    base = {"flights": flights, "gates": GATES}
    assert (least(**base), least(**base | change)) == (before, after)


def test_the_apron_takes_any_number_by_bus():
    base = {"flights": f"{TOGETHER} / H,10:00,11:00,2", "gates": "gate,exit_distance / A,1"}
    assert least(**base) is None
    assert least(**base, apron={"bus_distance": 100, "cost": 7}) == 10 + 3 * 100 + 2 * 7


@pytest.mark.parametrize(("cost", "best", "tows"), [(3, 26, "2"), (1000, 120, "0")])
def test_only_tows_that_are_made_are_paid_for(cost, best, tows):
    """The long stay makes way for the short one, or else the short one goes by bus."""
    base = {
        "flights": f"{FLIGHT},departing_passengers / L,06:00,18:00,5,5 / S,10:00,11:00,10,0",
        "gates": "gate,exit_distance,bus_distance / A,1, / R,,11",
        "buffer": 10,
    }
    assert least(**base) == 120
    problem = airport(**base, towing={"cost": cost})
    found, plan = optimum(problem)
    assert (found, dockopt.check(problem, plan).figures["Tows"]) == (best, tows)


def test_a_tow_may_join_an_international_arrival_to_a_domestic_departure():
    base = {
        "flights": "flight,arrival,departure,arrival_type,departure_type / L,06:00,18:00,I,D",
        "gates": "gate,kind / A,I / B,D",
        "rules": [{"flight": f"{side}_type", "gate": "kind"} for side in ("arrival", "departure")],
    }
    with pytest.raises(dockopt.InputError, match="by its arrival_type and departure_type"):
        airport(**base)
    assert least(**base, towing={"cost": 3}) == 3


@pytest.mark.parametrize(
    ("weights", "best"),
    [((1, 0, 0), 10), ((1, 1, 0), 20 + 4), ((1, 0.1, 0), 10 + 3.6), ((1, 0.1, 2), 20 + 0.4 + 6)],
)
def test_passengers_bags_and_cargo_pull_apart(weights, best):
    """People like A with B (1 against 2); bags and cargo like A with C (1 against 9)."""
    models = zip(("passengers", "baggage", "cargo"), weights, strict=True)
    found = least(
        flights="flight,arrival,departure / F,10:00,11:00 / G,10:00,11:00",
        gates="gate / A / B / C",
        transfers="from,to,passengers,bags,cargo / F,G,10,4,3",
        distances="0,1,2 / 1,0,9 / 2,9,0",
        ramp="0,9,1 / 9,0,9 / 1,9,0",
        costs=[{"model": model, "weight": weight} for model, weight in models],
    )
    assert found == pytest.approx(best)


def test_the_summary():
    problem = airport(flights=TOGETHER, gates="gate,exit_distance,bus_distance / A,1, / R,,100")
    assert dockopt.check(problem, optimum(problem)[1]).figures == {
        "Mean walk": "10 m for each of 11 passengers",
        "At contact gates": "1 of 2 flights (50%)",
        "Tows": "0",
    }
