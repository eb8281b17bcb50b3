"""What several tables need to do to a problem's visits."""

from collections.abc import Iterable, Sequence

import attrs
import numpy as np

from dockopt.model.errors import shown
from dockopt.model.problem import Problem
from dockopt.model.visit import Visit
from dockopt.scenario.common.subjects import Mask
from dockopt.scenario.rules import permitted
from dockopt.scenario.sheets.faults import Faults


def at_edge(visits: Sequence[Visit], chosen: Mask, edge: str) -> Mask:
    """A stay in parts starts with the first of those that are chosen, and ends with the last."""
    indices = np.flatnonzero(chosen).tolist()
    stays = {visits[i].part_of or i: i for i in (indices if edge == "end" else reversed(indices))}
    found = np.zeros_like(chosen)
    found[list(stays.values())] = True
    return found


def restricted(problem: Problem, limits: Iterable[tuple[str, Mask]], faults: Faults) -> Problem:
    """Each limit is a reason, and visits by doors that it leaves."""
    visits, ids = list(problem.visits), [door.id for door in problem.doors]
    for reason, left in limits:
        for index in np.flatnonzero((problem.allowed & ~left).any(axis=1)).tolist():
            visit = visits[index]
            had = np.isin(ids, ids if visit.doors is None else visit.doors)
            usable = had & left[index] & problem.allowed[index]
            if visit.required and not usable.any():
                lost = f"any {problem.door_noun} that it could use"
                lost = lost if visit.pinned_door is None else f"its pin {shown(visit.pinned_door)}"
                faults.add(
                    f"{problem.visit_noun} {shown(visit.id)} may not have {lost}: {reason}; "
                    "change one or the other"
                )
                continue
            reasons = [visit.reason_against(door) or "not among its doors" for door in ids]
            earlier = [(why, had | (np.array(reasons) != why)) for why in dict.fromkeys(reasons)]
            visits[index] = attrs.evolve(visit, **permitted(ids, [*earlier, (reason, left[index])]))
    return attrs.evolve(problem, visits=visits)
