"""Lags, miss costs, trucks that unload and load, and transfers while both trucks are docked."""

import math
import random
from itertools import product

import pytest

import dockopt
from dockopt import Assignment, Plan
from tests.freight.building import BEST, day, solved

MIXED = {door: {"mode": "mixed"} for door in "ABC"}
AT_A, AT_B = {"IN": {"pinned_door": "A"}}, {"OUT": {"pinned_door": "B"}}
SECOND = {"from": "IN2", "to": "OUT2", "pallets": 10}
TWO_PAIRS = {
    "trucks": {
        "IN2": {"direction": "inbound", "arrival": "06:00"},
        "OUT2": {"direction": "outbound", "arrival": "06:10"},
    },
    "doors": {"A2": {"mode": "inbound", "x": 50, "y": 0}},
    "tables": {"shipments": [{"from": "IN", "to": "OUT", "pallets": 10}, SECOND]},
}

# tests/freight/building.py has the day: the pallets cost 100 and are across at 06:21.
CASES = {
    "a lag": (day(shipment={"lag": 7}), BEST + 7),
    "a miss that is cheaper than the wait": (day(shipment={"miss_cost": 0.5}), 100 + 5),
    "a hold that pays": (day(shipment={"miss_cost": 2}, precedence=False), BEST),
    "soft, with a lag": (day(shipment={"lag": 7}, precedence="soft"), BEST + 7),
    "a lag that makes the miss cheaper": (
        day(
            shipment={"lag": 30},
            precedence="soft",
            costs=[{"model": "pallets"}, {"model": "missed_pallets", "cost": 1, "weight": 3}],
        ),
        100 + 30,
    ),
    "live": (day(transfer="live"), 100),
    "live, until the second truck ends": (day(shipment={"lag": 34}, transfer="live"), 100 + 5),
    "direct, so that IN waits": (day(shipment={"lag": 14}, transfer="direct"), 100 + 5),
    "OUT unloads for 8 minutes first": (
        day({"OUT": {"direction": "both", "unloading_time": 8}} | AT_A, {"B": {"mode": "mixed"}}),
        BEST - 8,
    ),
    "IN is empty after 12 minutes, and then loads": (
        day({"IN": {"direction": "both", "unloading_time": 12}} | AT_B, {"A": {"mode": "mixed"}}),
        BEST - 8,
    ),
    "IN is dropped": (day({"IN": {"dropped_for": 120}}), BEST),
    "OUT is dropped, and loaded last": (day({"OUT": {"dropped_for": 25}}), BEST - 5),
    "a trip": (day(tables={"trip_costs": [[0, 9, 1], [9, 0, 0], [1, 0, 0]]}, costs=[]), 14 + 1),
    "room for all the pallets": (day(**TWO_PAIRS, floor_capacity=20), 2 * BEST),
    "room for half, so that a pair waits until 06:41": (
        day(**TWO_PAIRS, floor_capacity=19),
        2 * BEST + 2 * 41,
    ),
}


@pytest.mark.parametrize(("scenario", "best"), CASES.values(), ids=CASES)
def test_the_optimum(scenario, best):
    assert solved(scenario, 20_000).plan.cost == pytest.approx(best)


def test_two_trucks_swap_pallets():
    """Each unloads for 10 minutes, so the one that is first would begin to load too soon."""
    both = {"direction": "both", "arrival": "06:00", "dropped_for": 21}
    swap = [{"from": a, "to": b, "pallets": 5} for a, b in (("IN", "OUT"), ("OUT", "IN"))]
    result = solved(day({"IN": both, "OUT": both}, MIXED, tables={"shipments": swap}))
    assert result.plan.cost == 100
    assert result.figures["Peak pallets on the floor"] == "10 at 06:10"
    assert result.figures["Missed pallets"] == "0"


def test_a_truck_that_loads_next_to_nothing_needs_that_only_at_its_end():
    loads = [{"from": "IN", "to": "OUT", "pallets": 1}, {"from": "OUT", "to": "C", "pallets": 99}]
    trucks = {"OUT": {"direction": "both"}, "C": {"direction": "outbound", "arrival": "08:00"}}
    assert solved(day(trucks, MIXED, tables={"shipments": loads}, costs=[])).cost == 0


def test_a_floor_limit_says_what_it_cannot_count(caplog):
    dockopt.load_problem(day(floor_capacity=50, precedence="soft"))
    assert "does not count missed or stranded pallets" in caplog.text


def random_day(rng):
    trucks = [
        {
            "truck": f"T{number}",
            "direction": direction,
            "arrival": rng.randrange(4),
            "duration": rng.randint(2, 4),
            "unloading_time": 1 if direction == "both" else None,
            "dropped_for": rng.choice([None, None, 5]),
            "max_wait": 3,
            "delay_cost": rng.randint(0, 2),
            "turn_away_cost": rng.choice([None, 9]),
            "crews": rng.randint(1, 2),
        }
        for number, direction in enumerate(["inbound", "both", "outbound"])
    ]
    shipments = [
        {"from": f"T{a}", "to": f"T{b}", "pallets": rng.randint(1, 3), "lag": rng.randrange(2)}
        | {"miss_cost": rng.choice([None, 2, 5])}
        for a, b in rng.sample([(0, 1), (0, 2), (1, 2)], 2)
    ]
    tables = {
        "trucks": trucks,
        "shipments": shipments,
        "doors": [{"door": "A", "x": 0, "y": 0}, {"door": "B", "x": 1, "y": 0}],
        "durations": [{"door": "B", "extra": rng.randrange(2)}],
        "resources": [{"resource": "crews", "capacity": 3}],
    }
    settings = {"transfer": rng.choice(["staged", "staged", "live", "direct"]), "transfer_speed": 1}
    return {"domain": "freight", "time_format": "minutes", "tables": tables, **settings}


def cost_by_the_manual(scenario, places):
    """Of a door and a start, or None, for each truck. It is infinite if a rule is broken."""
    tables, cost, stays, used = scenario["tables"], 0, {}, []
    for truck, place in zip(tables["trucks"], places, strict=True):
        if place is None:
            cost += truck["turn_away_cost"] or math.inf
            continue
        door, start = place
        work = truck["duration"] + tables["durations"][0]["extra"] * (door == "B")
        end = start + max(work, truck["dropped_for"] or 0)
        off = {"inbound": work, "both": 1, "outbound": 0}[truck["direction"]]
        stays[truck["truck"]] = door, start, end, start + off, end - (work - off)
        cost += (start - truck["arrival"]) * truck["delay_cost"] + (
            math.inf if start > truck["arrival"] + truck["max_wait"] else 0
        )
        used += [*range(start, start + off), *range(end - (work - off), end)] * truck["crews"]
    held = [(door, time) for door, start, end, *_ in stays.values() for time in range(start, end)]
    if len(set(held)) < len(held) or any(used.count(time) > 3 for time in used):
        return math.inf
    for load in tables["shipments"]:
        one, other = stays.get(load["from"]), stays.get(load["to"])
        if not (one and other):
            cost += load["pallets"] * (1 + (load["miss_cost"] or 0))
            continue
        way = int(one[0] != other[0])
        needed = way + load["lag"]
        in_time = {
            "staged": other[4] - one[3] >= needed,
            "live": other[2] - one[1] >= needed,
            "direct": min(one[2], other[2]) - max(one[1], other[1]) >= max(needed, 1),
        }[scenario["transfer"]]
        cost += load["pallets"] * (way + (0 if in_time else load["miss_cost"] or math.inf))
    return cost


@pytest.mark.parametrize("seed", range(12))
def test_random_days_against_an_exhaustive_reading_of_the_manual(seed):
    rng = random.Random(seed)
    scenario = random_day(rng)
    problem = dockopt.load_problem(scenario)
    choices = [
        [None, *product("AB", range(truck["arrival"], truck["arrival"] + 5))]
        for truck in scenario["tables"]["trucks"]
    ]
    costs = {places: cost_by_the_manual(scenario, places) for places in product(*choices)}
    cheapest = sorted(costs, key=costs.get)
    for places in (*cheapest[:10], *rng.sample(cheapest, 20)):
        rows = [Assignment(f"T{n}", *(place or (None, None))) for n, place in enumerate(places)]
        found = dockopt.check(problem, Plan(rows))
        assert (found.cost if found.valid else math.inf) == pytest.approx(costs[places])
    result = dockopt.solve(problem, iterations=20_000, workers=1)
    best = math.inf if result.plan is None else result.cost
    assert best == pytest.approx(costs[cheapest[0]])
