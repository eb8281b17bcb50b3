"""Something that visits share and that can run out, such as crews or a taxi lane."""

from collections.abc import Sequence
from typing import Literal, get_args

from attrs import field, frozen

from dockopt.model import values
from dockopt.model.errors import InputError, shown, unknown, within

During = Literal["stay", "start", "end"]


@frozen
class Use:
    """A visit takes `amount` during its stay, or for a span at its start or at its end.

    `offsets` move the span's two ends: ("end", (-10, 5)) is from 10 before the visit ends until 5
    after. With `doors`, it takes the amount only at those.
    """

    visit: str
    amount: float = 1
    during: During = field(default="stay", kw_only=True)
    offsets: tuple[int, int] = field(default=(0, 0), kw_only=True)
    doors: Sequence[str] | None = field(default=None, kw_only=True)

    def __attrs_post_init__(self) -> None:
        with within(f"use by {shown(self.visit)}"):
            values.settle(self, "visit", values.label)
            values.settle(self, "amount", values.number, 0)
            if self.during not in get_args(During):
                raise unknown("during", self.during, get_args(During))
            values.settle(self, "offsets", values.pair_of_times)
            values.settle_optional(self, "doors", values.labels)
            if self.during != "stay" and self.offsets[0] >= self.offsets[1]:
                raise InputError(
                    f"its span at the {self.during} is empty; give offsets such as [0, 10]"
                )

    def span(self, length: int) -> tuple[int, int]:
        """From when until when, counted from the start of a visit of this length."""
        return (
            self.offsets[0] + length * (self.during == "end"),
            self.offsets[1] + length * (self.during != "start"),
        )


@frozen
class Resource:
    """At no time do the `uses` exceed the capacity. Each of `capacity_changes` holds from its time.

    With `doors`, only the visits at those count.
    """

    id: str
    capacity: float
    uses: Sequence[Use] = ()
    capacity_changes: Sequence[tuple[int, float]] = field(default=(), kw_only=True)
    doors: Sequence[str] | None = field(default=None, kw_only=True)

    def __attrs_post_init__(self) -> None:
        with within(str(self)):
            values.settle(self, "id", values.label)
            values.settle(self, "capacity", values.number, 0)
            values.settle(self, "uses", values.instances, Use)
            values.settle(self, "capacity_changes", values.steps)
            values.settle_optional(self, "doors", values.labels)
            most = max([self.capacity, *(amount for _, amount in self.capacity_changes)])
            for index, use in enumerate(self.uses):
                if use.amount > most:
                    raise InputError(
                        f"uses[{index}]: {shown(use.visit)} takes {use.amount:g}, but there are "
                        f"never more than {most:g}; lower the amount or raise the capacity"
                    )

    def __str__(self) -> str:
        return f"resource {shown(self.id)}"

    def counts(self, use: Use, door: str) -> bool:
        """Whether the use takes anything if its visit is at this door."""
        return all(doors is None or door in doors for doors in (self.doors, use.doors))
