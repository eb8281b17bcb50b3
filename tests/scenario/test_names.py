"""A name is found by the same spellings in tables, cost models and packs."""

import attrs
import pytest

import dockopt
from dockopt import Assignment, Cost, Door, Plan, Problem, Visit
from dockopt.plugin import hookimpl
from dockopt.tables import Names


def test_spaces_part_names_unless_they_are_in_one():
    names = Names(["1", "2", "12", "2 1", "A1"], "door")
    assert names.find_all("1 2; 2 1; a 1") == ("1", "2", "2 1", "A1")


def test_groups_go_by_their_first_spelling():
    assert Names.groups(["Lyon", 7.0, None, "LY ON", "007"]) == {"Lyon": [0, 3], "7": [1, 4]}


@pytest.mark.parametrize(
    ("options", "cost"),
    [
        ({"attribute": "Wish List"}, 100),
        ({"attribute": "other"}, 0),
        ({"rules": [{"visit": "klm", "door": "g3", "cost": 4}], "visit_key": "Line"}, 4),
    ],
)
def test_preferences_match_as_tables_do(options, cost):
    attributes = {"wish_list": "g1 | G 2", "other": "G1/g3", "line": "KLM"}
    visits = [Visit("V", 0, 10, 10, attributes=attributes)]
    doors = [Door(f"G{number}") for number in (1, 2, 3)]
    problem = Problem(doors, visits, [Cost("preferences", **options)])
    assert dockopt.check(problem, Plan([Assignment("V", "G3", 0)])).cost == cost


def test_lanes_match_as_tables_do():
    loads = [{"from": name, "to": "Metz", "pallets": 2} for name in ("07", "7")]
    tables = {"doors": [{"door": "A", "capacity": 9, "x": 0, "y": 0}], "shipments": loads}
    problem = dockopt.load_problem({"domain": "freight", "standing": True, "tables": tables})
    assert [(visit.id, visit.duration) for visit in problem.visits] == [("07", 4), ("Metz", 4)]
    assert not problem.timed


def test_the_parts_of_a_towed_flight_go_by_its_name():
    flights = [{"flight": "Long", "arrival": "06:00", "departure": "16:00"}]
    tables = {"flights": flights, "gates": [{"gate": "A"}]}
    problem = dockopt.load_problem({"domain": "airport", "towing": {"cost": 1}, "tables": tables})
    assert [visit.part_of for visit in problem.visits] == ["Long"] * 3


@attrs.frozen
class Unmarked:
    due: str = "Ready By"

    def terms(self, problem):
        return []


class OffersUnmarked:
    @hookimpl
    def dockopt_cost_models(self):
        return {"unmarked": Unmarked}


@pytest.mark.parametrize("cost", [{"model": "unmarked"}, {"model": "tardiness", "due": "ReadyBy"}])
def test_an_option_names_a_column_of_times(cost):
    flights = [{"flight": "F", "arrival": "06:00", "departure": "07:00", "ready by": "0630"}]
    tables = {"flights": flights, "gates": [{"gate": "A"}]}
    scenario = {"domain": "airport", "tables": tables, "costs": [cost]}
    [visit] = dockopt.load_problem(scenario, plugins=[OffersUnmarked]).visits
    assert visit.attributes["ready_by"] == 390
