"""The whole search: a first plan, a survey of temperatures, contests, and a last polish."""

import math
from functools import partial

import numpy as np

from dockopt.engine.native.jit import prepare
from dockopt.solvers.anneal.contest import Contest, same_cost
from dockopt.solvers.anneal.kernel import anneal
from dockopt.solvers.anneal.scale import Scale
from dockopt.solvers.anneal.team import Team
from dockopt.solvers.anneal.worker import Worker
from dockopt.solvers.crew import Crew
from dockopt.solvers.task import Outcome, StopReason, Task

_READING = 30  # Proposals per visit at each temperature of the survey,
_READING_SHARE = 0.004  # but at most this share of the budget.
_POLISH_SHARE = 0.005

# The search ends early once this many independent contests have matched the best plan. One that
# ends worse counts for a quarter.
_PATIENCE = 10


def search(task: Task) -> Outcome:
    crew = Crew(task)
    team = Team(crew)
    with task._budget.paused():
        prepare(anneal, crew.engines[0].state, team.workers[0].heat, 0)
    team.each(lambda worker: crew.first_plan(worker.engine))
    if not (crew.moves and task.problem.visits and task.problem.doors):
        return crew.outcome("finished", 0)
    reason = task.stop_reason() or _improve(task, team)
    return crew.outcome(reason, team.proposals)


def _improve(task: Task, team: Team) -> StopReason:
    scale = _survey(task, team)
    end = _set_pace(task, team)
    last = (1 - _POLISH_SHARE) * end
    # Beyond this effort, a second contest is worth more than a longer first one.
    longest = 40 * len(task.problem.visits) ** 3 + 20_000
    random, known, confirmed = np.random.default_rng(task.seed), [team.best], 0.0
    while (left := last - team.effort) >= 1 and not team.crew.must_stop():
        before = team.best
        winner = Contest(team, scale, random).run(known, longest if left > 1.5 * longest else left)
        if same_cost(winner, before):
            confirmed += 0.25 if winner.missing else 1
        else:
            confirmed = 0 if winner.rank < before.rank else confirmed + 0.25
        if confirmed >= _PATIENCE:
            return "no_improvement"
        known = []
    polish = partial(Worker.spend_until, effort=end)
    team.each(partial(Worker.quench, start=team.best, spend=polish))
    return task.stop_reason(team.proposals) or "time_limit"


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


def _set_pace(task: Task, team: Team) -> float:
    """Count proposals, unless their limit is far out of reach in time. Returns the final effort."""
    worker, before, since = team.workers[0], team.proposals, task.elapsed
    if task.iterations is None:
        before = worker.heat.proposals
        worker.spend(20_000, since + 0.01)
        rate = (worker.heat.proposals - before + 1) / (task.elapsed - since + 1e-6)
    else:
        rate = (before + 1) / since  # Far too low, since it includes building the tables.
        if task.iterations - before < 100 * rate * task._budget.remaining:
            return task.iterations
    for worker in team.workers:
        worker.rate = rate
    return rate * (task.elapsed + task._budget.remaining)
