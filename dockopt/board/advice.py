"""What a move would do, before it is made."""

from contextlib import suppress

from dockopt.analysis.trials import Alternative, Trials
from dockopt.board.edits import Edit
from dockopt.board.situation import Situation
from dockopt.model.errors import InputError
from dockopt.model.evaluation import evaluate_plan
from dockopt.output.numbers import signed
from dockopt.report.scene import Data


def offers(at: Situation, number: int) -> list[Data]:
    """For each door, what `explain` finds if nobody else moves."""
    objective, stay = at.objective, at.view.stays[number]
    if at.now is not None and stay.start >= at.now:
        with suppress(InputError):  # What has started may be at odds with the rules.
            objective = at.as_of_now(at.day)
    trials = Trials(objective, at.schedule, [number], alone=True)
    return [_offer(at, trials.at(door)) for door in range(len(at.day.doors))]


def outcome(at: Situation, edit: Edit) -> Data:
    """What `check` would say after an edit: the change in cost, and the rules newly broken."""
    after, before = at.with_work(at.work.after(edit.step(at))), at.view.evaluation
    found, known = evaluate_plan(after.objective, after.plan), set(before.violations)
    faults = [at.view.brief(fault.message) for fault in found.violations if fault not in known]
    return {"cost": signed(found.cost - before.cost), "faults": faults}


def _offer(at: Situation, option: Alternative) -> Data:
    if option.cost is None:
        return {"faults": [at.view.brief(fault.message) for fault in option.blocked_by]}
    return {"cost": signed(option.cost), "amount": option.cost, "start": option.start, "faults": []}
