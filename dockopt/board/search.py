"""A search around the pins, in a thread of its own. What it finds is only a proposal."""

import threading
import time

from attrs import evolve, field, frozen, validators

from dockopt.board.situation import Situation
from dockopt.model.draft import Draft
from dockopt.model.errors import InputError, described
from dockopt.model.objective import Objective
from dockopt.model.plan import Plan
from dockopt.model.schedule import Schedule
from dockopt.output.notices import held_warnings, log
from dockopt.planning.holds import held_by_hand
from dockopt.planning.result import Result
from dockopt.planning.solving import solve
from dockopt.solvers.task import Progress


@frozen
class Solve:
    """With no `seconds`, the input's own limit holds."""

    seconds: float | None = field(default=None, validator=validators.optional(validators.gt(0)))
    change_cost: float = field(default=0, validator=validators.ge(0))


class Search:
    """Once it is no longer `running`, it has a `result` or else `errors`."""

    def __init__(self, at: Situation, settings: Solve, disabled: list[str]) -> None:
        self.settings, self._disabled = settings, disabled
        self.progress: Progress | None = None
        self.result: Result | None = None
        self.errors: tuple[str, ...] = ()
        self.running, self.began = True, time.time_ns()
        self._stop = threading.Event()
        pins = at.work["pins"]
        visits = [at.pinned(visit) if visit.id in pins else visit for visit in at.day.visits]
        with held_warnings() as self.warnings:
            objective = at.as_of_now(evolve(at.day, visits=visits))
        threading.Thread(target=self._run, args=(objective, at.schedule), daemon=True).start()

    @property
    def plan(self) -> Plan | None:
        return None if self.result is None else self.result.plan or self.result.partial_plan

    def stop(self) -> None:
        self._stop.set()

    def _run(self, objective: Objective, schedule: Schedule) -> None:
        try:
            with held_warnings() as warnings:
                initial = _without_holds(objective, schedule) if schedule.assigned.any() else None
                self.result = solve(
                    objective.problem,
                    time_limit=self.settings.seconds,
                    initial=initial,
                    change_cost=self.settings.change_cost if initial else 0,
                    disabled_plugins=self._disabled,
                    progress=lambda progress: setattr(self, "progress", progress),
                    stop=self._stop,
                )
        except InputError as error:
            self.errors = error.messages
        except Exception as error:
            log.exception("the search failed")
            self.errors = (f"the search failed with {described(error)}",)
        finally:
            self.warnings += warnings
            self.running = False


def _without_holds(objective: Objective, schedule: Schedule) -> Plan:
    """Re-planning keeps a wait that has no reason, but on the board only a pin holds a visit."""
    problem = objective.problem
    while True:
        plan = Plan(schedule.assignments(problem))
        if not (held := held_by_hand(objective, plan, schedule)):
            return plan
        draft = Draft(problem, schedule, rules=objective.rules)
        for row in sorted(held, key=lambda row: row.start or 0):
            visit = problem.visit_index(row.visit)
            door, start = draft.door[visit], draft.start[visit]
            draft.remove(visit)
            sooner = draft.first_start(visit, door, until=start)
            draft.place(visit, door, start if sooner is None else sooner)
        if draft.start == schedule.start.tolist():
            return plan
        schedule = draft.schedule()
