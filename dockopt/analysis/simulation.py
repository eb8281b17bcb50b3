"""How a plan bears up when visits run late."""

from collections.abc import Iterable, Iterator, Mapping

import numpy as np
from attrs import frozen

from dockopt.analysis import lateness
from dockopt.analysis.connections import Connections
from dockopt.analysis.replay import Day, Replay
from dockopt.model import values
from dockopt.model.errors import InputError
from dockopt.model.limits import MAX_TIME
from dockopt.model.objective import Objective
from dockopt.model.plan import Plan
from dockopt.model.problem import Problem
from dockopt.model.schedule import Schedule
from dockopt.output.numbers import counted, length_of_time, rounded
from dockopt.output.text import columns, printable
from dockopt.registry.costing import build_objective
from dockopt.registry.plugins import Registry

_MOST_RUNS = 100_000
_DEFAULT_DELAY = 20  # Minutes, or units of time where there is no clock.
_BAD_DAY = 95  # The percentile.


@frozen(repr=False)
class Simulation:
    """`conflicts`, `waiting` and each entry of `missed` hold one figure for each run.

    A conflict is a visit that is ready but must wait for its door. `waiting` adds the waits for
    precedences. `missed` is the amount that misses its connection, by the name of the cost.
    `exposed` gives each visit's share of the runs with a conflict, worst first, if it has any.
    """

    problem: Problem
    conflicts: tuple[int, ...]
    waiting: tuple[int, ...]
    missed: Mapping[str, tuple[float, ...]]
    missed_as_planned: Mapping[str, float]
    exposed: Mapping[str, float]

    @property
    def mean_conflicts(self) -> float:
        return float(np.mean(self.conflicts))

    def __repr__(self) -> str:
        runs = counted(len(self.conflicts), "run")
        return f"<Simulation: {runs}, {self.mean_conflicts:g} conflicts>"

    def __str__(self) -> str:
        lines = columns(list(self._rows()))
        if not self.missed:
            lines.append("Missed connections: the problem has no connections")
        for name, amount in self.missed_as_planned.items():
            if amount:
                lines.append(f"Missed with no delay at all ({name}): {rounded(amount)}")
        if self.exposed:
            several = len(self.conflicts) > 1
            worst = [
                f"{visit} ({share:.0%})" if several else visit
                for visit, share in list(self.exposed.items())[: 8 if several else None]
            ]
            lines.append(f"{'Most often in' if several else 'In'} conflict: {', '.join(worst)}")
        return "\n".join(map(printable, lines))

    def _rows(self) -> Iterator[list[str]]:
        problem, several = self.problem, len(self.conflicts) > 1

        def figures(runs: tuple[float, ...]) -> list[float]:
            bad = np.percentile(runs, _BAD_DAY, method="higher")
            return [round(float(np.mean(runs)), 1), float(bad), max(runs)] if several else [runs[0]]

        if several:
            yield [counted(len(self.conflicts), "run"), "mean", "1 in 20", "worst"]
        yield [
            f"{problem.door_noun.capitalize()} conflicts",
            *map(rounded, figures(self.conflicts)),
        ]
        yield ["Waiting", *(length_of_time(problem, time) for time in figures(self.waiting))]
        for name, runs in self.missed.items():
            yield [f"Missed connections ({name})", *map(rounded, figures(runs))]


def simulate(
    problem: Problem,
    plan: Plan,
    *,
    runs: int = 200,
    seed: int = 0,
    late_share: float = 0.3,
    mean_delay: float | None = None,
    actual: str | None = None,
    actual_end: str | None = None,
    plugins: Iterable[object] = (),
    disabled_plugins: Iterable[str] = (),
) -> Simulation:
    """Replay a plan `runs` times, with `late_share` of the visits late by `mean_delay` on average.

    `actual` and `actual_end` name attributes that hold real times; with either, that one day is
    replayed instead. `mean_delay` is in the problem's units, and is 20 minutes by default.
    """
    if not values.instance(problem, "problem", Problem).timed:
        raise InputError("a standing plan has no clock, so nothing in it can be late; plan a day")
    schedule = Schedule.from_assignments(problem, values.instance(plan, "plan", Plan).assignments)
    if mean_delay is None:
        mean_delay = _DEFAULT_DELAY * (60 / problem.clock.unit if problem.clock else 1)
    days: Iterable[lateness.Lateness] = lateness.drawn(
        problem,
        values.whole(runs, "runs", 1, _MOST_RUNS),
        values.whole(seed, "seed", 0, 2**64 - 1),
        values.number(late_share, "late_share", 0, 1),
        values.number(mean_delay, "mean_delay", 0, MAX_TIME / 1000),
    )
    if (actual, actual_end) != (None, None):
        days = [lateness.recorded(problem, actual, actual_end)]
    objective = build_objective(problem, Registry(plugins, disabled_plugins))
    return _tally(
        problem, schedule, _play(objective, schedule, days), Connections(objective, schedule)
    )


def _play(objective: Objective, plan: Schedule, days: Iterable[lateness.Lateness]) -> Iterator[Day]:
    """Nobody starts before the plan says, so a planned wait absorbs a delay."""
    replay = Replay(objective, plan)
    earliest = np.array([visit.earliest_start for visit in objective.problem.visits], np.int64)
    for delay, ends in days:
        wanted = np.maximum(plan.start, earliest + delay)
        yield replay.play(wanted, {v: max(1, end - int(wanted[v])) for v, end in ends.items()})


def _tally(
    problem: Problem, schedule: Schedule, days: Iterable[Day], connections: Connections
) -> Simulation:
    as_planned = connections.missed(schedule.start, schedule.ends(problem))
    conflicts, waiting, missed, hits = [], [], [], np.zeros(len(problem.visits))
    for day in days:
        hits += day.for_door > 0
        conflicts.append(int(np.count_nonzero(day.for_door)))
        waiting.append(int(day.waited.sum()))
        missed.append(connections.missed(day.start, day.end))
    worst_first = np.argsort(-hits, kind="stable")[: np.count_nonzero(hits)]
    return Simulation(
        problem,
        tuple(conflicts),
        tuple(waiting),
        {name: tuple(run[name] for run in missed) for name in as_planned},
        as_planned,
        {problem.visits[visit].id: float(hits[visit] / len(conflicts)) for visit in worst_first},
    )
