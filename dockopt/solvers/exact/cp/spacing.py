"""The gaps between neighbours at a door, and the cheapest form in which a model can keep them."""

from typing import Literal

import numpy as np

from dockopt.model.arrays import Integers
from dockopt.model.limits import MAX_TIME
from dockopt.model.problem import Problem
from dockopt.model.rules.turns import Turns

Form = Literal["sets", "intervals", "pairs", "sequence"]


class Spacing:
    """`after[group of door, visit]` is the least gap behind a visit, but for its `followers`.

    The `form` is "sets" where all times are fixed, and "intervals" where `after` says it all. It is
    "pairs" where a gap that holds between neighbours holds between any two, and else "sequence".
    """

    def __init__(self, problem: Problem) -> None:
        self.gap = Turns(problem).gap
        self.group: list[int] = problem.gaps.group.tolist()
        self.ordinary = [k for k, door in enumerate(problem.doors) if not door.unlimited]
        kinds, kind, counts = np.unique(problem.gaps.kind, return_inverse=True, return_counts=True)
        least = problem.gaps.least[:, kinds[:, None], kinds]
        can_meet = ~np.diag(counts == 1)
        self.longest = int(least.max(initial=0, where=can_meet))
        after = least.min(axis=2, initial=self.longest, where=can_meet)
        self.after: Integers = after[:, kind]
        self.followers: list[list[int]] = [[] for _ in problem.visits]
        for index, visit in enumerate(problem.visits):
            if visit.continues not in (None, visit.id) and self.longest:
                self.followers[problem.visit_index(visit.continues)].append(index)
        self.varies = bool(((least > after[..., None]) & can_meet).any())
        self.form: Form = "sequence"
        if all(first >= last for first, last in map(problem.start_range, problem.visits)):
            self.form = "sets"
        elif not self.varies:
            self.form = "intervals"
        elif not self._has_shortcut(problem, least * can_meet, kind):
            self.form = "pairs"

    def _has_shortcut(self, problem: Problem, least: Integers, kind: Integers) -> bool:
        """Whether a visit between two others might let them be closer than as neighbours."""
        lengths = np.array([visit.shortest_duration for visit in problem.visits], np.int64)
        for ahead, followers in enumerate(self.followers):
            if followers and lengths[[ahead, *followers]].min() < self.longest:
                return True
        shortest = np.full(least.shape[1], MAX_TIME)
        np.minimum.at(shortest, kind, lengths)
        return any(
            (least[:, :, [between]] + length + least[:, [between], :] < least).any()
            for between, length in enumerate(shortest.tolist())
            if length < self.longest
        )
