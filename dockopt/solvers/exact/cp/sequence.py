"""Who comes straight after whom at each door."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ortools.sat.python.cp_model import IntVar

from dockopt.solvers.exact.cp.algebra import Algebra, negated
from dockopt.solvers.exact.cp.decisions import Decision
from dockopt.solvers.exact.cp.spacing import Spacing


class Link(NamedTuple):
    """If `chosen` is set, `behind` comes next. None is the end of the day."""

    chosen: IntVar
    behind: Decision | None


class Sequences:
    """One circuit: through a door, then its visits in order, and on to the next door.

    One link is chosen `from_door`, and one `from_visit` if that is at an ordinary door.
    """

    def __init__(self, algebra: Algebra, stays: Sequence[Decision], spacing: Spacing) -> None:
        self._algebra, self._stays, self._spacing = algebra, stays, spacing
        self.from_door: dict[int, list[Link]] = {door: [] for door in spacing.ordinary}
        self.from_visit: list[list[Link]] = [[] for _ in stays]
        self._arcs = [(s.index, s.index, negated(s.among(spacing.ordinary))) for s in stays]
        for place, door in enumerate(spacing.ordinary):
            following = (place + 1) % len(spacing.ordinary)
            self._link_door(door, len(stays) + place, len(stays) + following)
        for ahead in stays:
            self._link_visit(ahead)
        if spacing.ordinary:
            algebra.model.add_circuit(self._arcs)

    def _link_door(self, door: int, node: int, next_node: int) -> None:
        self.from_door[door].append(Link(self._arc(node, next_node), None))
        for stay in (stay for stay in self._stays if door in stay.at):
            opens, closes = self._arc(node, stay.index), self._arc(stay.index, next_node)
            self._algebra.model.add_implication(opens, stay.at[door])
            self._algebra.model.add_implication(closes, stay.at[door])
            self.from_door[door].append(Link(opens, stay))
            self.from_visit[stay.index].append(Link(closes, None))

    def _link_visit(self, ahead: Decision) -> None:
        model = self._algebra.model
        for behind in self._stays:
            room = behind.first + behind.slack - ahead.first - ahead.shortest
            gaps = doors_by_gap(self._spacing, ahead, behind) if room >= 0 else {}
            if behind is ahead or not gaps or min(gaps) > room:
                continue
            chosen = self._arc(ahead.index, behind.index)
            self.from_visit[ahead.index].append(Link(chosen, behind))
            model.add(ahead.door == behind.door).only_enforce_if(chosen)
            for gap, doors in gaps.items():
                there = gap == min(gaps) or ahead.among(doors)
                model.add(behind.start >= ahead.end + gap).only_enforce_if(chosen, there)

    def _arc(self, tail: int, head: int) -> IntVar:
        chosen = self._algebra.flag()
        self._arcs.append((tail, head, chosen))
        return chosen


def doors_by_gap(spacing: Spacing, ahead: Decision, behind: Decision) -> dict[int, list[int]]:
    """The ordinary doors that both may use, by the gap that they need there as neighbours."""
    groups: dict[int, list[int]] = defaultdict(list)
    found: dict[int, list[int]] = defaultdict(list)
    for door in spacing.ordinary:
        if door in ahead.at and door in behind.at:
            groups[spacing.group[door]].append(door)
    for doors in groups.values():
        found[spacing.gap(ahead.index, behind.index, doors[0])] += doors
    return found
