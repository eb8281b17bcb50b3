"""A proof of impossibility must be true, and must name what a planner has to change."""

import random

import attrs
import pytest

import dockopt
from dockopt import Blocking, Door, Precedence, Problem, Resource, Use, Visit, paper
from dockopt.analysis import diagnose
from tests.generators import random_problem, widened
from tests.oracle import valid_schedules

A, B, C = Door("A"), Door("B"), Door("C")


def fixed(name, start, end, **more):
    return Visit(name, start, end, end - start, **more)


def only_reason(problem):
    (reason,) = diagnose(problem)
    return reason.kind, reason.visits, reason.message


def crowded(seed):
    """Mostly required visits with long buffers, so that the proofs about spans come into play."""
    rng = random.Random(seed)
    problem = random_problem(seed, rng.choice([3, 4]), rng.choice([1, 2]), rng.choice([0, 2, 5]))
    visits = [
        attrs.evolve(
            visit,
            doors=visit.doors or None,
            unassigned_cost=None if rng.random() < 0.8 else 1,
            continues=rng.choice([None, None, problem.visits[index - 1].id]),
        )
        for index, visit in enumerate(problem.visits)
    ]
    return attrs.evolve(problem, visits=visits, buffer=rng.choice([0, 1, 3]))


def wide(seed):
    return widened(seed, crowded(seed))


def short_handed(seed):
    """Doors to spare, so that a resource is what runs out."""
    problem = random_problem(seed, 3, 3, seed % 4, ties=False)
    visits = [Visit(v.id, v.earliest_start, v.latest_end, v.duration) for v in problem.visits]
    problem = widened(seed, Problem([Door(door.id) for door in problem.doors], visits))
    crew = Resource("crew", 1, [Use(visit.id) for visit in visits])
    tight = [attrs.evolve(resource, capacity=2) for resource in problem.resources]
    return attrs.evolve(problem, resources=tight or [crew])


@pytest.mark.parametrize(
    ("make", "flows"),
    [(random_problem, 1), (crowded, 1), (crowded, 0), (wide, 1), (short_handed, 1)],
)
def test_no_proof_is_false_and_most_impossible_problems_get_one(make, flows, monkeypatch):
    monkeypatch.setattr("dockopt.analysis.diagnosis.matching._EDGES_PER_SECOND", flows * 10**6)
    proven = missed = 0
    for seed in range(400):
        problem = make(seed)
        possible, reasons = next(valid_schedules(problem), None) is not None, diagnose(problem)
        assert not (possible and reasons), (seed, reasons)
        proven, missed = proven + bool(reasons), missed + (not possible and not reasons)
    assert proven > 40
    assert proven > 4 * missed


def test_an_optional_visit_may_bridge_a_buffer():
    """Without the bridge the two pins are too close, so leaving it out is no relaxation."""
    visits = [
        fixed("in", 0, 5),
        fixed("park", 5, 6, continues="in", unassigned_cost=1),
        fixed("out", 6, 9, continues="park"),
    ]
    assert diagnose(Problem([A], visits, buffer=4)) == ()


def test_it_names_the_visit_that_fits_no_door():
    doors = [Door("A", closures=[(5, 30)]), B, C]
    visits = [Visit("V", 0, 20, 10, doors=["A", "B"]), fixed("P", 8, 12, pinned_door="B")]
    assert only_reason(Problem(doors, visits)) == (
        "no_door",
        ("V",),
        "V fits no door from 0 to 20: A is closed from 5 to 30, B is held by P from 8 to 12",
    )
    assert "allowed at none" in only_reason(Problem([A], [fixed("V", 0, 5, doors=[])]))[2]
    assert "already 7" in only_reason(Problem([A], [fixed("V", 0, 5)], now=7))[2]


def test_it_names_the_pins_that_clash():
    visits = [fixed("P", 0, 10, pinned_door="A"), fixed("Q", 9, 20, pinned_door="A")]
    assert only_reason(Problem([A, B], visits)) == (
        "pins",
        ("P", "Q"),
        "P is pinned to A from 0 to 10 and Q is pinned to A from 9 to 20; "
        "so Q starts at 9, but P holds A until 10",
    )
    visits[1] = attrs.evolve(visits[1], pinned_door="B")
    assert "block" in only_reason(Problem([A, B], visits, blockings=[Blocking("A", "B")]))[2]


def test_it_names_the_chain_that_cannot_meet_a_window():
    visits = [Visit("X", 3, 90, 10), Visit("Y", 0, 90, 10), Visit("Z", 0, 35, 10)]
    rules = [Precedence("X", "Y", lag=2), Precedence("Y", "Z", travel="walk")]
    problem = Problem([A, B], visits, precedences=rules, travel_times={"walk": [[4, 9], [9, 5]]})
    kind, chain, message = only_reason(problem)
    assert (kind, chain) == ("chain", ("X", "Y", "Z"))
    assert "X -> Y -> Z is 4 too long" in message  # Z starts at 3 + 10 + 2 + 10 + 4, not by 25.


def test_it_finds_a_crowded_set_of_doors_that_is_no_visits_own():
    sets = ["AB", "BC", "AC", "AB", "ABCDE"]
    visits = [fixed(f"V{i}", i, 10 + i, doors=list(doors)) for i, doors in enumerate(sets)]
    (reason,) = diagnose(Problem([Door(name) for name in "ABCDE"], visits))
    assert (reason.visits, reason.doors) == (("V0", "V1", "V2", "V3"), ("A", "B", "C"))
    assert reason.message.startswith("from 3 to 10, 4 visits")


@pytest.mark.parametrize(("count", "told"), [(6, "need 24 at a door"), (5, "room for 4")])
def test_it_finds_a_span_that_is_too_short_though_no_moment_is_sure(count, told):
    visits = [Visit(f"V{i}", 0, 10, 4) for i in range(count)]
    assert told in only_reason(Problem([A, B], visits))[2]
    assert diagnose(Problem([A, Door("yard", unlimited=True)], visits)) == ()


def crewed(visits, capacity, changes=(), **use):
    uses = [Use(visit.id, **use) for visit in visits]
    crews = Resource("crews", capacity, uses, capacity_changes=changes)
    return Problem([A, Door("yard", unlimited=True)], visits, resources=[crews])


def test_it_finds_a_moment_that_needs_more_of_a_resource_than_there_is():
    visits = [Visit("X", 0, 12, 10), Visit("Y", 5, 16, 10), Visit("Z", 30, 40, 10)]
    assert only_reason(crewed(visits, 3, amount=2)) == (
        "resource",
        ("X", "Y"),
        "from 6 to 10, 2 visits (X, Y) need 4 of crews at once, but the capacity is 3",
    )
    assert diagnose(crewed(visits, 3, amount=2, doors=["A"])) == ()
    assert diagnose(crewed(visits, 3, amount=2, during="end", offsets=(-4, 0))) == ()


def test_it_finds_a_span_that_needs_more_work_than_a_resource_gives():
    visits = [Visit(f"V{i}", 0, 10, 4) for i in range(4)]
    assert diagnose(crewed(visits, 2)) == ()
    told = only_reason(crewed(visits, 2, changes=[(5, 1)]))[2]
    assert told.endswith("need 16 of work from crews, which can give only 15")


def test_it_says_when_a_visit_is_too_slow_at_all_its_doors():
    visit = Visit("V", 0, 10, 5, doors=["A"], durations={"A": 11})
    assert "takes longer than its window" in only_reason(Problem([A, B], [visit]))[2]


def test_a_hard_term_that_stays_broken_is_told_in_its_own_words(cli, tmp_path):
    bridges = dockopt.Cost("share", doors="A", at_least=1, hard=True)
    source, page = tmp_path / "day.json", tmp_path / "day.html"
    dockopt.save_problem(Problem([A, B], [fixed("X", 0, 5), fixed("Y", 0, 5)], [bridges]), source)
    ran = cli("solve", source, "--iterations", 500, "--workers", 1, "--report", page)
    told = "at least 100% of the visits must be at door A; there are 1 too few"
    assert ran.status == 1
    for text in (ran.out, page.read_text(encoding="utf-8")):
        assert told in text.partition("What stood in the way")[2]
        assert "Proven impossible" not in text


def test_a_proof_ends_the_search_early_with_the_best_partial_plan(cli, tmp_path, monkeypatch):
    monkeypatch.setattr("dockopt.planning.refusal._PARTIAL_PLAN_SECONDS", 0.1)
    day = paper.generate(100, 20)
    problem = attrs.evolve(day, visits=[attrs.evolve(day.visits[0], doors=[]), *day.visits[1:]])
    source, out = tmp_path / "day.json", tmp_path / "plan.json"
    dockopt.save_problem(problem, source)
    ran = cli("solve", source, "--time-limit", 60, "--workers", 1, "--out", out)
    assert ran.status == 1
    for told in ("no valid plan exists", "F1 fits no", "partial plan", "once that was proven"):
        assert told in ran.out
    assert (dockopt.load_plan(out).status, dockopt.load_plan(out).unassigned) == (
        "partial",
        ("F1",),
    )


@pytest.mark.parametrize(("solver", "status"), [("anneal", "unknown"), ("exact", "infeasible")])
def test_without_a_proof_of_its_own_it_still_says_what_is_in_the_way(solver, status):
    problem = Problem([A, B], [fixed("X", 0, 5), fixed("Y", 0, 5)], blockings=[Blocking("A", "B")])
    result = dockopt.solve(problem, solver=solver, iterations=500, workers=1)
    assert (result.status, result.plan) == (status, None)
    (reason,) = result.reasons
    assert (reason.kind, reason.visits) == ("left_out", result.partial_plan.unassigned)
    assert "is held by" in reason.message
    assert ("Nothing proves it" in str(result)) == (status == "unknown")
