"""One trailer may call at the terminal several times a day."""

import dockopt
from tests.airport.building import rows
from tests.freight.building import day, errors

TRUCKS = (
    "truck,direction,arrival,duration,status / T,in,06:00,20,ok / T,out,07:00,20,{}"
    " / U,out,08:00,20,ok / U,out,16:00,20,ok"
)


def scenario(shipments, status="ok", trucks=TRUCKS):
    trucks = {"data": rows(trucks.format(status)), "where": {"status": "ok"}}
    tables = {"trucks": trucks, "shipments": rows(f"from,to,pallets / {shipments}")}
    return day(tables=tables, date="2026-03-14")


def test_a_shipment_finds_the_call_by_its_direction():
    problem = dockopt.load_problem(scenario("t,T,4 / T,U outbound 03-14 16:00,5"))
    assert problem.costs[0].options["shipments"] == [
        ["T inbound", "T outbound", 4],
        ["T inbound", "U outbound 03-14 16:00", 5],
    ]


def test_two_calls_in_one_direction_need_their_full_names():
    (message,) = errors(scenario("T,U,4"))
    assert "'U' could be U outbound 03-14 08:00, U outbound 03-14 16:00" in message


def test_a_shipment_goes_with_the_call_that_is_left_out():
    problem = dockopt.load_problem(scenario("T,T,4 / T,U outbound 03-14 08:00,5", status="off"))
    assert problem.costs[0].options["shipments"] == [["T", "U outbound 03-14 08:00", 5]]


def test_a_row_typed_twice_is_refused():
    (message,) = errors(scenario("T,T,4", trucks=TRUCKS.replace("16:00", "08:00")))
    assert "row 5, column truck: 'U' is also in trucks, row 4" in message
