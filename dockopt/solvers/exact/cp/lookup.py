"""The entry of a door-to-door matrix for the doors of two visits."""

from collections import defaultdict

import numpy as np
from numpy.typing import NDArray
from ortools.sat.python.cp_model import LinearExpr, LinearExprT

from dockopt.model.arrays import Floats, Integers
from dockopt.model.pairs import Pairs
from dockopt.solvers.exact.cp.decisions import Decision
from dockopt.solvers.exact.cp.linear import Linear, linear, one_of
from dockopt.solvers.exact.cp.parts import Parts
from dockopt.solvers.exact.scaling import scale

_MAX_ENTRY = 2**30  # In units.
_CELL_SIZE = 3


class Lookup:
    """Doors whose rows, or columns, are the same form a zone.

    Two visits with few zones get a flag for each pair of zones, which bounds best. For the rest,
    the source's door picks among the entries towards the target.
    """

    def __init__(self, parts: Parts, matrix: Floats) -> None:
        self._parts, self._matrix = parts, matrix
        self._row_zone, self._column_zone = _zones(matrix), _zones(matrix.T)
        self._symmetric = np.array_equal(matrix, matrix.T)
        self._scaled = scale(matrix, float(np.abs(matrix).max(initial=0)), _MAX_ENTRY)
        self._found: dict[tuple[int, int], Linear] = {}
        self._towards: dict[int, list[LinearExprT]] = {}

    def __call__(self, source: Decision, target: Decision) -> Linear:
        """It is 0 unless both have a door."""
        if self._symmetric and source.index > target.index:
            source, target = target, source
        key = source.index, target.index
        if key not in self._found:
            self._found[key] = self._entry(source, target)
        return self._found[key]

    def _entry(self, source: Decision, target: Decision) -> Linear:
        if source is target:
            return source.price(self._matrix.diagonal())
        rows, columns = _by_zone(source, self._row_zone), _by_zone(target, self._column_zone)
        if len(rows) * len(columns) > _most_cells(self._matrix):
            return self._picked(source, target)
        model, algebra = self._parts.model, self._parts.algebra
        cells = np.array([[algebra.flag() for _ in columns] for _ in rows], object)
        cells = cells.reshape(len(rows), len(columns))
        for stay, zones, lines, other in (
            (source, rows, cells, target),
            (target, columns, cells.T, source),
        ):
            for doors, line in zip(zones, lines.tolist(), strict=True):
                there, taken = stay.among(doors), LinearExpr.sum(line)
                model.add(taken <= there)
                model.add(taken >= there + other.present - 1)
        entries = self._matrix[np.ix_([r[0] for r in rows], [c[0] for c in columns])]
        return one_of(zip(cells.flat, entries.ravel().tolist(), strict=True))

    def _picked(self, source: Decision, target: Decision) -> Linear:
        whole, unit, error = self._scaled
        if target.index not in self._towards:
            self._towards[target.index] = [*self._entries_towards(target), 0]
        found = self._parts.algebra.integer(whole.min(initial=0), whole.max(initial=0))
        self._parts.model.add_element(source.door, self._towards[target.index], found)
        return (linear(found) * unit).give_or_take(float(error.max()))

    def _entries_towards(self, target: Decision) -> list[LinearExprT]:
        by_zone: dict[int, LinearExprT] = {}
        rows = self._scaled.whole[:, [*target.at]].tolist()
        for zone, row in dict(zip(self._row_zone, rows, strict=True)).items():
            by_zone[zone] = self._parts.algebra.integer(min([0, *row]), max([0, *row]))
            self._parts.model.add(
                by_zone[zone] == LinearExpr.weighted_sum([*target.at.values()], row)
            )
        return [by_zone[zone] for zone in self._row_zone]


def lookup_size(matrix: Floats, pairs: Pairs, allowed: NDArray[np.bool_]) -> int:
    rows, columns = (_zone_counts(_zones(side), allowed) for side in (matrix, matrix.T))
    cells = rows[pairs.source] * columns[pairs.target]
    picked = int((cells > _most_cells(matrix)).sum())
    towards = min(2 * picked, len(allowed)) * len(matrix) * len(set(_zones(matrix)))
    return (
        _CELL_SIZE * int(cells[cells <= _most_cells(matrix)].sum()) + picked * len(matrix) + towards
    )


def _most_cells(matrix: Floats) -> int:
    """Up to here, flags take about as much room as picking does."""
    return len(matrix)


def _zones(matrix: Floats) -> list[int]:
    numbers: dict[bytes, int] = {}
    return [numbers.setdefault(row.tobytes(), len(numbers)) for row in matrix]


def _by_zone(stay: Decision, zone: list[int]) -> list[list[int]]:
    doors = defaultdict(list)
    for door in stay.at:
        doors[zone[door]].append(door)
    return [*doors.values()]


def _zone_counts(zone: list[int], allowed: NDArray[np.bool_]) -> Integers:
    counts = np.zeros(len(allowed), np.int64)
    for number in set(zone):
        counts += allowed[:, np.equal(zone, number)].any(axis=1)
    return counts
