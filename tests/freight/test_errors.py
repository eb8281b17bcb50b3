"""Bad input names its place and its mend, once, and nothing is ignored in silence."""

import pytest

import dockopt
from tests.freight.building import day, errors, solved

CASES = {
    "shipments, row 1, column to: unknown truck 'OUTT'; did you mean 'OUT'?": day(
        shipment={"to": "OUTT"}
    ),
    "row 1, column from: 'OUT' is outbound, but a shipment must start at an inbound": day(
        shipment={"from": "OUT"}
    ),
    "row 1, column to: 'IN' is inbound, but a shipment must end at an outbound": day(
        shipment={"to": "IN"}
    ),
    "column pallets: it must be at least 0": day(shipment={"pallets": -1}),
    "unknown class 'chiled'; did you mean": day(
        shipment={"class": "chiled"}, classes={"chilled": {}}
    ),
    "trucks, row 1: no door accepts 'IN', which needs one that is inbound or mixed;": day(
        doors={"A": {"mode": "outbound"}}
    ),
    "no door accepts 'OUT', which needs one that has the equipment 'crane';": day(
        {"OUT": {"equipment": "crane"}}
    ),
    "is inbound or mixed and is not reserved for another carrier;": day(
        {"IN": {"carrier": "Kestrel"}}, {"A": {"carrier": "Heron"}}
    ),
    "row 2, column pinned_door: 'A' is not a door that is outbound or mixed": day(
        {"OUT": {"pinned_door": "A"}}
    ),
    "column pinned_door: unknown door 'Z'": day({"OUT": {"pinned_door": "Z"}}),
    "row 2: pinned_start 2000-01-01 06:05 is outside its window": day(
        {"OUT": {"pinned_start": "06:05", "latest_departure": None}}
    ),
    "row 1: it needs 20 minutes at a door, but has 15": day({"IN": {"latest_departure": "06:15"}}),
    "row 1: it may stay for more than a day": day(
        {"IN": {"latest_departure": None, "max_wait": 2000}}
    ),
    "row 1: it has no duration; give one, or set handling_rate": day({"IN": {"duration": None}}),
    "column direction: unknown direction 'inbuond'": day({"IN": {"direction": "inbuond"}}),
    "doors, row 1, column mode: unknown mode 'strp'": day(doors={"A": {"mode": "strp"}}),
    "doors, row 2, column y: a door needs both x and y": day(doors={"B": {"y": None}}),
    "doors: it has no doors": day(tables={"doors": []}),
    "the table distances and [floor] each give": day(floor={}, tables={"distances": [[0]]}),
    "floor.doors is 9, but doors has 3": day(floor={"doors": 9}),
    "floor: unknown shape 'Q'": day(floor={"shape": "Q"}),
    "floor: aisle_offset must be at most half the width": day(floor={"aisle_offset": 16}),
    "floor: door_spacing must be from": day(floor={"door_spacing": 0}),
    "transfer_speed must be from": day(transfer_speed=0),
    'precedence must be true, false or "soft"': day(precedence=1),
    "classes.general moves at": day(classes={"general": {"transfer_speed": 3}}),
    "set standing = true": day(tables={"origins": []}),
    "nothing gives the distances between doors": day(
        tables={"doors": [{"door": "A"}, {"door": "B"}]}
    ),
}


@pytest.mark.parametrize("message", CASES)
def test_one_fault_gets_one_message(message):
    [found] = errors(CASES[message])
    assert message in found


def test_a_misspelt_reservation_is_pointed_out(caplog):
    doors = {"B": {"destination": "Roterdam, Store 102"}}
    trucks = {"OUT": {"destination": "Rotterdam"}, "IN": {"destination": "Store 101"}}
    dockopt.load_problem(day(trucks, doors))
    [warning] = caplog.messages
    assert "row 2: nothing has the destination 'Roterdam'; did you mean 'Rotterdam'?" in warning


def test_a_day_with_no_trucks_or_no_shipments_solves():
    assert solved(day(tables={"trucks": [], "shipments": []})).cost == 0
    assert solved(day(tables={"shipments": []}, precedence="soft")).cost == 0


def test_a_standing_plan_refuses_the_settings_of_a_day():
    assert any(
        "unknown setting 'buffer'" in found for found in errors(day(standing=True, buffer=5))
    )
