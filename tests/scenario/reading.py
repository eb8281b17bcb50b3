"""Reads one table the way that a domain does."""

import io

import openpyxl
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


def workbook(rows, **cells):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Notes"])
    sheet = book.create_sheet("Day")
    for row in rows:
        sheet.append(row)
    for place, value in cells.items():
        sheet[place] = value
    book.save(file)
    return file.getvalue()
