"""The table `buffers`: the gap after a visit, by its kind, its door and the kind that follows."""

from collections.abc import Iterator, Sequence
from itertools import compress, product

import attrs
import numpy as np

from dockopt.model.changeover import Changeover
from dockopt.model.problem import Problem
from dockopt.scenario.common.choices import Choice
from dockopt.scenario.common.selector import Selector
from dockopt.scenario.common.subjects import Mask
from dockopt.scenario.sheets.column import Column

_COLUMNS = (Column("buffer", "minutes", aliases=("minutes", "gap", "changeover")),)


def with_buffers(problem: Problem, selector: Selector) -> Problem:
    """Visits that the same rows select are of one kind, which is named after the first of them."""
    choices = selector.choices("buffers", _COLUMNS, ["visits", "doors", "following"])
    selector.warn_of_door_columns("buffers", _COLUMNS)
    if not choices or not problem.visits:
        return problem
    choices.sort(key=lambda one: (one.rank, one.row["buffer"]), reverse=True)
    first = _first_alike([mask for one in choices for mask in (one.visits, one.following)])
    kinds = [f"like {problem.visits[index].id}" for index in first]
    return attrs.evolve(
        problem,
        visits=[attrs.evolve(v, kind=kind) for v, kind in zip(problem.visits, kinds, strict=True)],
        changeovers=list(_changeovers(problem, choices, {at: kinds[at] for at in first})),
    )


def _changeovers(
    problem: Problem, choices: Sequence[Choice], kinds: dict[int, str]
) -> Iterator[Changeover]:
    """No two of them apply to one case. The first of the `choices` that does sets its gap."""
    ids, groups = [door.id for door in problem.doors], _first_alike([one.doors for one in choices])
    followers = {0: None} if all(one.following.all() for one in choices) else kinds
    for door, ahead in product(dict.fromkeys(groups), kinds):
        doors = list(compress(ids, np.equal(groups, door))) if any(groups) else None
        fitting = [one for one in choices if one.doors[door] and one.visits[ahead]]
        for behind, kind in followers.items():
            gaps = (one.row["buffer"] for one in fitting if one.following[behind])
            if (gap := next(gaps, problem.buffer)) != problem.buffer:
                yield Changeover(kinds[ahead], kind, gap, doors)


def _first_alike(masks: Sequence[Mask]) -> list[int]:
    """For each place, the first one that is the same in every mask."""
    first: dict[bytes, int] = {}
    return [first.setdefault(own.tobytes(), at) for at, own in enumerate(np.transpose(masks))]
