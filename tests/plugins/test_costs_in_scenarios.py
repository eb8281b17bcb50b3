"""Each pack's users can name their own columns, in their own spelling, in every cost model."""

import pytest

import dockopt
from dockopt import Assignment, Plan

AIRPORT = {
    "flights": """flight,arrival,departure,max_delay,Airline,Slot,Pax,Cabin
X1,2026-06-12 08:00,2026-06-12 09:00,30,Blue,08:10,100,clean
X2,2026-06-12 08:30,2026-06-12 09:00,30,blue,08:25,50,
X3,2026-06-12 09:30,2026-06-12 10:00,30,Red,,70,dirty""",
    "gates": "gate,Pier,remote\nA,North,\nB,South,yes",
}
FREIGHT = {
    "trucks": """truck,direction,arrival,latest_departure,duration,Carrier,Slot,Pax,Cabin
X1,inbound,2026-06-12 08:00,2026-06-12 12:00,60,Blue,08:10,100,clean
X2,inbound,2026-06-12 08:30,2026-06-12 12:00,30,blue,08:25,50,
X3,outbound,2026-06-12 09:30,2026-06-12 12:00,30,Red,,70,dirty""",
    "doors": "door,x,y,Pier,remote\nA,0,0,North,no\nB,4,0,South,yes",
    "shipments": "from,to,pallets\nX1,X3,7\nX2,X3,5",
}
COSTS = [
    ('model = "punctuality", target_attribute = "Slot", late_rate_attribute = "Pax"', 10 + 5 * 50),
    ('model = "makespan"', 120),
    ('model = "makespan", since = "09:45"', 15),
    ('model = "balance", door_key = "Pier"', 90 - 60),
    ('model = "changeovers", attribute = "Cabin", rules = [{ahead = "Clean", cost = 4}]', 4),
    ('model = "peak"', 2),
    ('model = "peak", amount_attribute = "Pax"', 150),
    ('model = "peak", stock = true, shipments = [["X1", "X3", 7]]', 7),
    ('model = "together", visit_key = "GROUP", door_key = "Pier"', 3),
    ('model = "share", door_key = "remote", doors = "no", at_least = 1', 1),
]


def price(folder, domain, entry):
    """X1 and X3 are at A, X2 is at B, and nobody waits."""
    tables, group = {"airport": (AIRPORT, "Airline"), "freight": (FREIGHT, "Carrier")}[domain]
    lines = [f'domain = "{domain}"', f'costs = [{{name = "it", {entry.replace("GROUP", group)}}}]']
    for name, text in tables.items():
        (folder / f"{name}.csv").write_text(text)
        lines.append(f'tables.{name} = "{name}.csv"')
    (folder / "day.toml").write_text("\n".join(lines))
    problem = dockopt.load_problem(folder / "day.toml")
    dockopt.save_problem(problem, folder / "day.json")
    places = zip(problem.visits, "ABA", strict=True)
    plan = Plan([Assignment(visit.id, door, visit.earliest_start) for visit, door in places])
    return dockopt.check(dockopt.load_problem(folder / "day.json"), plan).breakdown["it"]


@pytest.mark.parametrize("domain", ["airport", "freight"])
@pytest.mark.parametrize(("entry", "expected"), COSTS)
def test_a_cost_model_reads_the_users_columns(domain, entry, expected, tmp_path):
    assert price(tmp_path, domain, entry) == expected


def test_a_cross_dock_supplies_the_shipments_for_its_floor_stock(tmp_path):
    assert price(tmp_path, "freight", 'model = "peak", stock = true') == 7 + 5
