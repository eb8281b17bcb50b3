"""Problem files of release 0.1 have neither `part_of` nor `timed`, but imply both."""

import json

import pytest

import dockopt
from dockopt import Door, Problem, Visit

PARTS = [
    {"id": "L in", "earliest_start": 0, "latest_end": 10, "duration": 10},
    {"id": "L out", "earliest_start": 10, "latest_end": 20, "duration": 10, "continues": "L in"},
    {"id": "M", "earliest_start": 0, "latest_end": 90, "duration": 10},
]
VISITS = [part | {"attributes": {"flight": "L"}} for part in PARTS]


def old_file(folder, **keys):
    body = {"doors": [{"id": "A"}], "visits": VISITS, "visit_noun": "flight", **keys}
    (folder / "old.json").write_text(json.dumps({"format": "dockopt-problem", "version": 1} | body))
    return dockopt.load_problem(folder / "old.json")


def test_parts_are_named_by_their_attribute(tmp_path):
    assert [visit.part_of for visit in old_file(tmp_path).visits] == ["L", "L", None]


def test_a_domains_problem_with_one_window_and_no_clock_is_not_timed(tmp_path):
    lanes, clock = PARTS[2:], {"origin": "2026-03-14T00:00"}
    assert not old_file(tmp_path, visits=lanes, domain="freight").timed
    assert old_file(tmp_path, visits=lanes, domain="freight", clock=clock).timed
    assert old_file(tmp_path, visits=lanes).timed
    assert old_file(tmp_path, domain="harbour").timed


@pytest.mark.parametrize("timed", [True, False])
@pytest.mark.parametrize("domain", ["harbour", None])
def test_a_new_file_implies_nothing(tmp_path, domain, timed):
    visits = [Visit(**visit) for visit in VISITS]
    problem = Problem([Door("A")], visits, domain=domain, timed=timed, visit_noun="flight")
    dockopt.save_problem(problem, tmp_path / "new.json")
    assert dockopt.load_problem(tmp_path / "new.json") == problem
