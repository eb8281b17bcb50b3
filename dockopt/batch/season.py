"""A week or a season, with each day as one run of a batch."""

import time
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from pathlib import Path

import attrs

from dockopt.analysis.diagnosis import Reason
from dockopt.batch.dispatch import answer_of, submit
from dockopt.batch.job import Answer, Job, pack, pack_with_code
from dockopt.batch.needs import needs_of
from dockopt.batch.run import Run
from dockopt.batch.runner import pool_for
from dockopt.files.inputs import load_varied
from dockopt.files.writing import PathLike
from dockopt.model import values
from dockopt.model.errors import InputError, listed, within
from dockopt.model.limits import MAX_VISITS, season_limits
from dockopt.model.objective import Objective
from dockopt.model.problem import Problem
from dockopt.model.schedule import Schedule
from dockopt.model.settings import Search
from dockopt.output.notices import warn
from dockopt.output.numbers import counted
from dockopt.planning.days import Day
from dockopt.planning.excerpts import ReadyTerm
from dockopt.planning.refusal import broken_terms, left_out
from dockopt.planning.result import Result
from dockopt.planning.season import Season
from dockopt.planning.solving import DEFAULT_SOLVER, usable_cores
from dockopt.planning.verdict import Verdict
from dockopt.registry.costing import build_objective
from dockopt.registry.figures import domain_figures
from dockopt.registry.plugins import Registry
from dockopt.solvers.task import StopReason

_SECONDS_A_DAY = 2
_DAYS_A_PROCESS = 14  # With fewer, days mostly wait for each other, and threads serve better.
_EFFORT_TO_MEND = 3  # For a day and its two neighbours.
_MOST_UNDER_WAY = 256


def solve_season(
    source: PathLike | Problem,
    *,
    search: Search | None = None,
    change_cost: float | None = None,
    executor: Executor | None = None,
    processes: int | None = None,
    plugins: Iterable[object] = (),
    disabled_plugins: Iterable[str] = (),
    progress: Callable[[Run, int, int], None] | None = None,
) -> Result:
    """Plan many days one by one, and judge them as one plan. `search` is for each day.

    A visit pays `change_cost` for another door than its `series` had on its first day. The other
    arguments are those of `solve_batch`. docs/batch.md has the details.
    """
    plugins = values.items(plugins, "plugins")
    registry = Registry(plugins, disabled_plugins, quiet=True)
    search = Search() if search is None else values.instance(search, "search", Search)
    if change_cost is not None:
        change_cost = values.number(change_cost, "change_cost", 0)
    with season_limits():
        problem = source if isinstance(source, Problem) else load_varied(Path(source), {}, registry)
    if not problem.timed:
        raise InputError("it has no times, and so no days; plan it with `dockopt solve`")
    objective, began = build_objective(problem, registry), time.perf_counter()
    season = Season(objective, change_cost)
    if anew := [cost.name for cost in season.excerpts.asked_anew]:
        warn(f"the search weighs {listed(anew)} on each day alone; the cost is that of all days")
    threads = 1 if executor is not None else _threads(len(season.days.order), processes)
    search = _for_a_day(search, problem.search, threads)
    with pool_for(executor, processes, search.workers or 1) as pool:
        runs = _Runs(season, search, plugins, registry, pool, progress)
        runs.plan()
    seconds = time.perf_counter() - began
    verdict = _verdict(objective, season.schedule, runs)
    plan = verdict.plan(objective)
    assert plan is not None
    return Result(
        problem=problem,
        status=verdict.status,
        plan=plan if verdict.valid else None,
        partial_plan=None if verdict.valid else plan,
        figures=domain_figures(objective, plan, registry)
        | runs.figures(verdict)
        | season.figures(),
        bound=None,
        solver=search.solver or problem.search.solver or DEFAULT_SOLVER,
        stop_reason=runs.stop_reason,
        seconds=seconds,
        iterations=sum(answer.run.iterations or 0 for answer in runs.answers.values()),
        moves={},
        history=(),
        reasons=verdict.reasons,
    )


def _for_a_day(given: Search, stored: Search, threads: int) -> Search:
    """With both of its limits and its workers settled."""
    limited = (one for one in (given, stored) if (one.time_limit, one.iterations) != (None, None))
    limits = next(limited, Search(time_limit=_SECONDS_A_DAY))
    workers = given.workers or threads
    return attrs.evolve(
        given, time_limit=limits.time_limit, iterations=limits.iterations, workers=workers
    )


def _threads(days: int, processes: int | None) -> int:
    """For each day, so that the local processes together use all the cores."""
    at_once = processes or min(days // _DAYS_A_PROCESS, usable_cores())
    return max(1, usable_cores() // max(1, at_once))


def _verdict(objective: Objective, schedule: Schedule, runs: "_Runs") -> Verdict:
    if runs.proofs:
        return Verdict("infeasible", schedule, None, runs.proofs)
    if (broken := next(objective.violations(schedule), None)) is None:
        return Verdict("feasible", schedule)
    if runs.stop_reason == "interrupted":
        return Verdict("unknown", schedule)
    reasons = (*left_out(objective, schedule), *broken_terms(objective, schedule))
    other = Reason(broken.rule, broken.visits, (), broken.message)
    return Verdict("unknown", schedule, None, reasons or (other,))


class _Runs:
    """`answers` holds each day's latest, without its plan, by the day's place in the order."""

    def __init__(
        self,
        season: Season,
        search: Search,
        plugins: Sequence[object],
        registry: Registry,
        pool: Executor,
        progress: Callable[[Run, int, int], None] | None,
    ) -> None:
        self._season, self._search, self._registry = season, search, registry
        self._pool, self._progress = pool, progress
        with within("plugins"):
            self._plugins = pack_with_code([*plugins, ReadyTerm()])
        self._under_way: dict[Future[Answer], tuple[int, Run]] = {}
        self._interrupted = False
        self.answers: dict[int, Answer] = {}
        self.proofs: tuple[Reason, ...] = ()

    def plan(self) -> None:
        """Ctrl-C keeps the days that are done."""
        try:
            self._plan_each()
            self._mend()
        except KeyboardInterrupt:
            self._interrupted = True
        finally:
            for future in self._under_way:
                future.cancel()

    @property
    def stop_reason(self) -> StopReason:
        reasons = Counter(answer.stop_reason for answer in self.answers.values())
        if self._interrupted:
            return "interrupted"
        return max(reasons, key=reasons.__getitem__, default="finished")

    def figures(self, verdict: Verdict) -> dict[str, str]:
        days, failed = self._season.days.order, [] if verdict.valid else self._failed()
        lacking = f"; no valid plan for {listed(sorted(days[at].name for at in failed), 5)}"
        return {"Planned one by one": counted(len(days), "day") + lacking * bool(failed)}

    def _failed(self) -> list[int]:
        solved = {at for at, answer in self.answers.items() if answer.run.cost is not None}
        return [at for at in range(len(self._season.days.order)) if at not in solved]

    def _plan_each(self) -> None:
        days = self._season.days.order
        waiting = dict(enumerate(days))
        while waiting or self._under_way:
            ready = [at for at, day in waiting.items() if self.answers.keys() >= day.awaits]
            for at in ready[: _MOST_UNDER_WAY - len(self._under_way)]:
                self._start(at, waiting.pop(at))
            at, answer = self._next_answer()
            if answer.run.error and not self.answers:
                raise InputError(f"{answer.run.name}: {answer.run.error}")
            self._keep(at, days[at], answer)

    def _mend(self) -> None:
        """A day may lack room only for what its neighbours chose, so plan them again with it."""
        for at in self._failed():
            day = self._season.days.order[at]
            self.proofs = self._season.proofs(day)
            wider = self._season.days.widened(day)
            if self.proofs or len(wider.own) + len(wider.carried) > MAX_VISITS:
                return
            self._start(at, wider, effort=_EFFORT_TO_MEND)
            _, answer = self._next_answer()
            if answer.run.cost is None:
                return
            self._keep(at, wider, answer)

    def _start(self, at: int, day: Day, effort: int = 1) -> None:
        with within(day.name):
            problem, initial = self._season.problem_of(day)
        run = Run(name=day.name, input=problem.name, settings={})
        disabled = [plugin.name for plugin in self._registry.disabled]
        search = attrs.evolve(
            self._search,
            time_limit=self._search.time_limit and effort * self._search.time_limit,
            iterations=self._search.iterations and effort * self._search.iterations,
        )
        needs = needs_of(problem, search, self._registry)
        job = Job(run, search, pack(problem), self._plugins, disabled, needs, initial)
        self._under_way[submit(self._pool, job)] = at, run

    def _next_answer(self) -> tuple[int, Answer]:
        future = wait(self._under_way, return_when=FIRST_COMPLETED).done.pop()
        at, run = self._under_way.pop(future)
        return at, answer_of(future, run)

    def _keep(self, at: int, day: Day, answer: Answer) -> None:
        if answer.plan is not None:
            self._season.keep(day, answer.plan)
        self.answers[at] = attrs.evolve(answer, plan=None)
        if self._progress is not None:
            self._progress(answer.run, len(self.answers), len(self._season.days.order))
