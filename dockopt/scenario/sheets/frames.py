"""Tables given in Python. pandas and polars are known by their methods, and never imported."""

from collections.abc import Mapping
from decimal import Decimal
from itertools import zip_longest
from typing import Any

import numpy as np

from dockopt.model import values


def rows_of(data: Any) -> tuple[list[list[Any]], int]:
    """The rows, and the number of the first: 0 for a header, so that the data counts from 1."""
    if hasattr(data, "iter_rows"):
        header, rows = list(data.columns), data.iter_rows()
    elif hasattr(data, "itertuples"):
        header, rows = _from_pandas(data)
    elif isinstance(data, Mapping):
        header = list(data)
        rows = zip_longest(*(values.items(data[name], str(name)) for name in header))
    else:
        rows = values.items(data, "a table")
        if not rows or not all(isinstance(row, Mapping) for row in rows):
            return [list(map(_cell, values.items(row, "each row"))) for row in rows], 1
        header = list(dict.fromkeys(name for row in rows for name in row))
        rows = [[row.get(name) for name in header] for row in rows]
    return [list(map(_cell, row)) for row in (header, *rows)], 0


def _from_pandas(frame: Any) -> tuple[list[Any], Any]:
    """The index is a column if it holds labels. pandas' own 0, 1, 2 are no header."""
    index, header = frame.index, list(frame.columns)
    if type(frame.columns).__name__ == "RangeIndex":
        return [], frame.itertuples(index=False, name=None)
    if index.name not in header and (
        index.name or index.dtype.kind != "i" or list(index) == header
    ):
        return [index.name, *header], frame.itertuples(name=None)
    return header, frame.itertuples(index=False, name=None)


def _cell(value: Any) -> Any:
    if isinstance(value, np.datetime64 | np.timedelta64):
        value = value.astype(f"{value.dtype.kind}8[us]")
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if value is None or type(value).__name__ == "NAType" or value != value:
        return ""
    return float(value) if isinstance(value, Decimal) else value
