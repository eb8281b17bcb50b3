"""One cost on one plan, and a cost or a move over a random walk through plans."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from dockopt.model import values
from dockopt.model.counts import MoveCounts
from dockopt.model.errors import InputError, PluginError, blame, shown
from dockopt.model.objective import Charge, Objective
from dockopt.model.plan import Assignment, Plan
from dockopt.model.problem import Problem
from dockopt.model.rules.rule import HARD
from dockopt.model.schedule import Schedule
from dockopt.registry.costing import build_objective, terms_of
from dockopt.registry.hooks import CostModel
from dockopt.registry.move_options import setup_of
from dockopt.registry.plugins import Registry
from dockopt.testing.samples import sample_problem

if TYPE_CHECKING:
    from dockopt.engine.move import Move

_NAME = "under test"

AnyPlan = Plan | Mapping[str, Sequence[object]]


def price(model: CostModel, problem: Problem, plan: AnyPlan) -> float:
    """What this cost alone charges for a plan, which may be given as {visit: (door, start)}.

    Visits that are left out have no door. The plan need not be valid.
    """
    return _price(_alone(model, problem), _schedule(problem, plan))


def broken_rules(model: CostModel, problem: Problem, plan: AnyPlan) -> list[str]:
    """The messages of this cost's hard terms that a plan breaks. It is given as for `price`."""
    return _broken(_alone(model, problem), _schedule(problem, plan))


def check_cost(
    model: CostModel, problem: Problem | None = None, *, steps: int = 300, seed: int = 0
) -> None:
    """Raise PluginError unless the search and the plain evaluator agree on random plans.

    Those hold visits back at random, and may break its hard terms.
    """
    from dockopt.testing.walk import Walk  # Loads Numba, which `price` does not need.

    problem = sample_problem(seed) if problem is None else problem
    objective, again = _alone(model, problem), _alone(model, problem)
    walk = Walk(objective, seed)
    for _ in range(steps):
        walk.wander()
        schedule = walk.engine.schedule()
        alike = math.isclose(_price(objective, schedule), _price(again, schedule), abs_tol=1e-9)
        if not alike or _broken(objective, schedule) != _broken(again, schedule):
            raise PluginError(f"{_author(model)} gives one problem different terms on each call")


def check_move(
    move: "Move",
    problem: Problem | None = None,
    *,
    steps: int = 300,
    seed: int = 0,
    plugins: Iterable[object] = (),
    options: Mapping[str, Any] | None = None,
) -> MoveCounts:
    """Run a move on random plans, taking every feasible proposal, and count what came of it.

    Raise PluginError if it sends nonsense or nothing at all, or if a cost goes astray.
    `options` are those of its setup.
    """
    from dockopt.engine.move import ChosenMove, Move
    from dockopt.testing.walk import Walk

    values.instance(move, "move", Move)
    problem = sample_problem(seed) if problem is None else problem
    name = getattr(move.propose, "__name__", _NAME)
    chosen = ChosenMove(name, f"move {shown(name)}", move.propose, 1)
    with blame(chosen.author):
        if not move.applies(problem):
            raise PluginError("it does not apply to this problem; check it on another")
        chosen = chosen.prepared(setup_of(move, options or {}), problem)
    walk = Walk(build_objective(problem, Registry(plugins)), seed, [chosen])
    counts: Counter[str] = Counter()
    for _ in range(steps):
        walk.wander()
        if walk.ask(chosen):
            change = walk.take_proposal()
            counts["proposed"] += 1
            if change is not None:
                counts.update(feasible=1, accepted=1, improving=int(change < 0))
    if not counts:
        raise PluginError(f"{chosen.author} proposed nothing in {steps} steps")
    return MoveCounts(**counts)


def _schedule(problem: Problem, plan: AnyPlan) -> Schedule:
    rows = plan.assignments if isinstance(plan, Plan) else map(_assignment, plan, plan.values())
    return Schedule.from_assignments(problem, rows)


def _assignment(visit: str, place: Sequence[object]) -> Assignment:
    match place:
        case (str(door), int() | np.integer() as start):
            return Assignment(visit, door, int(start))
    raise InputError(f"write the place of {shown(visit)} as (door, start), not {shown(place)}")


def _author(model: CostModel) -> str:
    return f"cost model {type(model).__name__}"


def _alone(model: CostModel, problem: Problem) -> Objective:
    if isinstance(model, type):
        raise InputError(f"give a cost model with its options, such as {model.__name__}()")
    author = _author(model)
    terms = terms_of(model, values.instance(problem, "problem", Problem), author)
    return Objective(problem, [Charge(_NAME, term, author=author) for term in terms])


def _price(objective: Objective, schedule: Schedule) -> float:
    return objective.breakdown(schedule).get(_NAME, 0)


def _broken(objective: Objective, schedule: Schedule) -> list[str]:
    return [found.message for found in objective.violations(schedule) if found.rule == HARD]
