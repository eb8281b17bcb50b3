"""The whole search: a first plan, a survey of temperatures, contests, and a last polish."""

import math
from functools import partial

import numpy as np

from dockopt.engine.native.jit import prepare
from dockopt.solvers.anneal.contest import Contest, same_cost
from dockopt.solvers.anneal.kernel import anneal
from dockopt.solvers.anneal.pace import Pace
from dockopt.solvers.anneal.scale import Scale
from dockopt.solvers.anneal.team import Team
from dockopt.solvers.anneal.worker import Worker
from dockopt.solvers.pool import EnginePool
from dockopt.solvers.task import Outcome, StopReason, Task

_READING = 30  # Proposals per visit at each temperature of the survey,
_READING_SHARE = 0.004  # but at most this share of the budget.
_TIDYING = 2000  # Proposals per visit that may still shorten waits, after an early end.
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
    return pool.outcome(reason, team.proposals)


def _improve(task: Task, team: Team) -> StopReason:
    team.crowded = team.best.missing > 0
    _repair(task, team)
    since, before = task.elapsed, team.proposals
    scale = _survey(task, team)
    pace = Pace(task, team, (team.proposals - before + 1) / (task.elapsed - since + 1e-6))
    random, known, confirmed = np.random.default_rng(task.seed), [team.best], 0.0
    last = False
    while not (last or team.must_stop()):
        effort, last = pace.next_contest(_ample(task))
        before_contest = team.best
        winner = Contest(team, scale, random).run(known, effort)
        if same_cost(winner, before_contest, team.negligible):
            confirmed += 0.25 if winner.missing else 1
        else:
            confirmed = 0 if winner.rank < before_contest.rank else confirmed + 0.25
        if confirmed >= _PATIENCE:
            tidy = partial(Worker.spend, proposals=_TIDYING * len(task.problem.visits))
            team.each(partial(Worker.quench, start=team.best, spend=tidy))
            return "no_improvement"
        known = []
    polish = partial(Worker.spend_until, effort=team.effort + pace.left)
    team.each(partial(Worker.quench, start=team.best, spend=polish))
    return task.stop_reason(team.proposals) or "time_limit"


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
    """Improve the first plan at once, and then find the temperatures."""
    proposals, seconds = max(_READING * len(task.problem.visits), 500), math.inf
    if task.iterations is not None:
        proposals = min(proposals, max(int(task.iterations * _READING_SHARE), 50))
    elif task.time_limit is not None:
        seconds = task.time_limit * _READING_SHARE

    def spend(worker: Worker) -> None:
        worker.spend(proposals, task.elapsed + seconds)

    team.each(partial(Worker.quench, start=team.best, spend=spend))
    return Scale.average(team.each(partial(Worker.sweep, spend=spend)))
