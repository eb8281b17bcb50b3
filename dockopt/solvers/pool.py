"""What all solvers on the engine share: one engine for each worker, and a first plan."""

import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from typing import TypeVar

import numpy as np

from dockopt.engine.blueprint import Blueprint
from dockopt.engine.construction import urgency_order
from dockopt.engine.debugging import inspect_step
from dockopt.engine.engine import Engine, Snapshot
from dockopt.engine.move import ChosenMove, move_counts
from dockopt.model.errors import InputError, blame
from dockopt.solvers.task import Outcome, StopReason, Task

Done = TypeVar("Done")

_SLICE_SECONDS = 0.01
_REPORT_SECONDS = 0.05
_GRACE_SECONDS = 0.3  # A first plan is worth a little of the half second that a limit may slip.


class EnginePool:
    """`weights` names the solver's own moves; None takes each registered move at its weight."""

    def __init__(self, task: Task, weights: Mapping[str, float] | None = None) -> None:
        self.task = task
        self.best: Snapshot | None = None
        self._aborted = False
        self.blueprint = Blueprint(task.objective, task.waiting)
        self.tables = self.blueprint.tables
        with task.paused():
            self.moves = _choose_moves(task, weights, self.blueprint.holding)
            _ = self.blueprint.addresses
        self.engines = [
            Engine(self.blueprint, self.moves, task.seed, worker) for worker in range(task.workers)
        ]
        for engine in self.engines:
            engine.inspect, engine.state.debug = inspect_step, task.debug
            engine.state.screen.is_on = not task.debug  # So that it sees every proposal.
        with task.paused():
            self.engines[0].prepare()
        self._order = urgency_order(self.tables)

    def must_stop(self) -> bool:
        """Whether time is up, Ctrl-C was pressed or another worker failed. Workers poll this."""
        budget = self.task.budget
        return self._aborted or budget.interrupted or budget.remaining <= 0

    def first_plan(self, engine: Engine) -> Snapshot:
        """Keep what still holds of the task's initial plan, and place the rest greedily."""
        if self.task.initial is None:
            return self.fresh_plan(engine)
        engine.salvage(self.task.initial)
        return self.complete(engine)

    def fresh_plan(self, engine: Engine) -> Snapshot:
        """A greedy plan, with ties broken at random."""
        engine.clear()
        return self.complete(engine)

    def keep(self, plan: Snapshot) -> bool:
        """Take a plan as the best if it is. Call this from one thread, in a fixed order."""
        better = self.best is None or plan.rank < self.best.rank
        if better:
            self.best = plan
            if not plan.missing:
                self.task.record(plan.cost)
        return better

    def run(
        self, jobs: Sequence[Callable[[], Done]], iterations: Callable[[], int] = lambda: 0
    ) -> list[Done]:
        """Run jobs side by side, while this thread reports progress and hears Ctrl-C."""
        with ThreadPoolExecutor(len(jobs), "dockopt") as threads:
            futures = [threads.submit(job) for job in jobs]
            try:
                while True:
                    done, running = wait(futures, _REPORT_SECONDS, FIRST_EXCEPTION)
                    for future in done:
                        future.result()
                    self._report(iterations())
                    if not running:
                        return [future.result() for future in futures]
            except BaseException:
                self._aborted = True
                raise

    def outcome(self, stop_reason: StopReason, iterations: int) -> Outcome:
        """The best plan kept, with the moves' counts left on the task."""
        counts = np.sum([engine.state.mix.counts for engine in self.engines], axis=0)
        for move, outcomes in zip(self.moves, counts, strict=True):
            self.task.move_counts[move.name] = move_counts(outcomes)
        schedule = None if self.best is None else self.best.schedule
        return Outcome(schedule, stop_reason, iterations=iterations)

    def complete(self, engine: Engine) -> Snapshot:
        """Place the visits without a door greedily."""
        waiting = self._order[~engine.schedule().assigned[self._order]]
        budget = self.task.budget
        for begin, end in Slices().over(len(waiting)):
            engine.place(waiting[begin:end])
            if self._aborted or budget.remaining < -_GRACE_SECONDS:
                break
        return engine.best()

    def _report(self, iterations: int) -> None:
        """Reads other threads' numbers as they change, which is good enough for a progress bar."""
        bests = [engine.state.best for engine in self.engines]
        self.task.report(min((b.cost for b in bests if not b.missing), default=None), iterations)


class Slices:
    """Cuts work into calls of about ten milliseconds, since nothing can interrupt a kernel."""

    def __init__(self) -> None:
        self._size = 1

    def over(self, total: int) -> Iterator[tuple[int, int]]:
        """Ranges that cover 0 to `total`, each sized by how long the caller took over the last."""
        begin = 0
        while begin < total:
            end, since = min(begin + self._size, total), time.perf_counter()
            yield begin, end
            fitting = (end - begin) * _SLICE_SECONDS / max(time.perf_counter() - since, 1e-9)
            if end - begin == self._size or fitting < end - begin:
                self._size = max(1, min(int(fitting), 4 * self._size))
            begin = end


def _choose_moves(task: Task, own: Mapping[str, float] | None, holding: bool) -> list[ChosenMove]:
    registry = task.offers
    if own is None:
        own = {
            offer.name: offer.value.weight
            for offer in registry.offers("move")
            if offer.value.weight
        }
    offers = [
        (registry.find("move", name), weight)
        for name, weight in sorted({**own, **task.move_weights}.items())
        if weight
    ]
    if not offers:
        raise InputError("no move is switched on; give one a weight, or enable the plugin 'moves'")
    chosen = []
    for offer, weight in offers:
        if offer.value.holds and not holding:
            continue
        move = ChosenMove(offer.name, str(offer), offer.value.propose, weight)
        with blame(move.author):
            applies = offer.value.applies(task.problem)
        if applies:
            move = move.prepared(registry.setup(offer), task.problem)
            chosen.append(move)
            move.address()
    return chosen
