"""The figures at the top of the page, and the queue behind them, worked out by hand."""

import re

import attrs

from dockopt import Assignment, Plan
from dockopt.report import Report
from tests.report.day import EARLIER, PLAN, PROBLEM

TILE = re.compile(r'"tile"><span>(.*?)</span><strong>(.*?)</strong><small>(.*?)</small>')


def tiles(report):
    return {label: (value, note) for label, value, note in TILE.findall(report.html())}


def test_each_tile():
    assert tiles(Report(PROBLEM, PLAN, against=EARLIER)) == {
        "Cost": ("585", ""),
        "Saved": ("60", "9.3% of 645 before"),
        "Changed door": ("1", ""),
        "Delayed": ("1", "20 min in all"),
        "Unassigned": ("1", ""),
        "Most doors in use": ("2 of 2", "at 06:20"),
    }


def test_waits_add_up_and_the_peak_leaves_out_the_apron():
    visits = [attrs.evolve(visit, latest_end=700, pinned_door=None) for visit in PROBLEM.visits]
    rows = [row for row in PLAN.assignments if row.visit != "pinned"]
    plan = Plan([*rows, Assignment("pinned", "apron", 385)])
    found = tiles(Report(attrs.evolve(PROBLEM, visits=visits), plan))
    assert found["Delayed"] == ("2", "25 min in all")
    assert found["Most doors in use"] == ("1 of 2", "at 06:00")


def test_a_visit_is_waiting_from_its_arrival_to_its_start():
    [line] = [trace for trace in Report(PROBLEM, PLAN).occupancy().data if trace.name == "Waiting"]
    steps = [(time[11:16], count) for time, count in zip(line.x, line.y, strict=True)]
    assert steps == [("06:00", 0), ("06:40", 1), ("07:00", 0), ("10:00", 0)]
