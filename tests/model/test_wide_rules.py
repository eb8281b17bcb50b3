"""Durations by door, changeovers, resources and the step between starts, worked out by hand."""

import attrs
import pytest

import dockopt
from dockopt import Assignment, Changeover, Door, InputError, Plan, Problem, Resource, Use, Visit

DOORS = [Door("A"), Door("B"), Door("Yard", unlimited=True)]
X = Visit("X", 0, 100, 10, kind="cold", durations={"B": 25})
Y = Visit("Y", 0, 100, 10, kind="dry")


def faults(x, y, visits=(X, Y), **rules):
    plan = Plan([Assignment("X", *x), Assignment("Y", *y)])
    found = dockopt.check(Problem(DOORS, visits, **rules), plan)
    return [(broken.rule, broken.message) for broken in found.violations]


def test_a_visit_holds_a_door_for_its_duration_there():
    assert faults(("A", 0), ("A", 10)) == faults(("B", 75), ("B", 0)) == []
    assert faults(("B", 0), ("B", 24)) == [("clash", "Y starts at 24, but X holds B until 25")]
    assert faults(("B", 76), ("B", 0)) == [("window", "X ends at 101, after 100")]
    assert faults(("B", 0, 10), ("A", 0)) == [("duration", "X must end at 25 to last its duration")]


def test_a_door_is_not_usable_where_the_visit_outlasts_its_window():
    hurried = attrs.evolve(X, latest_end=24)
    assert Problem(DOORS, [hurried]).allowed.tolist() == [[True, False, True]]
    assert faults(("B", 0), ("A", 0), [hurried, Y]) == [("window", "X ends at 25, after 24")]


@pytest.mark.parametrize(
    ("rules", "gap"),
    [
        ([("cold", "dry", 20)], 20),
        ([("cold", "dry", 0)], 0),
        ([("dry", "cold", 20)], 5),
        ([("cold", None, 8), (None, "dry", 9)], 9),
        ([("cold", None, 8), ("cold", "dry", 2)], 2),
        ([("cold", "dry", 20), (None, None, 1, ["A"])], 1),
        ([("cold", "dry", 20, ["B"])], 5),
    ],
)
def test_the_most_specific_changeover_replaces_the_buffer(rules, gap):
    assert faults(("A", 0), ("A", 10 + gap), changeovers=rules, buffer=5) == []
    assert faults(("A", 0), ("A", 9 + gap), changeovers=rules, buffer=5) == [
        ("clash", f"Y starts at {9 + gap}, but X holds A until {10 + gap}")
    ]
    assert faults(("Yard", 0), ("Yard", 0), changeovers=rules, buffer=5) == []


@pytest.mark.parametrize(
    ("use", "settings", "span"),
    [
        ({}, {}, "20 to 25"),
        ({"offsets": (0, 2)}, {}, "20 to 27"),
        ({"during": "start", "offsets": (0, 21)}, {}, "20 to 21"),
        ({"during": "start", "offsets": (0, 20)}, {}, None),
        ({"during": "end", "offsets": (-2, 4)}, {}, "23 to 29"),
        ({"doors": ["A"]}, {}, None),
        ({}, {"doors": ["B"]}, None),
        ({}, {"capacity_changes": [(22, 3)]}, "20 to 22"),
    ],
)
def test_a_resource_is_overused_exactly_while_the_uses_meet(use, settings, span):
    """X is at B from 0 to 25, and Y in the yard from 20 to 30."""
    crews = Resource("crews", 2, [Use("X", 2, **use), Use("Y")], **settings)
    told = f"crews: 3 in use from {span} (X, Y), but the capacity is 2"
    expected = [("resource", told)] if span else []
    assert faults(("B", 0), ("Yard", 20), resources=[crews]) == expected


def test_fractions_that_add_up_to_the_capacity_fit():
    power = Resource("power", 0.3, [Use("X", 0.1), Use("Y", 0.2)])
    assert faults(("A", 0), ("B", 0), resources=[power]) == []


def test_starts_fall_on_the_step_unless_they_are_pinned():
    assert faults(("A", 15), ("B", 7), start_step=15) == [
        ("step", "Y starts at 7, but starts must fall on multiples of 15")
    ]
    assert faults(("A", 15), ("B", 7), [X, attrs.evolve(Y, pinned_start=7)], start_step=15) == []


def day(*visits, **rules):
    return Problem(DOORS, visits or [X, Y], **rules)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: day(attrs.evolve(X, durations={"b": 5})), "'X': durations: unknown door 'b'; did"),
        (lambda: attrs.evolve(X, durations={"B": 0}), "'X': durations.B must be at least 1"),
        (lambda: attrs.evolve(X, durations=[5]), "'X': durations must be a set of names"),
        (lambda: attrs.evolve(X, kind=3), "'X': kind must be text, not 3; put it in quotes"),
        (lambda: day(changeovers=[("a", "b")]), r"changeovers\[0\]: write it as \[kind ahead"),
        (lambda: day(changeovers=[("a", "b", -1)]), r"changeovers\[0\]: gap must be at least 0"),
        (lambda: day(changeovers=[("a", "b", 1), ("a", "b", 2)]), r"\[1\]: an earlier one gives 1"),
        (lambda: day(changeovers=[Changeover("a", "b", 1, ["C"])]), r"\[0\]: unknown door 'C'"),
        (lambda: Resource("R", 2, [Use("X", 3)]), r"'R': uses\[0\]: 'X' takes 3.*raise the capac"),
        (lambda: Resource("R", -1), "'R': capacity must be at least 0"),
        (lambda: Resource("R", 1, capacity_changes=[5]), r"capacity_changes\[0\] must be a list"),
        (lambda: Resource("R", 1, capacity_changes=[(5, 1), (5, 2)]), "repeats the time 5"),
        (lambda: Use("X", -1), "use by 'X': amount must be at least 0"),
        (lambda: Use("X", during="ends"), "did you mean 'end'"),
        (lambda: Use("X", during="end"), "span at the end is empty; give offsets"),
        (lambda: day(resources=[Resource("R", 1, [Use("Z")])]), r"uses\[0\]: unknown visit 'Z'"),
        (lambda: day(resources=[Resource("R", 1, doors=["C"])]), "'R': unknown door 'C'"),
        (lambda: day(resources=[Resource("R", 1)] * 2), "resource id 'R' is used 2 times"),
        (lambda: day(start_step=0), "start_step must be at least 1"),
    ],
)
def test_a_bad_value_names_its_place(make, message):
    with pytest.raises(InputError, match=message):
        make()
