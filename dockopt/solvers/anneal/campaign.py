"""The whole search: a first plan, prices, a survey of temperatures, contests, and a last polish."""

import math
from functools import partial

import attrs
import numpy as np

from dockopt.engine.native.jit import prepare
from dockopt.solvers.anneal.contest import Contest, same_cost
from dockopt.solvers.anneal.kernel import anneal
from dockopt.solvers.anneal.pace import Pace
from dockopt.solvers.anneal.pricing import Pricing
from dockopt.solvers.anneal.scale import Scale
from dockopt.solvers.anneal.team import Team
from dockopt.solvers.anneal.worker import Worker
from dockopt.solvers.pool import EnginePool
from dockopt.solvers.task import Outcome, StopReason, Task

_READING = 30  # Proposals per visit at each temperature of the survey,
_READING_SHARE = 0.004  # but at most this share of the budget.
_TIDYING, _MOST_TIDYING = 4000, 400_000  # Proposals per visit, and in all.
_FIRST_PRICING, _LAST_PRICING = 0.3, 0.95  # The shares of the budget at which pricing ends.
_TRIAL_SHARE = 0.15
_FIRST_REPAIR = 100  # Proposals per visit.
_REPAIR_SHARE = 0.7  # The rest of the budget goes to the cost of a partial plan, if need be.

# The search ends early once this many independent contests have matched the best plan. One that
# ends worse counts for a quarter.
_PATIENCE = 10


def search(task: Task) -> Outcome:
    pool = EnginePool(task)
    team = Team(pool)
    with task.paused():
        prepare(anneal, pool.engines[0].state, team.workers[0].heat, 0)
    team.each(lambda worker: pool.first_plan(worker.engine))
    if not (pool.moves and task.problem.visits and task.problem.doors):
        return pool.outcome("finished", 0)
    reason = task.stop_reason() or _improve(task, team)
    outcome = pool.outcome(reason, team.proposals)
    return attrs.evolve(outcome, bound=team.useful_bound, proven=team.proven)


def _improve(task: Task, team: Team) -> StopReason:
    team.crowded = team.best.missing > 0
    team.each(partial(Worker.quench, start=team.best, spend=partial(_read, task)))
    if (pricing := Pricing.of(task, team)) is not None:
        pricing.raise_bound()
        # Dives bring a crowded day near to a valid plan, but repair is surer to finish it.
        pricing.improve(_FIRST_PRICING / 3 if team.crowded else _FIRST_PRICING)
    _repair(task, team)
    if pricing is not None and not team.must_stop():
        pricing.improve(_FIRST_PRICING)
        pricing.raise_bound()
        if pricing.sees_all:
            pricing.improve(_LAST_PRICING, patience=8 if team.crowded else 2)
    reason = None if team.must_stop() else _anneal(task, team, pricing)
    if reason := "finished" if team.proven else reason:
        _shorten_waits(task, team)
    return reason or task.stop_reason(team.proposals) or "time_limit"


def _anneal(task: Task, team: Team, pricing: Pricing | None) -> StopReason | None:
    since, before = task.elapsed, team.proposals
    scale = _survey(task, team)
    pace = Pace(task, team, (team.proposals - before + 1) / (task.elapsed - since + 1e-6))
    random, confirmed, last = np.random.default_rng(task.seed), 0.0, False
    if pricing is not None and not pricing.is_misled:
        priced = team.best  # Whichever does better in a fair trial gets the rest of the time.
        rival = Contest(team, scale, random).run([], pace.trial(_TRIAL_SHARE, _ample(task)))
        if priced.rank < rival.rank:
            pricing.improve(_LAST_PRICING, patience=8)
    known = [team.best]
    while not (last or team.must_stop()):
        effort, last = pace.next_contest(_ample(task))
        before_contest = team.best
        # With a custom term there is seldom time to catch up from scratch with the first plan.
        refines = bool(team.pool.blueprint.custom and known and effort < _ample(task))
        winner = Contest(team, scale, random).run(known, effort, opens=not refines)
        if same_cost(winner, before_contest, team.negligible):
            confirmed += 0.25 if winner.missing else 1
        else:
            confirmed = 0 if winner.rank < before_contest.rank else confirmed + 0.25
        if confirmed >= _PATIENCE:
            return "no_improvement"
        known = []
    if not team.proven:
        polish = partial(Worker.spend_until, effort=team.effort + pace.left)
        team.each(partial(Worker.quench, start=team.best, spend=polish))
    return None


def _shorten_waits(task: Task, team: Team) -> None:
    """After an early end, look among the plans of the same cost for one that waits less."""
    plan, visits = team.best.schedule, team.pool.tables.visits
    if team.negligible and (plan.start > visits.earliest_start)[plan.assigned].any():
        proposals = min(_TIDYING * visits.count, _MOST_TIDYING)
        team.each(partial(Worker.stir, start=team.best, proposals=proposals))


def _ample(task: Task) -> int:
    """The effort beyond which a second contest is worth more than a longer first one."""
    return 40 * int(len(task.problem.visits) ** 3) + 20_000


def _repair(task: Task, team: Team) -> None:
    """Until a plan is valid, try ejection and overruns in turn, each for longer than before."""
    most = min(_PATIENCE * _ample(task), _REPAIR_SHARE * (task.iterations or math.inf))
    share = _REPAIR_SHARE if task.iterations is None else 1  # The clock must not steer a count.
    deadline = task.elapsed + share * task.budget.remaining
    length, turn = _FIRST_REPAIR * len(task.problem.visits), 0
    while team.best.missing and (left := int(most) - team.proposals) > 0:
        if task.elapsed > deadline or team.must_stop():
            return
        start, proposals = team.best, min(length, left)
        team.together(
            [
                partial(worker.repair, start, (turn + index) % 2 == 1, proposals, deadline)
                for index, worker in enumerate(team.workers)
            ]
        )
        length, turn = int(1.4 * length), turn + 1


def _survey(task: Task, team: Team) -> Scale:
    """Find the temperatures."""
    team.each(partial(Worker.quench, start=team.best, spend=partial(_read, task)))
    return Scale.average(team.each(partial(Worker.sweep, spend=partial(_read, task))))


def _read(task: Task, worker: Worker) -> None:
    """Spend what one temperature of the survey gets."""
    proposals, seconds = max(_READING * len(task.problem.visits), 500), math.inf
    if task.iterations is not None:
        proposals = min(proposals, max(int(task.iterations * _READING_SHARE), 50))
    elif task.time_limit is not None:
        seconds = task.time_limit * _READING_SHARE
    worker.spend(proposals, task.elapsed + seconds)
