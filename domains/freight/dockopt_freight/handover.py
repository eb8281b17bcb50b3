"""When pallets can leave one truck, and by when they must have reached the next."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal

import numpy as np
from attrs import field, frozen

Transfer = Literal["staged", "live", "direct"]


@frozen(eq=False)
class Handover:
    """docs/freight.md describes each kind of `transfer`.

    A truck that is not worked in one direction for its whole stay is in `unloaded` and `loading`:
    by door, the minutes from its start until it is empty, and until its loading begins.
    """

    transfer: Transfer = "staged"
    unloaded: Mapping[str, Sequence[int]] = field(factory=dict)
    loading: Mapping[str, Sequence[int]] = field(factory=dict)

    def is_plain(self, source: str, target: str) -> bool:
        """Whether the time that counts runs from one truck's end to the other's start."""
        idle = source in self.unloaded or target in self.loading
        return self.transfer == "staged" and not idle

    def measure(
        self, source: str
    ) -> Literal["end_to_start", "start_to_start", "start_to_end", "overlap"]:
        if self.transfer == "staged":
            return "start_to_start" if source in self.unloaded else "end_to_start"
        return "start_to_end" if self.transfer == "live" else "overlap"

    def shifts(self, source: str, target: str, doors: int) -> tuple[Any, Any]:
        """By the source's door and by the target's: what is added to the time that they need."""
        none = np.zeros(doors, np.int64)
        if self.transfer != "staged":
            return none, none
        return none + self.unloaded.get(source, 0), none - self.loading.get(target, 0)

    def needed(self, minutes: Any) -> Any:
        """Trucks that only touch in time are not docked together."""
        return np.maximum(minutes, 1) if self.transfer == "direct" else minutes

    def time_between(self, source: str, one: Sequence[Any], other: Sequence[Any]) -> Any:
        """As `measure` says, for two stays that are each a start and an end."""
        if (measure := self.measure(source)) == "overlap":
            return np.minimum(one[1], other[1]) - np.maximum(one[0], other[0])
        return other[int(measure.endswith("end"))] - one[int(measure.startswith("end"))]
