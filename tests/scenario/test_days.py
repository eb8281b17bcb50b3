"""The day of a time that is written with no date."""

import pytest

from dockopt.tables import Column
from tests.scenario.reading import scenario_with, values


@pytest.mark.parametrize(
    ("due", "minutes_after"),
    [("02:00", 0), ("23:00", -180), ("22:59", 1259), ("01:00+1", 1380), ("09:00+1", 1860)],
)
def test_a_column_may_ask_for_times_a_little_before_another(tmp_path, due, minutes_after):
    columns = [Column("at", "time"), Column("due", "time", after="at", early=180)]
    [(at, found)] = values(scenario_with(tmp_path, f"at,due\n02:00,{due}"), columns)
    assert found - at == minutes_after
