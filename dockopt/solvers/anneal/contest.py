"""One contest: short runs from scratch, then longer ones that reheat the best of them.

Runs from scratch settle the large choices that a single long run makes only once and by luck, such
as which pier serves the peak. Reheating keeps those choices and improves the rest.
"""

import math
from itertools import cycle

import numpy as np

from dockopt.engine.engine import Snapshot
from dockopt.solvers.anneal.scale import Scale
from dockopt.solvers.anneal.team import Team
from dockopt.solvers.anneal.worker import Cooling

_OPENING_SHARE = 0.3  # Of the effort, for runs from scratch.
_MOST_OPENING_ROUNDS = 10
_SHORTEST_RUN = 2000  # Proposals. In a shorter run, the workers' meeting would take longest.
_PARENT_SHARE = 0.35  # Of those runs, for the first reheats. The last all start from the best.
_LINGERING = 1.7  # A reheat is decided near its first temperature.
_LENGTHENING = 1.6  # Early reheats only sort the parents, so they are the shortest.

# Temperatures, each as the share of the gain from cooling that is melted away there.
_FRESH, _HOTTEST = 0.4, 0.3
# Reheats begin by melting this many standard deviations of the opening runs, within limits.
_DEVIATIONS, _LEAST_MELT, _MOST_MELT = 12, 0.045, 0.11
# Runs that call for less melting than this have no large choice to make.
_AGREEMENT = 0.05
_QUORUM = 6  # Fewer runs agree by chance too often.
_SETTLED_LENGTH = 3.5  # Reheats are then this much longer, and fewer.
# Runs that call for more than this differ in kind, and the opening goes on in a few slow runs.
_DISCORD = 0.2
_SLOW_ROUNDS, _SLOW_EXTENT, _SLOW_FRESH, _SLOW_LINGERING = 3, 1.3, 0.6, 3
_EMPHASES = 1, 1, 0, 1, 2, 1


class Contest:
    def __init__(self, team: Team, scale: Scale, random: np.random.Generator) -> None:
        self.team, self.scale, self.random = team, scale, random
        self.reheat = self.coolest = 0.0
        visits = team.pool.tables.visits
        # Overruns pay where windows are wide, so that a door's limit is more its load than a clash.
        self.roomy = np.median((visits.latest_start - visits.earliest_start) / visits.duration) >= 1

    def run(self, known: list[Snapshot], effort: float, opens: bool = True) -> Snapshot:
        """The best plan of the contest, which takes in the `known` plans, or only refines those."""
        end = self.team.effort + effort
        # More effort buys both longer reheats and more of them.
        length = min(effort, self.team.pool.tables.visits.count * math.sqrt(5 * effort))
        field = self._open(_OPENING_SHARE * effort, length / 14) if opens else []
        melt = self._melt(field) if opens else _LEAST_MELT
        self.reheat = max(self.scale.melting(melt), self.scale.fluid)
        self.coolest = self.scale.melting(0.6 * melt)
        most_parents, begin = max(2, _PARENT_SHARE * len(field)), self.team.effort
        lengths = max(end - begin, 0) / max(length, _SHORTEST_RUN)
        rounds = (
            max(1, round(lengths / _SETTLED_LENGTH)) if melt < _AGREEMENT else round(lengths) + 3
        )
        field = fittest(field + known, self.team.negligible)
        for number in range(rounds):
            if self.team.must_stop():
                break
            parents = field[: round(most_parents ** (1 - number / rounds))]
            until = begin + (end - begin) * ((number + 1) / rounds) ** _LENGTHENING
            field = fittest(field + self._reheat(parents, number, until), self.team.negligible)
        return field[0]

    def _open(self, effort: float, length: float) -> list[Snapshot]:
        rounds = int(np.clip(round(effort / max(length, _SHORTEST_RUN)), 1, _MOST_OPENING_ROUNDS))
        hot, begin = self.scale.melting(_FRESH), self.team.effort
        field: list[Snapshot] = []
        for number in range(rounds):
            runs = [self._opening(hot, number + worker) for worker in range(self.team.size)]
            ends = self.team.cool(runs, self.scale, begin + effort * (number + 1) / rounds)
            field += [end.best for end in ends]
            if (len(field) >= _QUORUM and self._melt(field) < _AGREEMENT) or self.team.must_stop():
                break
            if self._spread(field) > _DISCORD and self.team.pool.tables.flows.channels:
                return field + self._open_slowly(begin + _SLOW_EXTENT * effort)
        return field

    def _open_slowly(self, until: float) -> list[Snapshot]:
        """Where short runs end far apart, flows have gathered visits wherever they first met.

        Lingering where they gather lets them find a better place. Weighing flows more favours a
        compact one, whose gain only shows when all else is settled.
        """
        begin, emphases = self.team.effort, cycle(_EMPHASES)
        field: list[Snapshot] = []
        for number in range(_SLOW_ROUNDS):
            runs = [self._slow_opening(next(emphases)) for _ in self.team.workers]
            ends = self.team.cool(
                runs, self.scale, begin + (until - begin) * (number + 1) / _SLOW_ROUNDS
            )
            field += [end.best for end in ends]
        return field

    def _slow_opening(self, emphasis: float) -> Cooling:
        run = self._opening((1 + emphasis) * self.scale.melting(_SLOW_FRESH), 1)
        return run._replace(lingering=_SLOW_LINGERING, emphasis=emphasis)

    def _opening(self, hot: float, turn: int) -> Cooling:
        """Where no greedy plan is valid, a strict run melts the best plan in place of one."""
        relaxed = self._relaxed(turn)
        start = self.team.best.schedule if self.team.crowded and not relaxed else None
        return Cooling(start, hot, min(hot, 2 * self.scale.cold), relaxed)

    def _melt(self, field: list[Snapshot]) -> float:
        """The more that runs from scratch differ, the more a reheat must undo to get anywhere."""
        spread = self._spread(field)
        return _MOST_MELT if math.isnan(spread) else float(np.clip(spread, _LEAST_MELT, _MOST_MELT))

    def _spread(self, field: list[Snapshot]) -> float:
        """The melting that these runs call for; NaN if they do not say."""
        if len(field) < 4 or any(plan.missing for plan in field) or not self.scale.gain:
            return math.nan
        return _DEVIATIONS * float(np.std([plan.cost for plan in field], ddof=1)) / self.scale.gain

    def _reheat(self, parents: list[Snapshot], number: int, until: float) -> list[Snapshot]:
        size = self.team.size
        chosen = [parents[(number * size + worker) % len(parents)] for worker in range(size)]
        runs = []
        for worker, parent in enumerate(chosen):
            hot = self.reheat * math.exp(self.random.uniform(-0.3, 0.3))
            cold = min(hot, self.scale.cold)
            runs.append(
                Cooling(parent.schedule, hot, cold, self._relaxed(number + worker), _LINGERING)
            )
        ends = self.team.cool(runs, self.scale, until)
        # A run that falls back to its parent was too cold to leave it; a worse one was too hot.
        for parent, end in zip(chosen, ends, strict=True):
            if not end.best.rank < parent.rank:
                came_back = end.last_cost - parent.cost <= self.scale.cold
                self.reheat *= math.exp((0.3 if came_back else -0.1) / size)
        self.reheat = min(max(self.reheat, self.coolest), self.scale.melting(_HOTTEST))
        return [end.best for end in ends]

    def _relaxed(self, turn: int) -> bool:
        """Every other run may overrun windows, where they are wide or room is scarce."""
        return turn % 2 == 0 and bool(self.roomy or self.team.crowded)


def same_cost(one: Snapshot, other: Snapshot, negligible: float) -> bool:
    return one.missing == other.missing and math.isclose(
        one.cost, other.cost, rel_tol=1e-13, abs_tol=negligible
    )


def fittest(field: list[Snapshot], negligible: float) -> list[Snapshot]:
    """Best first. Plans of equal cost are taken for copies of each other."""
    kept: list[Snapshot] = []
    for plan in sorted(field, key=lambda plan: plan.rank):
        if not kept or not same_cost(kept[-1], plan, negligible):
            kept.append(plan)
    return kept
