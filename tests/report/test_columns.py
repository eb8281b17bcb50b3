"""A visit's own columns, as the page shows them."""

import dockopt
from dockopt.report import Report
from tests.freight.building import day


def test_times_are_shown_as_times(tmp_path):
    own = {"due": "08:40", "Gate In": "2026-03-14 05:50", "promised": "09:15", "weight": 520}
    costs = [{"model": "tardiness", "due": "promised"}]
    loaded = dockopt.load_problem(day({"OUT": own}, date="2026-03-14", costs=costs))
    dockopt.save_problem(loaded, tmp_path / "day.json")
    page = Report(dockopt.load_problem(tmp_path / "day.json"), dockopt.Plan([])).html()
    for name, text in {
        "due": "08:40",
        "gate_in": "05:50",
        "promised": "09:15",
        "weight": 520,
    }.items():
        assert f'["{name}", "{text}"]' in page
