"""The two rules that tie one door's times to another's."""

from collections.abc import Sequence

from attrs import field, frozen

from dockopt.model import values
from dockopt.model.errors import InputError, shown, within


@frozen
class Blocking:
    """One of `visits` at `door` and one of `other_visits` at `other_door` may not overlap.

    None stands for every visit. The later one starts at least `buffer` after the earlier ends.
    """

    door: str
    other_door: str
    visits: Sequence[str] | None = field(default=None, kw_only=True)
    other_visits: Sequence[str] | None = field(default=None, kw_only=True)
    buffer: int = field(default=0, kw_only=True)

    def __attrs_post_init__(self) -> None:
        with within(str(self)):
            values.settle(self, "door", values.label)
            values.settle(self, "other_door", values.label)
            values.settle_optional(self, "visits", values.labels)
            values.settle_optional(self, "other_visits", values.labels)
            values.settle(self, "buffer", values.whole, 0)
            if self.door == self.other_door:
                raise InputError("a door cannot block itself; name two different doors")

    def __str__(self) -> str:
        return f"blocking of {shown(self.door)} and {shown(self.other_door)}"


@frozen
class Precedence:
    """`after` starts at least `lag` after `before` ends, if both have a door.

    `travel` names one of the problem's `travel_times`; the time from the door of `before` to the
    door of `after` is then added to the lag.
    """

    before: str
    after: str
    lag: int = field(default=0, kw_only=True)
    travel: str | None = field(default=None, kw_only=True)

    def __attrs_post_init__(self) -> None:
        with within(str(self)):
            values.settle(self, "before", values.label)
            values.settle(self, "after", values.label)
            values.settle(self, "lag", values.whole, 0)
            values.settle_optional(self, "travel", values.label)

    def __str__(self) -> str:
        return f"precedence of {shown(self.before)} before {shown(self.after)}"
