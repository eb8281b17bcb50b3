"""A tiny terminal that tests change one thing in, with costs that can be worked out by hand.

Three doors stand in a line: A at 0, B at 10 and C at 40. IN arrives at 06:00 and OUT at 06:10, each
for 20 minutes, with 10 pallets between them. A minute's wait costs 1. At best IN unloads at A, and
OUT starts at B at 06:21, when the pallets have crossed: 100 for the pallets and 11 for the wait.
"""

import dockopt

BEST = 111


def day(trucks=None, doors=None, shipment=None, tables=None, **settings):
    """`trucks` and `doors` change or add rows by id."""
    stay = {"latest_departure": "09:00", "duration": 20, "delay_cost": 1}
    truck_rows = {
        "IN": {"direction": "inbound", "arrival": "06:00", **stay},
        "OUT": {"direction": "outbound", "arrival": "06:10", **stay},
    }
    door_rows = {
        "A": {"mode": "inbound", "x": 0, "y": 0},
        "B": {"mode": "outbound", "x": 10, "y": 0},
        "C": {"mode": "outbound", "x": 40, "y": 0},
    }
    for name, changes in (trucks or {}).items():
        truck_rows[name] = truck_rows.get(name, stay) | changes
    for name, changes in (doors or {}).items():
        door_rows[name] = door_rows.get(name, {}) | changes
    own = {
        "trucks": [{"truck": name, **row} for name, row in truck_rows.items()],
        "doors": [{"door": name, **row} for name, row in door_rows.items()],
        "shipments": [{"from": "IN", "to": "OUT", "pallets": 10, **(shipment or {})}],
    }
    return {"domain": "freight", "transfer_speed": 10, "tables": own | (tables or {}), **settings}


def solved(scenario, iterations=40_000):
    return dockopt.solve(dockopt.load_problem(scenario), iterations=iterations, workers=1)


def errors(scenario):
    try:
        dockopt.load_problem(scenario)
    except dockopt.InputError as error:
        return error.messages
    raise AssertionError("the scenario was accepted")
