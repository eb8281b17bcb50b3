"""What a planner has done on the board, and the steps by which to undo it.

It goes by ids and holds times as stamps, so it still means the same when the input has changed.
"""

from datetime import UTC
from typing import Any, Self

from attrs import evolve, field, frozen

from dockopt.model.problem import Problem

# By topic and then by id. In a patch, None removes the entry.
#   places     visit: [door, start, when its window opened at the time]
#   pins       visit: true
#   released   visit: true, if the input's own pin is lifted
#   delays     visit: a length of time
#   cancelled  visit: true
#   closures   door: a list of [closes, reopens]
#   times      "now": a time
Entries = dict[str, dict[str, Any]]

OF_THE_DAY = "released", "delays", "cancelled", "closures"
TOPICS = "places", "pins", *OF_THE_DAY, "times"

_MOST_STEPS = 200


@frozen
class Step:
    label: str
    patch: Entries


@frozen
class Work:
    """Each step that is `done` holds the patch that undoes it, and the other way round."""

    entries: Entries = field(factory=lambda: {topic: {} for topic in TOPICS})
    done: tuple[Step, ...] = ()
    undone: tuple[Step, ...] = ()

    def __getitem__(self, topic: str) -> dict[str, Any]:
        return self.entries[topic]

    def after(self, step: Step) -> Self:
        """A step that changes nothing is not worth undoing."""
        work, back = self._patched(step)
        done = (*self.done, back)[-_MOST_STEPS:]
        return evolve(work, done=done, undone=()) if any(back.patch.values()) else self

    def undo(self) -> Self:
        work, forth = self._patched(self.done[-1])
        return evolve(work, done=self.done[:-1], undone=(*self.undone, forth))

    def redo(self) -> Self:
        work, back = self._patched(self.undone[-1])
        return evolve(work, done=(*self.done, back), undone=self.undone[:-1])

    def _patched(self, step: Step) -> tuple[Self, Step]:
        entries, back = dict(self.entries), {}
        for topic, changes in step.patch.items():
            old = self[topic]
            entries[topic] = {key: v for key, v in (old | changes).items() if v is not None}
            back[topic] = {key: old.get(key) for key, v in changes.items() if v != old.get(key)}
        return evolve(self, entries=entries), Step(step.label, back)


class Stamps:
    """With a clock, a stamp counts seconds since 1970: a new first day moves a problem's time 0."""

    def __init__(self, problem: Problem) -> None:
        self._zero, self._unit = 0, 1
        if (clock := problem.clock) is not None:
            origin = clock.origin if clock.origin.tzinfo else clock.origin.replace(tzinfo=UTC)
            self._zero, self._unit = int(origin.timestamp()), clock.unit

    def of(self, time: int) -> int:
        return self._zero + time * self._unit

    def time(self, stamp: int) -> int:
        return (stamp - self._zero) // self._unit
