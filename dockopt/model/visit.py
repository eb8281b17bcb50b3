"""A flight or truck that needs a door."""

from collections.abc import Mapping, Sequence
from typing import Any

from attrs import field, frozen

from dockopt.model import values
from dockopt.model.errors import InputError, shown, within


def _reasons(value: Any, name: str) -> values.FrozenDict:
    entries = values.mapping(value, name).items()
    return values.FrozenDict({why: values.labels(doors, f"{name}.{why}") for why, doors in entries})


@frozen
class Visit:
    """Needs one door for `duration`, between `earliest_start` and `latest_end`.

    Each unit of time after `earliest_start` costs `delay_cost`. With an `unassigned_cost` it may
    stay without a door. `doors` lists the doors that it may use; None allows all. `why_not` maps
    a reason to the other doors that it rules out; one with no doors stands for all the rest.

    `pinned_door` and `pinned_start` fix that part of the plan, and a visit with either must get a
    door. `continues` names an earlier part of the same stay: where this visit comes straight after
    that one at a door, no buffer lies between them. `part_of` is the name by which users know the
    stay as a whole. `attributes` are free values for plugins to read.

    `durations` replaces `duration` at the doors that it names, and `kind` is for changeovers.
    """

    id: str
    earliest_start: int
    latest_end: int
    duration: int
    delay_cost: float = field(default=0, kw_only=True)
    unassigned_cost: float | None = field(default=None, kw_only=True)
    doors: Sequence[str] | None = field(default=None, kw_only=True)
    why_not: Mapping[str, Sequence[str]] = field(factory=dict, hash=False, kw_only=True)
    pinned_door: str | None = field(default=None, kw_only=True)
    pinned_start: int | None = field(default=None, kw_only=True)
    continues: str | None = field(default=None, kw_only=True)
    part_of: str | None = field(default=None, kw_only=True)
    durations: Mapping[str, int] = field(factory=dict, hash=False, kw_only=True)
    kind: str | None = field(default=None, kw_only=True)
    attributes: Mapping[str, Any] = field(factory=dict, hash=False, kw_only=True)

    def __attrs_post_init__(self) -> None:
        with within(f"visit {shown(self.id)}"):
            values.settle(self, "id", values.label)
            values.settle(self, "earliest_start", values.whole)
            values.settle(self, "latest_end", values.whole)
            values.settle(self, "duration", values.whole, 1)
            values.settle(self, "durations", _durations)
            values.settle_optional(self, "kind", values.label)
            values.settle(self, "delay_cost", values.number, 0)
            values.settle_optional(self, "unassigned_cost", values.number, 0)
            values.settle_optional(self, "doors", values.labels)
            values.settle(self, "why_not", _reasons)
            values.settle_optional(self, "pinned_door", values.label)
            values.settle_optional(self, "pinned_start", values.whole)
            values.settle_optional(self, "continues", values.label)
            values.settle_optional(self, "part_of", values.label)
            values.settle(self, "attributes", values.free_values)
            self._check_window()
            self._check_pins()

    @property
    def latest_start(self) -> int:
        """At the door where it is done soonest."""
        return self.latest_end - self.shortest_duration

    @property
    def shortest_duration(self) -> int:
        return min(self.duration, *self.durations.values()) if self.durations else self.duration

    @property
    def required(self) -> bool:
        """Whether every valid plan gives this visit a door."""
        pinned = self.pinned_door is not None or self.pinned_start is not None
        return pinned or self.unassigned_cost is None

    def reason_against(self, door: str) -> str | None:
        """Why a door is not among its `doors`, if that is known."""
        named = (reason for reason, doors in self.why_not.items() if door in doors)
        return next(named, next((r for r, doors in self.why_not.items() if not doors), None))

    def _check_window(self) -> None:
        if self.latest_start < self.earliest_start:
            raise InputError(
                f"its window from {self.earliest_start} to {self.latest_end} is shorter than its "
                f"duration of {self.shortest_duration}; raise latest_end to "
                f"{self.earliest_start + self.shortest_duration} or shorten the duration"
            )

    def _check_pins(self) -> None:
        start, door = self.pinned_start, self.pinned_door
        if start is not None and not self.earliest_start <= start <= self.latest_start:
            raise InputError(
                f"pinned_start {start} is outside its window; pin it from {self.earliest_start} "
                f"to {self.latest_start}, or widen the window"
            )
        if door is not None and self.doors is not None and door not in self.doors:
            raise InputError(
                f"pinned_door {shown(door)} is not among its doors; add it there or change the pin"
            )


def _durations(value: Any, name: str) -> values.FrozenDict:
    entries = values.mapping(value, name).items()
    return values.FrozenDict(
        {door: values.whole(time, f"{name}.{door}", 1) for door, time in entries}
    )
