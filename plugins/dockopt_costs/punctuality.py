"""Starting on time: neither early nor late."""

from collections.abc import Iterator

from attrs import frozen

from dockopt import InputError, Problem
from dockopt.plugin import Curve, StartCurve, Term
from dockopt_costs.options import option


@frozen
class Punctuality:
    """The time by which a visit starts before or after its target."""

    targets: list[tuple[str, float, float, float]] = option(
        "[visit, best start, cost per unit early, cost per unit late] for each"
    )

    def terms(self, problem: Problem) -> Iterator[Term]:
        curves: list[Curve | None] = [None] * len(problem.visits)
        for number, (name, target, early, late) in enumerate(self.targets):
            try:
                index = problem.visit_index(name)
            except InputError as error:
                raise error.at(f"targets[{number}]") from None
            visit = problem.visits[index]
            before, after = max(target - visit.earliest_start, 1), max(visit.latest_end - target, 1)
            points = [(-before, early * before), (0, 0), (after, late * after)]
            curves[index] = Curve([(target + offset, cost) for offset, cost in points])
        yield StartCurve(curves)
