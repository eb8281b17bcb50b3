"""Standing plans, from tables and from the benchmark's text, against every assignment."""

import random
from itertools import product

import numpy as np
import pytest

import dockopt
from tests.freight.building import errors, solved


def random_instance(seed):
    """Unequal counts, capacities and distances, so that no two parts can be confused."""
    rng = random.Random(seed)
    flows = np.array([[rng.choice([0, *range(1, 9)]) for _ in range(5)] for _ in range(4)])
    distances = np.array([[rng.randrange(1, 20) for _ in range(3)] for _ in range(2)])
    strip = [round(flows.sum() * share) for share in (0.5, 0.75)]
    stack = [round(flows.sum() * share) for share in (0.55, 0.3, 0.45)]
    return flows, distances, strip, stack


def least_cost(flows, distances, strip, stack):
    def within(volumes, capacities):
        for doors in product(range(len(capacities)), repeat=len(volumes)):
            if (np.bincount(doors, volumes, len(capacities)) <= capacities).all():
                yield doors

    choices = product(within(flows.sum(axis=1), strip), within(flows.sum(axis=0), stack))
    return min(((flows * distances[np.ix_(*doors)]).sum() for doors in choices), default=None)


def as_text(flows, distances, strip, stack):
    counts = len(flows), len(strip), len(stack), flows.shape[1]
    parts = [counts], flows, distances, [flows.sum(axis=1)], [strip], [flows.sum(axis=0)], [stack]
    return "\n\t\n".join("\n".join("\t".join(map(str, row)) for row in part) for part in parts)


def as_tables(flows, distances, strip, stack):
    doors = [
        {"door": f"{mode}{number}", "mode": mode, "capacity": capacity}
        for mode, capacities in (("strip", strip), ("stack", stack))
        for number, capacity in enumerate(capacities)
    ]
    ways = [
        {"from": f"strip{one}", "to": f"stack{other}", "distance": int(distance)}
        for (one, other), distance in np.ndenumerate(distances)
    ]
    loads = [(f"O{one}", f"D{other}", int(n)) for (one, other), n in np.ndenumerate(flows)]
    return standing(loads, doors=doors, distances={"data": ways, "missing": 0})


def standing(loads, capacities=(10, 10, 10, 10), **tables):
    """Unless `doors` are given, they are mixed and stand 10 apart."""
    own = {
        "doors": [
            {"door": "ABCD"[n], "capacity": capacity, "x": 10 * n, "y": 0}
            for n, capacity in enumerate(capacities)
        ],
        "shipments": [{"from": one, "to": other, "pallets": n} for one, other, n in loads],
    }
    return {"domain": "freight", "standing": True, "tables": own | tables}


@pytest.fixture
def from_text(tmp_path):
    def scenario(text):
        (tmp_path / "case.txt").write_text(text, encoding="utf-8")
        return {"domain": "freight", "tables": {"cdap": tmp_path / "case.txt"}}

    return scenario


@pytest.mark.parametrize("seed", range(4))
def test_both_forms_have_the_optimum(seed, from_text):
    instance = random_instance(seed)
    for scenario in (as_tables(*instance), from_text(as_text(*instance))):
        result = dockopt.solve(dockopt.load_problem(scenario), solver="exact", workers=1)
        assert result.cost == least_cost(*instance)


def test_trailing_numbers_and_line_breaks_do_not_matter(from_text):
    text = as_text(*random_instance(0))
    plain = dockopt.load_problem(from_text(text))
    for other in (text + "\n1 1 2 3", text + "\t7", " ".join(text.split()), "\ufeff" + text):
        assert dockopt.load_problem(from_text(other)) == plain


SMALL = "2 1 1 2\n3 0\n1 4\n9\n3 5\n8\n4 4\n8"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "it ends after 0 of the 4 numbers of the four counts"),
        (SMALL[:-2], "it ends after 0 of the 1 numbers of the stack capacities"),
        (SMALL.replace("1 4", "1 -4"), "line 3: '-4' in the flow matrix is not a number from 0"),
        (SMALL.replace("1 4", "1") + "\n8 8", "line 3: a row of the flow matrix needs 2 numbers"),
        (SMALL.replace("2 1 1", "2 0 1"), "it must begin with the counts"),
        (SMALL.replace("2 1 1", "2 1000000 1"), "exceed the limits"),
        (SMALL.replace("\n8\n", "\n4\n"), "origin 2 has a volume of 5"),
    ],
)
def test_bad_text_is_refused_with_its_place(text, message, from_text):
    [found] = errors(from_text(text))
    assert "case.txt: " in found
    assert message in found


def test_capacity_changes_the_optimum_and_may_be_fractional():
    """A mixed door that holds both ends of a shipment moves it no distance."""
    assert solved(standing([("Ghent", "Metz", 2.25)], (4.5, 3))).cost == 0
    result = solved(standing([("Ghent", "Metz", 2.25)], (4.49, 3)))
    assert (result.cost, result.figures["Fullest door"]) == (22.5, "75% (B)")


def test_a_place_may_both_send_and_receive():
    loads = [("Ghent", "Metz", 4), ("Metz", "Ghent", 3), ("ghent", "Oslo", 2)]
    lanes = {v.id: v.duration for v in dockopt.load_problem(standing(loads)).visits}
    assert lanes == {
        "Ghent inbound": 6,
        "Metz inbound": 3,
        "Metz outbound": 4,
        "Ghent outbound": 3,
        "Oslo": 2,
    }


def test_tables_of_lanes_give_volumes_pins_and_columns_for_rules():
    scenario = standing(
        [("Ghent", "Metz", 2)],
        origins=[{"origin": "Ghent", "pinned_door": "A", "pallets": 9}],
        destinations=[{"destination": "Metz", "height": 4}],
    )
    assert solved(scenario).cost == 2 * 10
    scenario["tables"]["doors"][1]["headroom"] = 3
    rules = [{"lane": "height", "door": "headroom", "test": "at_most"}]
    assert solved(scenario | {"rules": rules}).cost == 2 * 20


def test_a_lane_with_no_pallets_is_left_out_aloud(caplog):
    scenario = standing([("Ghent", "Metz", 2)], origins=[{"origin": "Ghent"}, {"origin": "Riga"}])
    assert len(dockopt.load_problem(scenario).visits) == 2
    assert "'Riga' has no pallets" in caplog.text


def test_bad_lanes_are_refused_with_their_rows():
    loads = [("Ghent", "Metz", 11), ("Riga", "Metz", 1)]
    found = "\n".join(errors(standing(loads, origins=[{"origin": "Ghent"}])))
    assert "shipments, row 2, column from: unknown origin 'Riga'" in found
    assert "origins, row 1: 'Ghent' has 11 pallets, but no door that accepts it holds" in found
