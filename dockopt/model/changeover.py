"""The least gap between two neighbours at a door, by their kinds and by the door."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from attrs import frozen

from dockopt.model import values
from dockopt.model.arrays import Integers
from dockopt.model.errors import InputError, shown, within

_MOST_CELLS = 50_000_000


@frozen
class Changeover:
    """A visit of the kind `behind` starts at least `gap` after one of the kind `ahead` has ended.

    It replaces the buffer. None stands for every kind, and for every door. Where several apply,
    one that names doors wins, then the one that names more kinds, and then the longest.
    """

    ahead: str | None
    behind: str | None
    gap: int
    doors: Sequence[str] | None = None

    def __attrs_post_init__(self) -> None:
        values.settle_optional(self, "ahead", values.label)
        values.settle_optional(self, "behind", values.label)
        values.settle(self, "gap", values.whole, 0)
        values.settle_optional(self, "doors", values.labels)

    @property
    def _rank(self) -> tuple[bool, int, int]:
        return (
            self.doors is not None,
            (self.ahead is not None) + (self.behind is not None),
            self.gap,
        )


def changeovers(value: Any, name: str) -> tuple[Changeover, ...]:
    """Each may also be a row of its values, as in a problem file."""
    found, gaps = [], dict[object, int]()
    for index, row in enumerate(values.items(value, name)):
        with within(f"{name}[{index}]"):
            if not isinstance(row, Changeover):
                if not isinstance(row, list | tuple) or len(row) not in (3, 4):
                    raise InputError(
                        f"write it as [kind ahead, kind behind, gap], not {shown(row)}"
                    )
                row = Changeover(*row)
            if (other := gaps.setdefault((row.ahead, row.behind, row.doors), row.gap)) != row.gap:
                raise InputError(f"an earlier one gives {other} for the same kinds; keep one")
        found.append(row)
    return tuple(found)


class Gaps(NamedTuple):
    """`least[group[door], kind[ahead], kind[behind]]`, with doors and visits by index."""

    least: Integers
    group: Integers
    kind: Integers


def gaps_of(
    rules: Sequence[Changeover], buffer: int, kinds: Sequence[str | None], doors: Sequence[str]
) -> Gaps:
    """Kinds that no changeover names are all kind 0."""
    named = {kind for rule in rules for kind in (rule.ahead, rule.behind)}
    number = {name: n for n, name in enumerate(sorted(k for k in named & {*kinds} if k), 1)}
    lists = [set(names) for names in {rule.doors for rule in rules} if names is not None]
    groups: dict[tuple[bool, ...], int] = {}
    group = {
        door: groups.setdefault(tuple(door in names for names in lists), len(groups))
        for door in doors
    }
    if len(groups) * (len(number) + 1) ** 2 > _MOST_CELLS:
        raise InputError(
            f"the changeovers tell {len(number):,} kinds apart, which is too many; merge some"
        )
    least = np.full((max(len(groups), 1), len(number) + 1, len(number) + 1), buffer)
    where: dict[str | None, Any] = dict([(None, slice(None)), *number.items()])
    for rule in sorted(rules, key=lambda rule: rule._rank):
        if rule.ahead in where and rule.behind in where:
            at: Any = (
                slice(None) if rule.doors is None else sorted({group[door] for door in rule.doors})
            )
            least[at, where[rule.ahead], where[rule.behind]] = rule.gap
    kind = [number.get(name or "", 0) for name in kinds]
    return Gaps(least, np.array([*group.values()], np.int64), np.array(kind, np.int64))
