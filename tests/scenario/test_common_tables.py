"""The common tables, in a domain that knows nothing of them but two lines."""

import attrs
import pytest

import dockopt
from dockopt import Assignment, InputError, Plan
from dockopt.plugin import hookimpl
from dockopt.tables import COMMON_TABLES, Column

SHIPS = [
    {"ship": "Ada", "arrival": "06:00", "cargo": "Fish", "boxes": 170, "crew": 2, "eta": "06:40"},
    {"ship": "Bo", "arrival": "06:00", "cargo": "ore, salt", "boxes": 80, "crew": 1, "side": "n"},
    {"ship": "Cy", "arrival": "15:00", "cargo": "salt", "boxes": 10, "reefer": "Y"},
]
BERTHS = [{"berth": "N1", "side": "n"}, {"berth": "N2", "side": "n"}, {"berth": "S1", "side": "s"}]


@attrs.frozen
class Settings:
    buffer: int = 0
    split: bool = False


class Harbour:
    """Each ship stays an hour, within four. With `split`, Ada's stay has three parts."""

    def load(self, scenario):
        settings = scenario.declare(Settings, ["ships", "berths", *COMMON_TABLES])
        ships = scenario.table("ships", [Column("ship", "id"), Column("arrival", "time")])
        berths = scenario.table("berths", [Column("berth", "id", aliases=("quay",))])
        visits = []
        for row in ships:
            start, own = row["arrival"], {**row.attributes, "arrival": row["arrival"]}
            visits.append(dockopt.Visit(row["ship"], start, start + 240, 60, attributes=own))
        if settings.split:
            ada = visits.pop(0)
            for part in ("in", "idle", "out"):
                own = {**ada.attributes, "part": part}
                visits.append(attrs.evolve(ada, id=f"Ada {part}", part_of="Ada", attributes=own))
        doors = [dockopt.Door(row["berth"], attributes=row.attributes) for row in berths]
        problem = dockopt.Problem(
            doors, visits, buffer=settings.buffer, visit_noun="ship", door_noun="berth"
        )
        return scenario.with_common_tables(problem)

    @hookimpl
    def dockopt_domains(self):
        return {"harbour": self}


def load(settings=None, **tables):
    tables = {"ships": SHIPS, "berths": BERTHS, **tables}
    scenario = {"domain": "harbour", "tables": tables, **(settings or {})}
    return dockopt.load_problem(scenario, plugins=[Harbour])


def grid(folder, text, value):
    (folder / "grid.csv").write_text(text)
    return {"file": str(folder / "grid.csv"), "matrix": value}


def doors_of(problem):
    return ["".join(str(int(ok)) for ok in row) for row in problem.allowed]


def uses_of(problem):
    return [attrs.astuple(use) for use in problem.resources[0].uses]


@pytest.mark.parametrize(
    ("cells", "ships"),
    [
        ({}, "Ada Bo Cy"),
        ({"cargo": "all"}, "Ada Bo Cy"),
        ({"ship": "ada; CY"}, "Ada Cy"),
        ({"Ships": "Ada Bo"}, "Ada Bo"),
        ({"cargo": "salt"}, "Bo Cy"),
        ({"cargo": "not ore, fish"}, "Cy"),
        ({"cargo": "salt", "boxes": "> 10"}, "Bo"),
        ({"boxes": ">= 10, < 170"}, "Bo Cy"),
        ({"boxes": 80.0}, "Bo"),
        ({"reefer": "no"}, "Ada Bo"),
        ({"reefer": True}, "Cy"),
        ({"arrival": "< 14:00"}, "Ada Bo"),
        ({"side": "n"}, "Bo"),
    ],
)
def test_what_a_row_selects(cells, ships):
    problem = load(pairs=[{"cost": 1, "quay": "S1", **cells}])
    costs = problem.costs[0].options["costs"]
    assert [v.id for v, row in zip(problem.visits, costs, strict=True) if row[2]] == ships.split()
    assert not costs[:, :2].any()


def test_a_row_that_selects_nothing_is_told_of(caplog):
    load(pairs=[{"cargo": "Fsh", "cost": 1}, {"cargo": "ore", "berth": "N1, W9", "cost": 1}])
    assert "no ship has the cargo 'Fsh'; did you mean 'Fish'?" in caplog.text
    assert "no berth is called 'W9'" in caplog.text
    assert "nothing is selected by row 1\n" in caplog.text


@pytest.mark.parametrize(
    ("tables", "said"),
    [
        (
            {"pairs": [{"cargoo": "ore", "cost": 1}]},
            "unknown column 'cargoo'; did you mean 'cargo'",
        ),
        ({"pairs": [{"cargo": "> 3", "cost": 1}]}, "row 1: cargo: ship 'Ada' has 'Fish'"),
        ({"pairs": [{"cargo": "ore", "berth": "N1"}]}, "row 1: it says nothing"),
        ({"pairs": [{"ship": "Bo", "forbidden": "yes"}]}, "'Bo' may not have any berth"),
        ({"resources": [{"resource": "crew", "capacity": 1}]}, "'Ada' may not have any berth"),
        ({"resources": [{"resource": "crew"}]}, "it has no capacity"),
        ({"uses": [{"resource": "tugs"}]}, "unknown resource 'tugs'"),
        ({"targets": [{"target": "boxes", "late_rate": 1}]}, 'set types.boxes = "time"'),
        ({"targets": [{"target": "07:00"}]}, "no rate"),
    ],
)
def test_errors(tables, said):
    with pytest.raises(InputError) as caught:
        load(**tables)
    assert said in str(caught.value)


def test_pairs_allow_and_forbid():
    problem = load(
        pairs=[
            {"cargo": "salt", "berth_side": "n", "allowed": "yes"},
            {"ship": "Cy", "berth": "N1", "allowed": "no"},
        ],
        tide_pairs=[{"boxes": "> 100", "berth": "N2", "forbidden": "x", "note": "too shallow"}],
    )
    assert doors_of(problem) == ["101", "110", "010"]
    assert problem.visits[0].reason_against("N2") == "by the table tide_pairs"


@pytest.mark.parametrize(
    ("text", "value", "doors"),
    [
        ("Type,N1,N2,S1\nfish,x,,x\nore,,x,\n", "allowed", ["101", "010", "111"]),
        (",fish,ore\nN1,1,0\nN2,0,1\nS1,1,0\n", "allowed", ["101", "010", "111"]),
        ("cargo,n,s\nfish,x,\nore,,x\n", "forbidden", ["001", "110", "111"]),
    ],
)
def test_pairs_as_a_grid(tmp_path, text, value, doors):
    assert doors_of(load(pairs=grid(tmp_path, text, value))) == doors


def test_a_blank_row_of_a_grid_allows_nothing(tmp_path):
    with pytest.raises(InputError, match="'Bo' may not have any berth"):
        load(pairs=grid(tmp_path, "cargo,N1,N2,S1\nfish,x,,x\nore,,,\n", "allowed"))


def test_a_stay_in_parts_pays_once_and_has_one_start_and_end():
    problem = load(
        {"split": True},
        pairs=[{"ship": "Ada", "cost": 10}],
        resources=[{"resource": "tugs", "capacity": 1}],
        uses=[
            {"resource": "tugs", "ship": "Ada", "during": "end", "before": 10, "after": 5},
            {"resource": "tugs", "part": "idle", "during": "start", "after": 7},
        ],
    )
    assert problem.costs[0].options["costs"][:, 0].tolist() == [0, 0, 5, 0, 5]
    assert uses_of(problem) == [
        ("Ada out", 1, "end", (-10, 5), None),
        ("Ada idle", 1, "start", (0, 7), None),
    ]


def test_the_most_specific_use_counts():
    problem = load(
        resources=[{"resource": "Cranes", "capacity": 3}],
        uses=[
            {"resource": "cranes", "cargo": "salt", "berth": "S1", "amount": 0},
            {"resource": "cranes", "amount": "boxes / 80"},
            {"resource": "cranes", "ship": "Cy", "amount": 2},
        ],
    )
    assert [(use[0], use[1], use[4]) for use in uses_of(problem)] == [
        ("Ada", 3, None),
        ("Bo", 1, ("N1", "N2")),
        ("Cy", 2, None),
    ]


def test_a_room_that_is_too_small_rules_out_its_doors():
    problem = load(resources=[{"resource": "boxes", "capacity": 100, "berth_side": "n"}])
    assert doors_of(problem) == ["001", "111", "111"]
    assert [use[:2] for use in uses_of(problem)] == [("Bo", 80), ("Cy", 10)]


def test_shifts_add_up_recur_and_replace_the_usual_capacity():
    shifts = [("06:00", "14:00", 2), ("12:00", "18:00", 3), ("22:00", "02:00", 0)]
    problem = load(
        resources=[{"resource": "crews", "capacity": 1}],
        shifts=[{"resource": "crews", "from": a, "to": b, "capacity": n} for a, b, n in shifts],
    )
    changes = [(t / 60, n) for t, n in problem.resources[0].capacity_changes if 0 < t <= 30 * 60]
    assert changes == [(2, 1), (6, 2), (12, 5), (14, 3), (18, 1), (22, 0), (26, 1), (30, 2)]
    assert [use[:2] for use in uses_of(problem)] == [("Ada", 2), ("Bo", 1)]


@pytest.mark.parametrize(
    ("first", "second", "berth", "gap"),
    [
        ("Ada", "Bo", "N1", 20),
        ("Bo", "Ada", "N1", 45),
        ("Bo", "Ada", "S1", 45),
        ("Ada", "Bo", "S1", 30),
    ],
)
def test_buffers(first, second, berth, gap):
    rows = [
        {"cargo": "fish", "buffer": 20},
        {"berth": "S1", "buffer": 30},
        {"cargo": "ore", "next cargo": "fish", "buffer": "0:45"},
    ]
    problem = load({"buffer": 5}, buffers=rows)

    def valid(after):
        rows = (first, berth, 360), (second, berth, 420 + after), ("Cy", "N2", 900)
        return dockopt.check(problem, Plan([Assignment(*row) for row in rows])).valid

    assert (valid(gap - 1), valid(gap)) == (False, True)


def test_a_number_among_words_follows_the_tables_decimal_mark(tmp_path):
    (tmp_path / "uses.csv").write_text("resource;amount;ship\nwater;1.200;Ada\nwater;boxes;Bo\n")
    uses = {"file": str(tmp_path / "uses.csv")}
    resources = [{"resource": "water", "capacity": 2000}]
    with pytest.raises(InputError, match=r"could be 1\.2 or 1200"):
        load(resources=resources, uses=uses)
    problem = load(resources=resources, uses=uses | {"decimal": ","})
    assert [use[:2] for use in uses_of(problem)] == [("Ada", 1200), ("Bo", 80)]


def test_targets():
    problem = load(
        targets=[
            {"target": "eta", "early_rate": "crew", "late_rate": 9},
            {"ship": "Bo", "target": "06:50", "edge": "end", "late_rate": 3},
        ]
    )
    rows = ("Ada", "N1", 370), ("Bo", "N2", 360), ("Cy", "N2", 900)
    cost = dockopt.check(problem, Plan([Assignment(*row) for row in rows])).cost
    assert cost == 30 * 2 + 10 * 3
