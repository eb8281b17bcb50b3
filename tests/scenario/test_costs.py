"""A scenario's costs get the domain's data and their own tables, and the problem stands alone."""

import pytest
from attrs import frozen

import dockopt
from dockopt.plugin import Constant, Matrix, Time, hookimpl
from dockopt.tables import Column


@frozen
class Window:
    door: str
    start: int
    end: Time
    price: float = 1


@frozen
class Curfew:
    windows: list[Window]
    distances: Matrix

    def terms(self, problem):
        yield Constant(sum(w.price * (w.end - w.start) for w in self.windows))


@frozen
class NoSettings:
    pass


class Yard:
    def load(self, scenario):
        scenario.declare(NoSettings, ["visits"])
        rows = scenario.table("visits", [Column("visit", "id"), Column("at", "time")])
        scenario.supply(distances=[[0, 1], [1, 0]], unheard_of=1)
        scenario.supply("congestion", distances=[[0, 2], [2, 0]])
        visits = [
            dockopt.Visit(r["visit"], r["at"], r["at"] + 60, 60, attributes=r.attributes)
            for r in rows
        ]
        return dockopt.Problem([dockopt.Door("A"), dockopt.Door("B")], visits)

    @hookimpl
    def dockopt_domains(self):
        return {"yard": self}

    @hookimpl
    def dockopt_cost_models(self):
        return {"curfew": Curfew}


def load(*costs, **settings):
    visits = [{"visit": "V", "at": "2026-03-14 23:30", "due": 10}]
    scenario = {"domain": "yard", "tables": {"visits": visits}, "costs": costs, **settings}
    return dockopt.load_problem(scenario, plugins=[Yard])


def test_supplies_and_tables_fill_the_options(tmp_path):
    (tmp_path / "w.csv").write_text("Door;Start;End;Price\nA;23:00;0100;0,5\n")
    (tmp_path / "d.csv").write_text(",B,A\nB,0,3\nA,4,0\n")
    problem = load(
        {"model": "curfew", "windows": tmp_path / "w.csv"},
        {"model": "congestion"},
        {"model": "congestion", "distances": str(tmp_path / "d.csv")},
        {"model": "tardiness"},
        search={"seed": 7},
    )
    assert [cost.options["distances"][0][1] for cost in problem.costs[:3]] == [1, 2, 4]
    plan = dockopt.Plan([dockopt.Assignment("V", "A", 1410)])
    breakdown = dockopt.check(problem, plan, plugins=[Yard]).breakdown
    assert (breakdown["curfew"], breakdown["tardiness"], problem.search.seed) == (60, 20, 7)
    dockopt.save_problem(problem, tmp_path / "p.json")
    assert dockopt.load_problem(tmp_path / "p.json") == problem


def test_errors_in_a_cost_table_have_their_place(tmp_path):
    (tmp_path / "w.csv").write_text("door,start,end\nA,23:00,later\n")
    with pytest.raises(dockopt.InputError) as caught:
        load({"model": "curfew", "windows": tmp_path / "w.csv"}, {"model": "curfw"})
    assert "w.csv, row 2, column end" in caught.value.messages[0]
    assert "did you mean 'curfew'" in caught.value.messages[1]


def test_rules_that_the_domain_ignores_are_refused():
    with pytest.raises(dockopt.InputError, match="no use for"):
        load(rules=[{"visit": "a", "door": "b"}])


def test_a_misspelt_setting_is_refused():
    with pytest.raises(dockopt.InputError, match="did you mean 'timezone'"):
        load(time_zone="UTC")
