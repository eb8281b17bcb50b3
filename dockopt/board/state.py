"""What the page is told: the whole board, or only whether it has changed."""

from collections.abc import Iterator

from dockopt.analysis.changes import typical_cost, whereabouts
from dockopt.board.desk import Desk
from dockopt.board.search import Search
from dockopt.board.situation import Situation
from dockopt.model.errors import capped
from dockopt.model.times import clock_span, clock_time
from dockopt.output.numbers import amount, distance_from_best, rounded, signed
from dockopt.output.summary import told_costs
from dockopt.report import page
from dockopt.report.scene import Data, scene
from dockopt.report.view import View

_MOST_LISTED = 200


def pulse(desk: Desk) -> Data:
    """A page whose `tag` is another must ask for the whole state."""
    search = desk.search
    phase = "editing" if search is None else "searching" if search.running else "deciding"
    return {
        "revision": desk.revision,
        "phase": phase,
        "tag": f"{desk.revision}-{phase}-{search.began if search else 0}",
        "changedFiles": desk.changed_files(),
        "progress": _progress(search) if search and search.running else None,
    }


def state(desk: Desk) -> Data:
    beat, at, search = pulse(desk), desk.situation, desk.search
    view = shown_view(desk) if beat["phase"] == "deciding" else at.view
    faults = [fault for fault in view.evaluation.violations if fault.rule != "unassigned"]
    return beat | {
        "scene": scene(view),
        "subtitle": page.subtitle(view),
        "headline": "No plan yet" if view.is_blank else page.headline(view),
        "blank": view.is_blank,
        "valid": view.evaluation.valid,
        "cost": amount(view.evaluation.cost),
        "amount": view.evaluation.cost,
        "costs": [
            (n, rounded(c)) for n, c in told_costs(at.day, view.evaluation.breakdown).items()
        ],
        "figures": [*((t.label, t.value) for t in page.tiles(view)), *page.notes(view)][1:],
        "faults": [(view.brief(str(f)), f.visits[-1:]) for f in faults[:_MOST_LISTED]],
        "faultCount": len(faults),
        "edits": list(_edits(at)),
        "now": "" if at.now is None else clock_time(at.day, at.now),
        "undo": at.work.done[-1].label if at.work.done else None,
        "redo": at.work.undone[-1].label if at.work.undone else None,
        "changeCost": typical_cost(at.day, at.view.evaluation.breakdown),
        "notices": desk.notices,
        "files": {
            "input": str(desk.source if at.day is at.given else desk.store.day),
            "plan": str(desk.store.plan),
        },
        "proposal": _proposal(at, search, view) if search and beat["phase"] == "deciding" else None,
    }


def shown_view(desk: Desk) -> View:
    """That of the search's proposal, while there is one."""
    at, plan = desk.situation, None if desk.search is None else desk.search.plan
    if plan is None:
        return at.view
    return at.viewed(plan, None if at.view.is_blank else at.plan)


def _progress(search: Search) -> Data:
    if (now := search.progress) is None:
        return {"fraction": None, "text": "Preparing; the first search on a machine compiles"}
    changes = ", with the cost of its changes" if search.settings.change_cost else ""
    best = "no valid plan yet" if now.cost is None else f"best {rounded(now.cost)}{changes}"
    bound = "" if now.bound is None else f"; none is below {rounded(now.bound)}"
    return {"fraction": now.fraction, "text": f"{now.seconds:.0f} s, {best}{bound}"}


def _proposal(at: Situation, search: Search, view: View) -> Data:
    result, day = search.result, at.day
    changes = [*view.changes.moved, *view.changes.retimed] if view.changes else []
    return {
        "hasPlan": search.plan is not None,
        "status": result and result.status,
        "cost": signed(view.evaluation.cost - at.view.evaluation.cost) if view.changes else None,
        "wasValid": at.view.evaluation.valid,
        "bound": _bound(at, search),
        "reasons": capped(
            [*search.errors, *search.warnings, *(result.reasons if result else ())], 20
        ),
        "moved": len(view.changes.moved) if view.changes else None,
        "retimed": len(view.changes.retimed) if view.changes else None,
        "changes": [
            (c.visit, whereabouts(day, c.before), whereabouts(day, c.after)) for c in changes
        ],
    }


def _bound(at: Situation, search: Search) -> str:
    result = search.result
    if result is None or result.plan is None:
        return ""
    last = search.progress
    if result.change_cost and last is not None and last.bound is not None and result.history:
        cost, bound = rounded(result.history[-1][1]), rounded(last.bound)
        return f"With its changes it costs {cost}, and no plan costs less than {bound}."
    if result.bound is None:
        return "No bound is known for these costs."
    which = "plan around the pins" if at.work["pins"] or at.now is not None else "plan"
    if result.status == "optimal":
        return f"Proven: no {which} costs less."
    return f"No {which} costs less than {rounded(result.bound)}: {distance_from_best(result.gap)}."


def _edits(at: Situation) -> Iterator[Data]:
    """How the day differs from the input, each with the action that takes it back."""
    day, work = at.day, at.work
    for visit in day.visits:
        name, own = visit.part_of or visit.id, {"visit": visit.id}
        if visit.continues is None and (lateness := at.view.lateness(visit)):
            yield {"text": f"{name} is {lateness}", "back": {"action": "delay", "by": 0, **own}}
        if visit.continues is None and visit.id in work["cancelled"]:
            yield {"text": f"{name} is cancelled", "back": {"action": "cancel", "on": False, **own}}
        if visit.id in work["released"]:
            yield {"text": f"{visit.id} has lost the input's pin", "back": None}
    for door in day.doors:
        if spans := work["closures"].get(door.id):
            when = " and ".join(clock_span(day, *map(at.stamps.time, span)) for span in spans)
            text = f"{door.id} is closed {when if day.timed else ''}".strip()
            yield {"text": text, "back": {"action": "reopen", "door": door.id}}
