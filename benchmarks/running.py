"""One solver on one problem, in a fresh process: HiGHS and OR-Tools can clash in a shared one."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module
from pathlib import Path
from typing import Any

import dockopt
from benchmarks.catalogue import OURS, Row
from benchmarks.memory import peak_megabytes
from benchmarks.peers.answer import UnsuitedError
from benchmarks.records import Run
from dockopt import InputError, Problem
from dockopt.model.evaluation import evaluate_schedule
from dockopt.registry.costing import build_objective
from dockopt.registry.plugins import Registry

DIGITS = 6  # Of a cost, so that the order of a sum decides no race.


def isolated(*arguments: Any) -> Run:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(run, *arguments).result()


def run(row: Row, data: Path, solver: str, seed: int, workers: int) -> Run:
    problem = row.problem(data)
    measure = _search if solver in (OURS, "tabu") else _peer
    try:
        figures = measure(problem, solver, row.seconds, seed, workers)
    except InputError as refusal:
        if solver == OURS:
            raise
        raise UnsuitedError(str(refusal)) from None
    return Run(row.name, solver, seed, row.seconds, workers, **figures)


def _search(problem: Problem, name: str, seconds: float, seed: int, workers: int) -> dict[str, Any]:
    solver = None if name == OURS else name
    result = dockopt.solve(problem, solver=solver, time_limit=seconds, seed=seed, workers=workers)
    cost = None if result.plan is None else round(result.cost, DIGITS)
    figures = {"seconds": round(result.seconds, 2), "cost": cost}
    if name != OURS:
        return figures
    proposed = sum(counts.proposed for counts in result.moves.values())
    return figures | {
        "proven": result.status == "optimal",
        "bound": result.bound,
        "first_plan_seconds": round(result.history[0][0], 3) if result.history else None,
        "moves_per_second": round(proposed / result.seconds),
        "megabytes": round(peak_megabytes()),
    }


def _peer(problem: Problem, name: str, seconds: float, seed: int, workers: int) -> dict[str, Any]:
    """dockopt's plain evaluator checks and prices the peer's plan."""
    objective = build_objective(problem, Registry())
    module = import_module(f"benchmarks.peers.{name.replace('-', '_')}")
    answer, cost = module.solve(objective, seconds, seed, workers), None
    if answer.schedule is not None:
        found = evaluate_schedule(objective, answer.schedule)
        if not found.valid:
            raise RuntimeError(f"the plan of {name} is not valid: {found.violations[0]}")
        cost = round(found.cost, DIGITS)
    return {"seconds": round(answer.seconds, 2), "cost": cost, "proven": bool(answer.proven)}
