"""Reading the inputs here, solving them anywhere, and keeping each answer as it arrives."""

import os
import pickle
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import Executor, Future
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from pathlib import Path
from queue import SimpleQueue
from typing import Any

import attrs

from dockopt.batch.dispatch import answer_of, edition, submit
from dockopt.batch.fingerprint import fingerprint
from dockopt.batch.folder import Folder
from dockopt.batch.job import Answer, Job, failure, pack, pack_with_code
from dockopt.batch.naming import input_names, run_names
from dockopt.batch.needs import needs_of
from dockopt.batch.processes import Processes
from dockopt.batch.run import Run
from dockopt.batch.summary import write_summary
from dockopt.files.guards import protect_inputs
from dockopt.files.inputs import is_scenario, load_varied
from dockopt.files.plan_file import save_plan
from dockopt.files.writing import PathLike, save_or_beside
from dockopt.model import values
from dockopt.model.errors import InputError, shown, within
from dockopt.model.limits import MAX_WORKERS
from dockopt.model.problem import Problem
from dockopt.model.settings import Search
from dockopt.planning.solving import usable_cores
from dockopt.registry.plugins import Registry
from dockopt.scenario.variants import Variant, check_problem_settings, variants

_MOST_RUNS = 100_000
_MOST_BYTES_UNDER_WAY = 512 * 2**20


def solve_batch(
    inputs: Iterable[PathLike | Problem],
    out: PathLike,
    *,
    search: Search | None = None,
    vary: Mapping[str, Iterable[Any]] | None = None,
    executor: Executor | None = None,
    processes: int | None = None,
    force: bool = False,
    plugins: Iterable[object] = (),
    disabled_plugins: Iterable[str] = (),
    progress: Callable[[Run, int, int], None] | None = None,
) -> list[Run]:
    """Solve each input under each combination of `vary`, and write plans and a summary to `out`.

    The runs go to `executor`, or else to local `processes`. One that is finished and unchanged is
    skipped unless `force` is set. `progress(run, done, total)` hears of each as it ends.
    docs/batch.md has the details.
    """
    sources = _sources(inputs)
    search = Search() if search is None else values.instance(search, "search", Search)
    workers = search.workers or 1
    varied = variants(attrs.evolve(search, workers=workers), vary or {}, _MOST_RUNS // len(sources))
    if not any(map(is_scenario, sources)):
        check_problem_settings(varied[0].changes)
    with pool_for(executor, processes, workers) as pool:
        plugins = values.items(plugins, "plugins")
        return _Batch(Path(out), plugins, disabled_plugins, force, progress).solve(
            sources, varied, pool
        )


def pool_for(
    executor: Executor | None, processes: int | None, workers: int
) -> AbstractContextManager[Executor]:
    """The caller's executor, or else local processes for runs with this many threads."""
    if executor is not None and processes is not None:
        raise InputError("processes are for a local batch; leave them out, or else the executor")
    if executor is not None:
        return nullcontext(executor)
    if processes is None:
        processes = max(1, usable_cores() // workers)
    return Processes(values.whole(processes, "processes", 1, MAX_WORKERS))


def _sources(inputs: Iterable[PathLike | Problem]) -> list[Path | Problem]:
    sources: list[Path | Problem] = []
    for item in values.items(inputs, "inputs"):
        if not isinstance(item, Problem | str | os.PathLike):
            raise InputError(f"each input must be a path or a Problem, not {shown(item)}")
        sources.append(item if isinstance(item, Problem) else Path(item))
    if not sources:
        raise InputError("there are no inputs; give at least one")
    return sources


class _Batch:
    def __init__(
        self,
        out: Path,
        plugins: Sequence[object],
        disabled: Iterable[str],
        force: bool,
        progress: Callable[[Run, int, int], None] | None,
    ) -> None:
        self._force, self._progress = force, progress
        self._registry = Registry(plugins, disabled, quiet=True)
        self._disabled = [plugin.name for plugin in self._registry.disabled]
        with within("plugins"):
            self._packed_plugins = pack_with_code(plugins) if plugins else pack(())
        self._folder = Folder(out)
        self._runs: dict[str, Run] = {}
        self._done = self._bytes_under_way = 0
        self._under_way: dict[Future[Answer], tuple[Job, str]] = {}
        self._arrived: SimpleQueue[Future[Answer]] = SimpleQueue()

    def solve(
        self, sources: list[Path | Problem], varied: list[Variant], pool: Executor
    ) -> list[Run]:
        grid = _runs(sources, varied)
        self._runs = {run.name: run for runs in grid for run in runs}
        outputs = self._folder.summary, *map(self._folder.plan_file, self._runs.values())
        protect_inputs(outputs, (source for source in sources if isinstance(source, Path)))
        try:
            for source, runs in zip(sources, grid, strict=True):
                for alike in _by_problem(runs, varied):
                    self._start(source, alike, pool)
            while self._under_way:
                self._collect()
        finally:
            for future in self._under_way:
                future.cancel()
            save_or_beside(partial(write_summary, list(self._runs.values())), self._folder.summary)
        return list(self._runs.values())

    def _start(
        self, source: Path | Problem, runs: list[tuple[Run, Variant]], pool: Executor
    ) -> None:
        try:
            problem = load_varied(source, runs[0][1].changes, self._registry)
            packed, content = pack(problem), fingerprint(problem, edition())
        except Exception as error:
            for run, _ in runs:
                self._note(failure(run, error).run)
            return
        for run, variant in runs:
            needs = needs_of(problem, variant.search, self._registry)
            mark = fingerprint(content, variant.search, needs, self._disabled)
            if not self._force and (earlier := self._folder.recall(run, mark)):
                self._note(earlier)
            else:
                job = Job(run, variant.search, packed, self._packed_plugins, self._disabled, needs)
                self._submit(job, mark, pool)
            while not self._arrived.empty() or self._bytes_under_way > _MOST_BYTES_UNDER_WAY:
                self._collect()

    def _submit(self, job: Job, mark: str, pool: Executor) -> None:
        try:
            future = submit(pool, job)
        except Exception as error:  # The executor has broken down.
            self._note(failure(job.run, error).run)
            return
        self._under_way[future] = job, mark
        self._bytes_under_way += len(job.problem)
        future.add_done_callback(self._arrived.put)

    def _collect(self) -> None:
        """Wait for one answer, and keep it."""
        future = self._arrived.get()
        job, mark = self._under_way.pop(future)
        self._bytes_under_way -= len(job.problem)
        try:
            run = self._keep(answer_of(future, job.run), job, mark)
        except (Exception, SystemExit) as error:
            run = failure(job.run, error).run
        self._note(run)

    def _keep(self, answer: Answer, job: Job, mark: str) -> Run:
        run = answer.run
        if answer.plan is not None:
            path = self._folder.plan_file(run)
            save_or_beside(partial(save_plan, answer.plan, problem=pickle.loads(job.problem)), path)
            run = attrs.evolve(run, plan_file=path)
        if answer.finished:
            self._folder.remember(run, mark)
        return run

    def _note(self, run: Run) -> None:
        self._runs[run.name] = run
        self._done += 1
        if self._progress is not None:
            self._progress(run, self._done, len(self._runs))


def _runs(sources: list[Path | Problem], varied: list[Variant]) -> list[list[Run]]:
    """For each input, its runs."""
    names = iter(run_names((name, v.settings) for name in input_names(sources) for v in varied))
    labels = (source.name if isinstance(source, Problem) else str(source) for source in sources)
    return [[Run(name=next(names), input=i, settings=v.settings) for v in varied] for i in labels]


def _by_problem(runs: list[Run], varied: list[Variant]) -> Iterable[list[tuple[Run, Variant]]]:
    """Runs that differ only in their search share one reading of the input."""
    groups: dict[str, list[tuple[Run, Variant]]] = {}
    for run, variant in zip(runs, varied, strict=True):
        groups.setdefault(fingerprint(variant.changes), []).append((run, variant))
    return groups.values()
