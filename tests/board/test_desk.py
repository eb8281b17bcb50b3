"""Edits, undoing, searching and the files, without a server. All costs are worked out by hand."""

import time
from datetime import datetime

import attrs
import pytest

import dockopt
from dockopt import Assignment, Clock, Door, InputError, Plan, Problem, Search, Visit
from dockopt.board import advice
from dockopt.board.desk import Conflict, Desk
from dockopt.board.state import state
from dockopt.paper import generate
from tests.board.day import MARKUP, PLAN, PROBLEM, places, written


@pytest.fixture
def files(tmp_path):
    return written(tmp_path)


@pytest.fixture
def desk(files):
    return Desk(*files)


def act(desk, action, **fields):
    desk.act(desk.revision, action, fields)
    return state(desk)


def searched(desk, **settings):
    act(desk, "solve", **settings)
    while desk.search.running:
        time.sleep(0.01)
    return state(desk)


def checked(shown):
    """By the files that the board names."""
    problem = dockopt.load_problem(shown["files"]["input"])
    return dockopt.check(problem, dockopt.load_plan(shown["files"]["plan"], problem))


EDITS = [
    ({"action": "move", "visit": "B", "door": "G1", "start": "07:00"}, 531 - 10 + 60, 0),
    ({"action": "move", "visit": "B", "door": "G1"}, 531 - 10, 1),
    ({"action": "move", "visit": "C", "door": "G3"}, 531 - 1, 1),
    ({"action": "move", "visit": "A", "door": None}, 531 - 10, 1),
    ({"action": "move", "visit": MARKUP, "door": "G4"}, 531 + 200, 0),
    ({"action": "swap", "visit": "A", "other": "B"}, 531 + 40 - 10, 0),
    ({"action": "pin", "visit": "A"}, 531, 0),
    ({"action": "delay", "visit": "B", "by": 45}, 531, 0),
    ({"action": "delay", "visit": "A", "by": 90}, 531, 1),
    ({"action": "cancel", "visit": "B"}, 531 - 20, 0),
    ({"action": "cancel", "visit": MARKUP}, 531 - 500, 0),
    ({"action": "close", "door": "G2", "start": "07:00", "end": "08:00"}, 531, 1),
    ({"action": "close", "door": "G2", "start": "07:30"}, 531, 0),
    ({"action": "now", "time": "06:10"}, 531, 0),
]


@pytest.mark.parametrize(("edit", "cost", "broken"), EDITS)
def test_an_edit_is_priced_as_check_does_survives_and_can_be_undone(files, edit, cost, broken):
    desk, given = Desk(*files), files[0].read_bytes()
    before, after = state(desk), act(desk, **edit)
    assert (after["amount"], after["valid"]) == (cost, not broken)
    assert (checked(after).cost, len(checked(after).violations)) == (cost, broken)
    again = Desk(*files)
    assert state(again)["scene"] == after["scene"] != before["scene"]
    undone = act(again, "undo")
    assert (undone["scene"], undone["files"]) == (before["scene"], before["files"])
    assert (checked(undone).cost, desk.store.day.exists()) == (531, False)
    assert act(again, "redo")["scene"] == after["scene"]
    assert files[0].read_bytes() == given


def test_a_delay_uses_up_a_wait_and_can_be_taken_back(desk):
    act(desk, "move", visit="B", door="G2", start=410)
    assert act(desk, "delay", visit="B", by=15)["amount"] == 531 + 2 * 5
    assert places(act(desk, "delay", visit="B", by=50))["B"] == ("G2", 440)
    (edit,) = state(desk)["edits"]
    assert edit["text"] == "B is 50 min late"
    assert state(desk)["scene"]["visits"][1]["kind"] == "New times"
    assert places(act(desk, **edit["back"]))["B"] == ("G2", 410)


def test_each_door_offers_its_cost_or_its_reason(desk):
    offers = advice.offers(desk.situation, 1)
    assert [(offer["cost"], offer["start"]) for offer in offers] == [
        ("+50", 420),
        ("0", 390),
        ("+20", 390),
        ("+60", 390),
    ]
    assert advice.offers(desk.situation, 0)[1] == {
        "faults": ["G2 is held by B from 06:30 to 07:30"]
    }
    assert "too small" in advice.offers(desk.situation, 2)[2]["faults"][0]


def test_a_search_keeps_pins_and_changes_nothing_until_it_is_accepted(desk):
    act(desk, "move", visit="B", door="G1")
    broken = act(desk, "pin", visit="B")
    shown = searched(desk)
    assert shown["proposal"]["changes"] == [("A", "G1 at 06:00", "G2 at 06:00")]
    assert (shown["amount"], checked(shown).cost) == (561, 521)
    with pytest.raises(Conflict, match="accept or reject"):
        act(desk, "undo")
    assert act(desk, "reject")["scene"] == broken["scene"]
    searched(desk)
    assert checked(act(desk, "accept")).cost == 561
    assert act(desk, "undo")["scene"] == broken["scene"]


def test_a_search_follows_the_edited_day_and_keeps_what_has_started(desk):
    act(desk, "move", visit="A", door="G4")
    act(desk, "move", visit="B", door="G3", start=415)  # Only a pin would keep this wait.
    act(desk, "now", time="06:10")
    act(desk, "cancel", visit="C")
    act(desk, "close", door="G1")
    searched(desk)
    assert places(act(desk, "accept")) == {"A": ("G4", 360), "B": ("G2", 390)}
    assert places(act(desk, "cancel", visit="C", on=False))["C"] == ("G1", 480)


def test_a_change_must_save_its_cost(desk):
    act(desk, "move", visit="C", door="G2")
    assert searched(desk, change_cost=5)["proposal"]["changes"] == []
    act(desk, "reject")
    assert searched(desk, change_cost=3)["proposal"]["cost"] == "-4"


def test_stopping_keeps_the_best(tmp_path):
    source, _ = written(tmp_path, generate(40, 8), Plan([]))
    desk = Desk(source)
    act(desk, "solve", seconds=600)
    while desk.search.progress is None or desk.search.progress.cost is None:
        time.sleep(0.01)
    assert " s, best " in state(desk)["progress"]["text"]
    act(desk, "stop")
    while desk.search.running:
        time.sleep(0.01)
    assert desk.search.result.stop_reason == "interrupted"
    assert checked(act(desk, "accept")).valid


def test_pins_that_clash_are_named(desk):
    act(desk, "move", visit="B", door="G1")
    for visit in "AB":
        act(desk, "pin", visit=visit)
    proposal = searched(desk)["proposal"]
    assert proposal["status"] == "infeasible"
    assert {"A", "B"} <= set(proposal["reasons"][0].replace(",", " ").split())


def test_the_inputs_own_pin_can_be_lifted(tmp_path):
    visits = [attrs.evolve(PROBLEM.visits[0], pinned_door="G1"), *PROBLEM.visits[1:]]
    desk = Desk(*written(tmp_path, attrs.evolve(PROBLEM, visits=visits)))
    assert not act(desk, "move", visit="A", door="G3")["valid"]
    assert checked(act(desk, "pin", visit="A", on=False)).valid


def test_a_towed_stay_is_late_or_cancelled_as_a_whole(tmp_path):
    parts = [
        Visit("T in", 0, 30, 30, part_of="T"),
        Visit("T out", 30, 60, 30, part_of="T", continues="T in"),
    ]
    plan = Plan([Assignment("T in", "G", 0), Assignment("T out", "G", 30)])
    desk = Desk(*written(tmp_path, Problem([Door("G")], parts), plan))
    assert places(act(desk, "delay", visit="T out", by=7)) == {"T in": ("G", 7), "T out": ("G", 37)}
    assert places(act(desk, "cancel", visit="T in")) == {}


def test_a_standing_plan_has_doors_but_no_times(tmp_path):
    lanes = [Visit("X", 0, 100, 60), Visit("Y", 0, 100, 60)]
    doors, search = [Door("A"), Door("B"), Door("C")], Search(iterations=500, workers=1)
    problem = Problem(doors, lanes, timed=False, search=search)
    desk = Desk(*written(tmp_path, problem, Plan([Assignment(*row, 0) for row in ("XA", "YB")])))
    assert "A is over its capacity (120%)" in act(desk, "move", visit="Y", door="A")["faults"][0][0]
    act(desk, "pin", visit="Y")
    act(desk, "close", door="B")
    searched(desk)
    assert places(act(desk, "accept")) == {"X": ("C", 0), "Y": ("A", 0)}
    with pytest.raises(InputError, match="no times"):
        act(desk, "delay", visit="X", by=5)


def test_changed_tables_are_offered_and_the_plan_is_kept(desk, files):
    act(desk, "move", visit="B", door="G3", start=400)
    act(desk, "move", visit=MARKUP, door="G4")
    assert state(desk)["changedFiles"] == []
    a, b, c, last = (  # The clock begins a day sooner, A comes at 06:20, and G4 has gone.
        attrs.evolve(v, earliest_start=v.earliest_start + by, latest_end=v.latest_end + by)
        for v, by in zip(PROBLEM.visits, (1460, 1440, 1440, 1440), strict=True)
    )
    later = Problem(PROBLEM.doors[:3], [last, c, b, a], clock=Clock(datetime(2026, 3, 13)))
    files[0].write_text("{")
    with pytest.raises(InputError, match="not valid JSON"):
        act(desk, "reload")
    dockopt.save_problem(later, files[0])
    assert state(desk)["changedFiles"] == ["day.json"]
    shown = act(desk, "reload")
    assert places(shown) == {"A": ("G1", 1820), "B": ("G3", 1840), "C": ("G1", 1920)}
    assert (shown["changedFiles"], checked(shown).cost) == ([], 500 + 2 * 10)
    assert MARKUP in shown["notices"][0]


def test_newer_work_is_never_overwritten(desk, files):
    stale = desk.revision
    act(desk, "move", visit="A", door="G3")
    with pytest.raises(Conflict, match="another tab"):
        desk.act(stale, "move", {"visit": "A", "door": "G4"})
    dockopt.save_plan(Plan([Assignment("A", "G4", 360), *PLAN.assignments[1:]]), files[1], PROBLEM)
    with pytest.raises(Conflict, match=r"written plan\.json; reload"):
        act(desk, "pin", visit="B")
    assert places(act(desk, "reload"))["A"] == ("G4", 360)
    assert places(act(desk, "undo"))["A"] == ("G3", 360)
    act(Desk(*files), "pin", visit="C")
    with pytest.raises(Conflict, match="reload"):
        act(desk, "pin", visit="B")


def test_an_edit_that_cannot_be_saved_is_not_made(desk, monkeypatch):
    def refuse(*_):
        raise OSError(28, "No space left on device")

    before = state(desk)
    monkeypatch.setattr("os.fsync", refuse)
    with pytest.raises(InputError, match="No space left"):
        act(desk, "move", visit="A", door="G3")
    assert state(desk) == before


def test_an_edit_that_was_half_saved_leaves_no_trace_after_the_next(desk, monkeypatch):
    def refuse(*_):
        raise InputError("the plan is locked")

    act(desk, "cancel", visit="C")
    with monkeypatch.context() as patch:
        patch.setattr("dockopt.board.store.save_plan", refuse)
        with pytest.raises(InputError, match="locked"):
            act(desk, "cancel", visit=MARKUP)
    assert checked(act(desk, "pin", visit="A")).cost == 531 - 1


def test_opening_writes_over_nothing_of_the_users(tmp_path, files):
    source, plan = files
    (table := tmp_path / "mine.csv").write_text("visit,door\nA,G3\n")
    given = {path: path.read_bytes() for path in (source, plan, table)}
    Desk(source, plan)
    act(Desk(source, table), "move", visit="A", door="G4")
    assert places(state(Desk(source, table)))["A"] == ("G4", 360)
    with pytest.raises(InputError, match="overwrite an input"):
        Desk(source, source)
    assert {path: path.read_bytes() for path in given} == given
    dockopt.save_plan(Plan([Assignment("gone", "G1", 0), *PLAN.assignments]), plan, PROBLEM)
    outdated = plan.read_bytes()
    Desk(source, plan)
    assert (tmp_path / "plan.before-1.json").read_bytes() == outdated


def test_check_tells_of_the_edited_day_and_counts_the_cancelled_apart(desk, files, cli):
    shown = act(desk, "cancel", visit="B")
    assert "plan.day.json as the input" in cli("check", *files).err
    edited = cli("check", shown["files"]["input"], files[1])
    assert not edited.err
    assert "Unassigned: 1 visit (<img" in edited.out
    assert "Cancelled: 1 visit (B)" in edited.out


def test_a_new_plan_has_a_bound_that_counts_its_changes(desk):
    act(desk, "move", visit="C", door="G2")  # It pays 4 more, and 3 to go back.
    shown = searched(desk, change_cost=3)
    assert shown["proposal"]["bound"] == (
        "With its changes it costs 534, and no plan costs less than 534."
    )
