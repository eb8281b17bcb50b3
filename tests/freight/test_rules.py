"""Each rule and cost changes the optimum, to a value worked out by hand from building.py."""

import pytest

import dockopt
from tests.freight.building import BEST, day, solved

AT_C = 400 + 14  # OUT loads at the far door, four minutes from A.
SECOND_IN = {"IN2": {"direction": "inbound", "arrival": "06:00"}}
SECOND_OUT = {"OUT2": {"direction": "outbound", "arrival": "06:21", "delay_cost": 3}}
COLD = {"C": {"equipment": "Refrigerated, leveller"}}
CHILLED = {"class": "chilled"}
NO_WAITING = {"waiting": False}
PALLETS = {"model": "pallets"}
LINKS = [("A", "hall", 20), ("hall", "B", 30), ("hall", "C", 5)]


def closed(door, start, end):
    return {"closures": [{"door": door, "from": start, "to": end}]}


def rows(links):
    return [{"from": one, "to": other, "distance": length} for one, other, length in links]


def soft(cost, **changes):
    costs = [PALLETS, {"model": "missed_pallets", "cost": cost}]
    return day(precedence="soft", costs=costs, **changes)


CASES = {
    "inbound door": (day(doors={"B": {"mode": "strip"}, "A": {"x": 20}}), 200 + 12),
    "mixed door": (day(doors={"A": {"mode": "mixed"}}), 0 + 10),
    "changeover at a mixed door": (day(doors={"A": {"mode": "mixed"}}, buffer=7), 0 + 17),
    "waiting in the yard": (day(SECOND_IN), BEST + 20),
    "changeover": (day(SECOND_IN, buffer=5), BEST + 25),
    "latest departure": (
        day({"IN2": SECOND_IN["IN2"] | {"latest_departure": "06:30"}}),
        BEST + 20 + 20,
    ),
    "longest wait": (day({"IN2": SECOND_IN["IN2"] | {"max_wait": 19}}), BEST + 20 + 20),
    "equipment": (day({"OUT": {"equipment": "refrigerated"}}, COLD), AT_C),
    "reserved for a destination": (
        day({"OUT": {"destination": "Oslo"}}, {"B": {"destination": "Bern, Rome"}}),
        AT_C,
    ),
    "reserved for a carrier": (day(doors={"B": {"carrier": "Kestrel"}}), AT_C),
    "a rule of the user's": (
        day(
            {"OUT": {"length": 18}},
            {"B": {"room": 14}},
            rules=[{"truck": "length", "door": "room", "test": "at_most"}],
        ),
        AT_C,
    ),
    "a soft rule replaces a reservation": (
        day(
            doors={"B": {"carrier": "Kestrel"}},
            rules=[{"truck": "carrier", "door": "carrier", "cost": 50}],
        ),
        BEST + 50,
    ),
    "a rule on another column leaves the equipment rule": (
        day(
            {"OUT": {"equipment": "refrigerated", "ramp": "leveller"}},
            COLD | {"B": {"equipment": "leveller"}},
            rules=[{"truck": "ramp", "door": "equipment", "test": "needs"}],
        ),
        AT_C,
    ),
    "closure": (day(tables=closed("B", "06:30", "07:00")), 100 + 50),
    "shift break": (day(tables=closed("all", "06:15", "06:45")), BEST + 45 + 45),
    "pinned door": (day({"OUT": {"pinned_door": "C"}}), AT_C),
    "pinned start": (day({"IN": {"pinned_start": "06:30"}}), BEST + 30 + 30),
    "duration from shipments": (
        day({"IN": {"duration": None}}, handling_rate=18, setup_time=5),
        BEST + (5 + 34 - 20),
    ),
    "duration from a truck's own pallets and rate": (
        day({"IN": {"duration": None, "pallets": 30, "handling_rate": 60}}, handling_rate=1),
        BEST + 10,
    ),
    "due time": (day({"OUT": {"due": "06:35"}}), BEST + 6),
    "due before it arrives": (day({"OUT": {"due": "06:05"}}), BEST + 36),
    "detention": (
        day(
            costs=[
                PALLETS,
                {"model": "tardiness", "due": "earliest_start", "free_period": 25, "rate": 3},
            ]
        ),
        BEST + 3 * 6,
    ),
    "turned away": (day({"IN2": SECOND_IN["IN2"] | {"turn_away_cost": 8}}), BEST + 8),
    "turned away with pallets, at the longest way each": (
        day({"OUT": {"turn_away_cost": 5, "latest_departure": "06:35"}}),
        5 + 10 * 40,
    ),
    "pallets are stranded once if both trucks go": (
        day(
            {"IN": {"turn_away_cost": 0, "pinned_door": None}, "OUT": {"turn_away_cost": 5}},
            tables=closed("all", "05:00", "10:00"),
            costs=[PALLETS, {"model": "stranded_pallets", "cost": 3}],
        ),
        5 + 30,
    ),
    "slower forklifts": (day(transfer_speed=3), 100 + 10 + 4),
    "no travel time": (day(transfer_speed=None), 100 + 10),
    "no precedence": (day(precedence=False), 100),
    "soft precedence": (soft(1), 100 + 10),
    "a truck waits for its pallets where that pays": (soft(2), BEST),
    "soft precedence at its default cost": (day(precedence="soft", search=NO_WAITING), 100 + 1000),
    "soft precedence at a class's speed": (
        soft(
            2,
            trucks={"OUT": {"arrival": "06:21"}},
            shipment=CHILLED,
            classes={"chilled": {"transfer_speed": 5}},
        ),
        100 + 1,  # They take two minutes to cross, and OUT comes after one.
    ),
    "a shipment of nothing": (day(shipment={"pallets": 0}), 0),
    "a class's equipment": (
        day(
            doors=COLD | {"A": {"equipment": "refrigerated"}},
            shipment=CHILLED,
            classes={"chilled": {"equipment": "refrigerated"}},
        ),
        AT_C,
    ),
    "a class's speed": (day(shipment=CHILLED, classes={"chilled": {"transfer_speed": 2}}), 115),
    "a class's costs": (
        day(shipment=CHILLED, classes={"chilled": {"distance_cost": 2, "handling_cost": 3}}),
        200 + 30 + 11,
    ),
    "a class's own way": (
        day(
            shipment=CHILLED,
            classes={"chilled": {}},
            tables={"chilled_distances": [[0, 90, 30], [90, 0, 60], [30, 60, 0]]},
        ),
        300 + 13,
    ),
    "congestion": (
        day(precedence=False, costs=[PALLETS, {"model": "congestion", "radius": 10, "cost": 0.5}]),
        100 + 0.5 * 10,
    ),
    "two trucks want one door": (
        day(SECOND_OUT, {"C": {"mode": "inbound"}}),
        BEST + 20,  # OUT2 goes first, as its wait is dearer.
    ),
    "aisles": (day(tables={"aisles": rows(LINKS)}), 250 + 13),
    "a matrix": (
        day(tables={"distances": rows([("A", "B", 70), ("A", "C", 30), ("B", "C", 1)])}),
        300 + 13,
    ),
    "coordinates along the axes": (day(doors={"B": {"x": 12, "y": 16}}), 280 + 13),
    "coordinates in a straight line": (
        day(doors={"B": {"x": 12, "y": 16}}, metric="straight"),
        200 + 12,
    ),
    "a floor plan": (day(floor={"width": 8, "door_spacing": 3}), 70 + 11),
}


def test_the_terminal_as_it_stands():
    result = solved(day())
    assert (result.cost, result.plan["OUT"].door, result.plan["OUT"].start) == (BEST, "B", 381)


@pytest.mark.parametrize("name", CASES)
def test_each_rule_changes_the_optimum(name):
    scenario, expected = CASES[name]
    assert solved(scenario).cost == pytest.approx(expected)


def test_a_truck_is_held_for_a_marked_shipment_or_one_that_is_nearly_there():
    """IN is unloaded ten minutes after OUT arrives."""
    assert solved(day(precedence="soft", shipment={"hold": "yes"}, search=NO_WAITING)).cost == BEST
    assert solved(day(precedence="soft", hold_within=10, search=NO_WAITING)).cost == BEST
    assert solved(day(precedence="soft", hold_within=9, search=NO_WAITING)).cost == 100 + 1000


def test_a_reserved_door_takes_its_own_trucks():
    reserved = {"B": {"destination": "Bern, Rome", "carrier": "Kestrel"}}
    assert (
        solved(day({"OUT": {"destination": "rome", "carrier": "Kestrel"}}, reserved)).cost == BEST
    )


@pytest.mark.parametrize("precedence", [True, "soft"])
def test_turning_a_truck_away_does_not_pay_by_saving_its_pallets(precedence):
    """The model charges nothing for a flow with an absent end, which a fee of 20 would exploit."""
    costs = [{"model": "pallets", "weight": 0.7}]
    result = solved(day({"IN": {"turn_away_cost": 20}}, precedence=precedence, costs=costs))
    assert not result.plan.unassigned
    assert result.plan.breakdown["stranded_pallets"] == 0


def test_a_due_time_past_midnight_is_on_the_next_day():
    late = {"arrival": "23:30", "latest_departure": "03:00", "due": "00:15"}
    truck = dockopt.load_problem(day({"OUT": late})).visits[1]
    assert truck.attributes["due"] - truck.earliest_start == 45


def test_a_truck_with_no_latest_departure_has_a_day():
    truck = dockopt.load_problem(day({"IN": {"latest_departure": None}})).visits[0]
    assert truck.latest_end - truck.earliest_start == 24 * 60
