"""`solve`: the short path from a problem to a judged plan."""

import os
from collections.abc import Callable, Iterable, Mapping
from datetime import datetime
from typing import Any

import attrs

from dockopt.model import values
from dockopt.model.errors import blame, within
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
    options: Mapping[str, Any] | None = None,
    moves: Mapping[str, float] | None = None,
    initial: Plan | None = None,
    now: int | str | datetime | None = None,
    change_cost: float = 0,
    plugins: Iterable[object] = (),
    disabled_plugins: Iterable[str] = (),
    progress: Callable[[Progress], None] | None = None,
    debug: bool = False,
) -> Result:
    """Search for the cheapest valid plan. Ctrl-C ends the search with the best plan so far.

    The arguments up to `moves` override `problem.search`; docs/python.md describes them all. The
    same `seed`, `workers` and `iterations` give the same plan. docs/replanning.md describes
    `initial`, `now` and `change_cost`.
    """
    values.instance(problem, "problem", Problem)
    given = Search(
        solver=solver,
        time_limit=time_limit,
        iterations=iterations,
        seed=seed,
        workers=workers,
        options=options or {},
        moves=moves or {},
    )
    search = _settings(problem.search, given)
    registry = Registry(plugins, disabled_plugins)
    offer = registry.find("solver", search.solver or DEFAULT_SOLVER)
    with within(str(offer)):
        method = structure(offer.value, search.options)
    for name in search.moves:
        registry.find("move", name)
    objective = build_objective(problem, registry)
    replanning = Replanning(objective, initial, now, change_cost)
    budget = Budget(search.time_limit, reserve=_time_to_check(problem))
    seeker = ProofSeeker(
        replanning.objective.problem, budget, progress, timed=search.iterations is None
    )
    task = Task(replanning.objective, registry, search, budget, replanning.start, seeker, debug)
    with budget.catching_ctrl_c():
        outcome = _run(method, task, str(offer), trusted=offer.plugin.distribution == "dockopt")
        verdict = judge(task, outcome, str(offer), replanning, seeker)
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
    )


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return min(len(os.sched_getaffinity(0)), MAX_WORKERS)
    return min(os.cpu_count() or 1, MAX_WORKERS)


def _settings(stored: Search, given: Search) -> Search:
    """What the caller gave, then what the problem holds, then the defaults."""
    if given.solver not in (None, stored.solver or DEFAULT_SOLVER):
        stored = attrs.evolve(stored, options={})  # They belong to the other solver.
    if (given.time_limit, given.iterations) != (None, None):
        stored = attrs.evolve(stored, time_limit=None, iterations=None)
    merged = stored.as_arguments() | given.as_arguments()
    merged.setdefault("workers", usable_cores())
    merged["options"] = {**stored.options, **given.options}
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
