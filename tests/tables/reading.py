"""Reads one table the way that a domain does."""

import pytest

from dockopt import InputError
from dockopt.tables import Scenario


def scenario_with(folder, content, table=None, name="t.csv", **settings):
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return Scenario({"tables": {"t": {"file": name, **(table or {})}}, **settings}, folder)


def values(scenario, columns):
    table = scenario.table("t", columns)
    scenario.raise_errors()
    return [tuple(row.values.values()) for row in table]


def errors(scenario, columns):
    with pytest.raises(InputError) as caught:
        values(scenario, columns)
    return caught.value.messages
