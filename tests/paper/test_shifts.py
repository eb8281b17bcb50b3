"""The six routines, on the gate of the paper's figures 2 and 3 as its text describes them."""

import attrs
import pytest

from dockopt import Assignment, Door, InputError, Plan, Precedence, Problem, Resource, Visit, paper

FLIGHTS = [Visit("2", 0, 4, 3), Visit("4", 4, 11, 4), Visit("5", 7, 14, 2), Visit("8", 12, 16, 3)]
PROBLEM = Problem([Door("G4"), Door("empty")], FLIGHTS)


def plan(*starts):
    return Plan([Assignment(f.id, "G4", start) for f, start in zip(FLIGHTS, starts, strict=True)])


def starts(shifted):
    return [row.start for row in shifted.assignments]


PACKED = plan(0, 4, 8, 12)


def test_shift_left_as_in_figure_2():
    assert starts(paper.shift_left(PROBLEM, plan(1, 6, 11, 13), "G4", 2)) == [1, 4, 8, 12]


def test_shift_left_stops_at_the_flight_ahead():
    assert starts(paper.shift_left(PROBLEM, plan(1, 6, 11, 13), "G4", 3)) == [1, 6, 10, 12]


def test_shift_right_as_in_figure_3():
    assert starts(paper.shift_right(PROBLEM, PACKED, "G4", 2, 6)) == [0, 6, 10, 12]


def test_shift_right_moves_no_flight_left():
    assert starts(paper.shift_right(PROBLEM, plan(0, 4, 11, 13), "G4", 2, 5)) == [0, 5, 11, 13]


def test_attempt_shift_right_is_held_by_a_window_or_by_the_next_flight():
    latest = [paper.attempt_shift_right(PROBLEM, PACKED, "G4", i) for i in (1, 2, 3, 4)]
    assert latest == [1, 7, 11, 13]


def test_attempt_shift_interval_right_ignores_the_flights_behind():
    assert paper.attempt_shift_interval_right(PROBLEM, PACKED, "G4", 3, 3) == 12
    assert paper.attempt_shift_interval_right(PROBLEM, PACKED, "G4", 3, 4) == 11


def test_shift_interval_moves_only_its_own_flights_either_way():
    assert starts(paper.shift_interval(PROBLEM, PACKED, "G4", 2, 3, 7)) == [0, 7, 11, 12]
    assert starts(paper.shift_interval(PROBLEM, PACKED, "G4", 3, 4, 0)) == [0, 4, 7, 12]


def test_attempt_shift_interval_gives_the_end_or_none():
    ends = [paper.attempt_shift_interval(PROBLEM, PACKED, "G4", 2, 3, t) for t in (0, 7, 8)]
    assert ends == [10, 13, None]


def test_buffers_and_closures_hold():
    buffered = attrs.evolve(PROBLEM, buffer=1)
    assert starts(paper.shift_right(buffered, plan(0, 4, 9, 12), "G4", 2, 5)) == [0, 5, 10, 13]
    closed = attrs.evolve(PROBLEM, doors=[Door("G4", closures=[(10, 12)])])
    assert paper.attempt_shift_right(closed, PACKED, "G4", 2) == 4


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("G4", 2, 8), "would miss its window"),
        (("G4", 2, 3), "t must be at least the flight's start, 4"),
        (("G4", 0, 6), "i must be at least 1"),
        (("G4", 5, 6), "i must be at most 4"),
        (("empty", 1, 6), "has no queue"),
        (("G5", 1, 6), "unknown door"),
    ],
)
def test_an_impossible_shift_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        paper.shift_right(PROBLEM, PACKED, *arguments)


def test_rules_that_tie_gates_are_refused():
    with pytest.raises(InputError, match="one gate at a time"):
        paper.shift_left(attrs.evolve(PROBLEM, precedences=[Precedence("2", "4")]), PACKED, "G4", 1)


def test_durations_by_door_changeovers_and_the_grid_of_starts_hold():
    flights = [Visit("A", 0, 30, 3, durations={"G4": 6}, kind="wide"), Visit("B", 0, 29, 3)]
    problem = Problem([Door("G4")], flights, changeovers=[("wide", None, 3)], start_step=4)
    late = Plan([Assignment("A", "G4", 4), Assignment("B", "G4", 20)])
    assert starts(paper.shift_left(problem, late, "G4", 1)) == [0, 12]
    assert starts(paper.shift_left(problem, late, "G4", 2)) == [4, 16]
    assert starts(paper.shift_right(problem, late, "G4", 1, 9)) == [12, 24]
    assert paper.attempt_shift_right(problem, late, "G4", 1) == 12
    assert paper.attempt_shift_interval(problem, late, "G4", 1, 1, 8) == 14


def test_a_resource_ties_gates_together_and_is_refused():
    problem = attrs.evolve(PROBLEM, resources=[Resource("tugs", 1)])
    with pytest.raises(InputError, match="resources tie gates together"):
        paper.shift_left(problem, PACKED, "G4", 1)
