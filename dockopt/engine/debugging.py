"""Holding the engine against the plain evaluator at every step, and naming who is at fault."""

import math

from dockopt.engine import requests
from dockopt.engine.blueprint import Blueprint
from dockopt.engine.engine import Engine
from dockopt.model.errors import PluginError, shown
from dockopt.model.objective import Objective
from dockopt.model.rules.rule import HARD, UNFINISHED
from dockopt.model.schedule import Schedule


def inspect_step(engine: Engine, request: int) -> None:
    """The engine calls this in debug mode, after each commit and for each invalid proposal."""
    if request == requests.REPORT_INVALID:
        raise PluginError(f"{_last_move(engine)} {nonsense(engine) or 'sent an invalid proposal'}")
    if engine.state.totals.overrun == 0:
        verify(engine)


def verify(engine: Engine) -> None:
    """Raise unless the current plan keeps the rules and costs what the engine says."""
    objective, schedule = engine.objective, engine.schedule()
    broken = list(objective.violations(schedule))
    if bool(engine.state.totals.breach) != any(violation.rule == HARD for violation in broken):
        raise PluginError(f"after {_last_move(engine)} a hard term gives one plan two verdicts")
    for violation in broken:
        if violation.rule not in UNFINISHED:
            raise PluginError(f"after {_last_move(engine)} the plan breaks a rule: {violation}")
    if not _agree(engine, objective, schedule):
        raise PluginError(
            f"{_culprit(engine, schedule)}: the search has the cost at {engine.cost!r}, but the "
            f"plan costs {_plain_cost(objective, schedule)!r}"
        )


def _plain_cost(objective: Objective, schedule: Schedule) -> float:
    """As the engine counts: a required visit without a door is missing, and not priced."""
    visits = zip(objective.problem.visits, schedule.assigned, strict=True)
    unpriced = sum(v.unassigned_cost or 0 for v, placed in visits if v.required and not placed)
    return objective.cost(schedule) - unpriced


def _agree(engine: Engine, objective: Objective, schedule: Schedule) -> bool:
    largest = sum(abs(c.weight) * c.term.largest(objective.problem) for c in objective.charges)
    rounding = 1e-6 + 1e-11 * largest + engine.state.negligible
    return math.isclose(
        engine.cost, _plain_cost(objective, schedule), rel_tol=1e-9, abs_tol=rounding
    )


def _culprit(engine: Engine, schedule: Schedule) -> str:
    """The first cost that the engine and the evaluator price differently on its own."""
    for charge in engine.objective.charges:
        alone = Objective(engine.objective.problem, [charge])
        fresh = Engine(Blueprint(alone))
        fresh.load(schedule)
        if not _agree(fresh, alone, fresh.schedule()):
            return f"{charge.author} gives one plan two different prices"
    return f"after {_last_move(engine)}"


def _last_move(engine: Engine) -> str:
    current = engine.state.mix.current
    return "a direct edit" if current < 0 else engine.moves[current].author


def nonsense(engine: Engine) -> str | None:
    """Why the engine refuses the proposal before looking at times, if it does."""
    problem, board, proposal = engine.objective.problem, engine.state.board, engine.state.proposal
    seen = set()
    for edit in range(proposal._count):
        visit, door = int(proposal._visit[edit]), int(proposal._door[edit])
        if not 0 <= visit < board.visit_count:
            return f"sent visit {visit}, but visits run from 0 to {board.visit_count - 1}"
        name = shown(problem.visits[visit].id)
        if not 0 <= door <= board.no_door:
            return f"sent {name} to door {door}, but doors run from 0 to {board.no_door}"
        if visit in seen:
            return f"sent {name} twice in one proposal"
        if not board.allows(visit, door):
            place = shown(problem.doors[door].id)
            return f"sent {name} to {place}, where it may not go; ask board.allows first"
        seen.add(visit)
    return None
