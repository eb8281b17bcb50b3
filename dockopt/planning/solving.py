"""`solve`: the short path from a problem to a judged plan."""

import os
import threading
from collections.abc import Callable, Iterable, Mapping
from datetime import datetime
from typing import Any

import attrs

from dockopt.model import values
from dockopt.model.errors import blame
from dockopt.model.limits import MAX_WORKERS
from dockopt.model.plan import Plan
from dockopt.model.problem import Problem
from dockopt.model.settings import Search
from dockopt.planning.refusal import ProofSeeker
from dockopt.planning.replanning import Replanning
from dockopt.planning.result import Result
from dockopt.planning.verdict import judge
from dockopt.registry.costing import build_objective
from dockopt.registry.figures import domain_figures
from dockopt.registry.move_options import MoveOffers, split_options
from dockopt.registry.options import structure
from dockopt.registry.plugins import Registry
from dockopt.solvers.budget import Budget
from dockopt.solvers.task import Outcome, Progress, Task

DEFAULT_SOLVER = "anneal"


def solve(
    problem: Problem,
    *,
    solver: str | None = None,
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int | None = None,
    workers: int | None = None,
    waiting: bool | None = None,
    options: Mapping[str, Any] | None = None,
    moves: Mapping[str, float] | None = None,
    initial: Plan | None = None,
    now: int | str | datetime | None = None,
    change_cost: float = 0,
    start_change_cost: float = 0,
    plugins: Iterable[object] = (),
    disabled_plugins: Iterable[str] = (),
    progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
    debug: bool = False,
) -> Result:
    """Search for the cheapest valid plan.

    Ctrl-C, or setting the event `stop` from any thread, ends the search with the best plan so far.

    The arguments up to `moves` override `problem.search`; docs/python.md describes them all. The
    same `seed`, `workers` and `iterations` give the same plan. docs/replanning.md describes
    `initial`, `now` and the two costs of change.
    """
    values.instance(problem, "problem", Problem)
    given = Search(
        solver=solver,
        time_limit=time_limit,
        iterations=iterations,
        seed=seed,
        workers=workers,
        waiting=waiting,
        options=options or {},
        moves=moves or {},
    )
    registry = Registry(plugins, disabled_plugins)
    search = _settings(problem.search, given, registry)
    offer = registry.find("solver", search.solver or DEFAULT_SOLVER)
    of_solver, of_moves = split_options(search.options, registry)
    with blame(str(offer)):
        method = structure(offer.value, of_solver)
    move_offers = MoveOffers(registry, of_moves)
    for name in search.moves:
        registry.find("move", name)
    objective = build_objective(problem, registry)
    replanning = Replanning(
        objective, initial, now, change_cost, start_change_cost, search.waiting is not False
    )
    budget = Budget(search.time_limit, reserve=_time_to_check(problem), stop=stop)
    seeker = ProofSeeker(
        replanning.objective.problem, budget, progress, timed=search.iterations is None
    )
    task = Task(replanning.objective, move_offers, search, budget, replanning.start, seeker, debug)
    with budget.catching_signals():
        outcome = _run(method, task, str(offer), trusted=offer.plugin.distribution == "dockopt")
        verdict = judge(task, outcome, str(offer), replanning, seeker)
    move_offers.warn_of_unused()
    plan = verdict.plan(objective)
    return Result(
        problem=problem,
        status=verdict.status,
        plan=plan if verdict.valid else None,
        partial_plan=None if verdict.valid else plan,
        figures={} if plan is None else domain_figures(objective, plan, registry),
        bound=verdict.bound,
        solver=offer.name,
        stop_reason=seeker.stop_reason(outcome.stop_reason),
        seconds=task.elapsed,
        iterations=outcome.iterations,
        moves=dict(task.move_counts),
        history=tuple(task.history),
        reasons=verdict.reasons,
        initial=initial,
        now=replanning.now,
        change_cost=replanning.change_cost,
        start_change_cost=replanning.start_change_cost,
        held=replanning.held,
    )


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return min(len(os.sched_getaffinity(0)), MAX_WORKERS)
    return min(os.cpu_count() or 1, MAX_WORKERS)


def _settings(stored: Search, given: Search, registry: Registry) -> Search:
    """What the caller gave, then what the problem holds, then the defaults."""
    if given.solver not in (None, stored.solver or DEFAULT_SOLVER):
        _, of_moves = split_options(stored.options, registry)
        stored = attrs.evolve(stored, options=of_moves)  # The rest belong to the other solver.
    if (given.time_limit, given.iterations) != (None, None):
        stored = attrs.evolve(stored, time_limit=None, iterations=None)
    merged = stored.as_arguments() | given.as_arguments()
    merged.setdefault("workers", usable_cores())
    parts = (*split_options(stored.options, registry), *split_options(given.options, registry))
    merged["options"] = {name: value for part in parts for name, value in part.items()}
    merged["moves"] = {**stored.moves, **given.moves}
    return Search(**merged)


def _time_to_check(problem: Problem) -> float:
    """A generous guess at the seconds that judging a plan takes, to keep from the search."""
    return 2e-5 * len(problem.visits) + 2e-6 * len(problem.precedences)


def _run(method: Any, task: Task, author: str, trusted: bool) -> Outcome:
    if trusted:  # Its own faults are bugs, which deserve their traceback.
        return values.instance(method.solve(task), "its result", Outcome)
    with blame(author):
        return values.instance(method.solve(task), "its result", Outcome)
