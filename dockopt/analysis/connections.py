"""What travels between visits and can miss its way on, as the cost terms reveal it."""

from collections import defaultdict
from typing import NamedTuple

from dockopt.analysis.traffic import traffic
from dockopt.model.arrays import Floats, Integers
from dockopt.model.objective import Objective
from dockopt.model.schedule import Schedule
from dockopt.model.terms import TimedPair


class _Links(NamedTuple):
    name: str
    measure: str
    source: Integers
    target: Integers
    amount: Floats
    needs: Floats | float

    def missed(self, start: Integers, end: Integers) -> Floats:
        edges, (leaves, joins) = {"start": start, "end": end}, self.measure.split("_to_")
        spare = edges[joins][self.target] - edges[leaves][self.source]
        return self.amount * (spare < self.needs)


class Connections:
    """The timed pairs that cost more when time runs out.

    A problem with none has only its flows to go by. One is then missed if its target has left
    before its source comes; those that the plan itself has that way round imply no order.
    """

    def __init__(self, objective: Objective, schedule: Schedule) -> None:
        self._links = _timed(objective, schedule) or _flows(objective, schedule)

    def missed(self, start: Integers, end: Integers) -> dict[str, float]:
        """The amount that misses its connection, by the name of the cost."""
        found: dict[str, float] = defaultdict(float)
        for links in self._links:
            found[links.name] += float(links.missed(start, end).sum())
        return dict(found)


def _timed(objective: Objective, schedule: Schedule) -> list[_Links]:
    found = []
    for charge in objective.charges:
        term = charge.term
        if not isinstance(term, TimedPair) or term.measure == "overlap":
            continue
        if term.curve.points[0, 1] > term.curve.points[-1, 1]:
            source, target, amount = term.pairs.placed(schedule)
            doors = schedule.door[source], schedule.door[target]
            needs = 0.0 if term.lags is None else term.lags[doors]
            found.append(_Links(charge.name, term.measure, source, target, amount, needs))
    return found


def _flows(objective: Objective, schedule: Schedule) -> list[_Links]:
    end = schedule.ends(objective.problem)
    return [
        _Links(name, "start_to_end", one, other, amount * (end[other] >= schedule.start[one]), 0.0)
        for name, one, other, amount in traffic(objective, schedule)
    ]
