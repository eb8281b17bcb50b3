"""Which visits fit which doors, by comparing a column of each table."""

import re
from collections.abc import Iterable, Iterator, Sequence
from difflib import get_close_matches
from functools import lru_cache
from itertools import chain, compress
from typing import Any, Literal

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from dockopt.model import values
from dockopt.model.errors import InputError, capped, listed, shown, within
from dockopt.model.values import FrozenDict
from dockopt.output.notices import warn
from dockopt.output.numbers import amount, counted
from dockopt.registry.options import check_keys, structure
from dockopt.scenario.names import column_named, flag, items, loose
from dockopt.scenario.sheets.cells import text
from dockopt.scenario.sheets.table import Table

Test = Literal["accepts", "any", "needs", "at_most"]
Words = frozenset[str]

_PLAIN_FLAGS = frozenset(["yes", "no", "true", "false"])
_EVERYTHING = frozenset(["all", "any"])
_ENOUGH_TO_TELL = 3  # Visits for each kind of door. Fewer may leave a kind idle by chance.
_JOINED = re.compile(r"[/+&\s]+")
_ANSWERS = {True: "yes", False: "no"}


@frozen(eq=False)
class Match:
    """One of a scenario's `[[rules]]`. `fits` is visits by doors, in the order of the rows.

    Without a `cost` the rule is hard; with one, that is the price of each visit that breaks it.
    """

    visit_column: str
    door_column: str
    fits: NDArray[np.bool_]
    cost: float | None = None


@frozen
class _Rule:
    visit: str
    door: str
    test: Test = "accepts"
    cost: float | None = None


def fits(wants: Sequence[Any], offers: Sequence[Any], test: Test = "accepts") -> NDArray[np.bool_]:
    """Visits by doors, from a cell of each. docs/scenarios.md describes the tests."""
    if test == "at_most":
        sizes, limits = (np.array(side, np.float64) for side in (wants, offers))
        return ~(sizes[:, None] > limits)
    wanted, offered = _words(wants, offers)
    rows = {want: [_passes(want, offer, test) for offer in offered] for want in set(wanted)}
    return np.array([rows[want] for want in wanted], np.bool_).reshape(len(wants), len(offers))


def permitted(
    ids: Sequence[str], limits: Iterable[tuple[str, NDArray[np.bool_]]]
) -> dict[str, Any]:
    """A Visit's arguments `doors` and `why_not`, from reasons and the doors that each leaves."""
    masks = tuple((reason, np.asarray(mask, np.bool_).tobytes()) for reason, mask in limits)
    return dict(_permitted(tuple(ids), masks))


@lru_cache(1024)
def _permitted(ids: tuple[str, ...], limits: tuple[tuple[str, bytes], ...]) -> dict[str, Any]:
    """Most visits are like many others, and then share one list of doors."""
    left, why_not = np.ones(len(ids), np.bool_), dict[str, tuple[str, ...]]()
    for reason, mask in limits:
        fitting = np.frombuffer(mask, np.bool_)
        if (barred := left & ~fitting).any():
            why_not[reason] = (*why_not.get(reason, ()), *compress(ids, barred.tolist()))
            left &= fitting
    if not why_not:
        return {}
    why_not[max(why_not, key=lambda reason: len(why_not[reason]))] = ()
    return {"doors": tuple(compress(ids, left.tolist())), "why_not": FrozenDict(why_not)}


def misspellings(wants: Sequence[Any], offers: Sequence[Any]) -> Iterator[tuple[int, str, str]]:
    """A door's index, a value of it that no visit has, and a visit's value that is nearly it."""
    wanted = {loose(item): item for cell in wants for item in items(cell)}
    for index, cell in enumerate(offers):
        for item in items(cell):
            # Store 101 is no misspelling of Store 102.
            alike = [word for word in wanted if _digits(word) == _digits(loose(item))]
            near = get_close_matches(loose(item), alike, n=1, cutoff=0.8)
            if near and not _one_denies(loose(item), near[0]):
                yield index, item, wanted[near[0]]


def read_rule(entry: Any, visits: Table, doors: Table, nouns: tuple[str, str]) -> Match:
    check_keys(entry, [*nouns, "test", "cost"], nouns)
    ours = dict(zip(nouns, ("visit", "door"), strict=True))
    rule = structure(_Rule, {ours.get(key, key): value for key, value in entry.items()})
    visit_column, door_column = _column(visits, rule.visit), _column(doors, rule.door)
    wants, offers = _cells(visits, visit_column, rule.test), _cells(doors, door_column, rule.test)
    found = fits(wants, offers, rule.test)
    if found.size and not (visits.faulty or doors.faulty):
        for doubt in _doubts(wants, offers, found, nouns):
            warn(f"the rule on {visit_column} and {door_column}: {doubt}")
    return Match(visit_column, door_column, found, rule.cost)


def what_it_forbids(rule: Match, visits: Table, doors: Table, nouns: tuple[str, str]) -> str:
    """For each value among the visits, the doors that it may not use."""
    ids = [text(next(iter(row.values.values()))) for row in doors]
    rows = {text(row[rule.visit_column]): at for at, row in enumerate(visits)}
    barred = {value: list(compress(ids, ~rule.fits[at])) for value, at in rows.items()}
    verb = "may not use" if rule.cost is None else f"pays {amount(rule.cost)} at"
    parts = [
        f"{_quoted([value])} {verb} {counted(len(names), nouns[1])} ({listed(names, 3)})"
        for value, names in barred.items()
        if names
    ]
    said = "; ".join(capped(parts, 6, "values")) or "it forbids nothing"
    return f"{rule.visit_column} against {rule.door_column}: {said}"


def _doubts(
    wants: Sequence[Any], offers: Sequence[Any], found: NDArray[np.bool_], nouns: tuple[str, str]
) -> Iterator[str]:
    visit, door = nouns
    if found.all():
        yield f"every {visit} fits every {door}, so it has no effect"
    homeless = [text(want) for want, row in zip(wants, found, strict=True) if not row.any()]
    if homeless:
        yield f"no {door} takes {_quoted(homeless)}; they have {_quoted(map(text, offers))}"
    idle = [text(offer) for offer, column in zip(offers, found.T, strict=True) if not column.any()]
    if idle and found.any() and len(wants) >= _ENOUGH_TO_TELL * len(set(map(text, offers))):
        yield f"no {visit} fits the {door}s with {_quoted(idle)}"
    for ours, theirs in dict.fromkeys(pair[1:] for pair in misspellings(wants, offers)):
        yield f"no {visit} has {shown(ours)}; did you mean {shown(theirs)}?"


def _quoted(cells: Iterable[str]) -> str:
    return listed((shown(cell) if cell else "a blank" for cell in dict.fromkeys(cells)), 6)


def _column(table: Table, name: str) -> str:
    known = [*table.columns, *(table.rows[0].values if table.rows else ())]
    with within(table.place):
        return column_named(name, known)


def _cells(table: Table, column: str, test: Test) -> list[Any]:
    found = [row[column] for row in table]
    for index, (row, cell) in enumerate(zip(table, found, strict=True)):
        if test == "at_most" and cell is not None and not values.is_number(cell):
            row.report("a rule needs a number here; correct it", column)
            found[index] = None
        elif test != "at_most" and values.is_number(cell) and column in row.attributes:
            # As a number, the list "1,2" has become 1.2, and "101,102" perhaps 101102.
            first, comma, _ = row.written(column).partition(",")
            found[index] = row.written(column) if comma and text(cell).startswith(first) else cell
    return found


def _words(wants: Sequence[Any], offers: Sequence[Any]) -> tuple[list[Words], list[Words]]:
    """Each cell's values, in a spelling that both columns share."""
    cells = [items(cell) for cell in chain(wants, offers)]
    known = {item: loose(item) for item in set(chain(*cells))}
    every = set(known.values())
    if are_flags(every):
        meanings = {item: [item if item == "*" else _ANSWERS[flag(item)]] for item in known}
    else:
        meanings = {item: _parts(item, every) or [word] for item, word in known.items()}
    found = [frozenset(word for item in cell for word in meanings[item]) for cell in cells]
    wanted, offered = found[: len(wants)], found[len(wants) :]
    wildcards = _EVERYTHING.difference(*wanted)
    return wanted, [offer | {"*"} if offer & wildcards else offer for offer in offered]


def are_flags(words: set[str]) -> bool:
    """X and Y may be two piers, and N and F two sizes."""
    try:
        for word in words - {"*"}:
            flag(word)
    except InputError:
        return False
    return bool(words & _PLAIN_FLAGS) or words <= {"y", "n", "*"} or words <= {"0", "1", "*"}


def _parts(item: str, known: set[str]) -> list[str]:
    """A value such as D/I is a list if D and I also stand alone."""
    parts = [loose(part) for part in _JOINED.split(item)]
    return parts if known.issuperset(parts) else []


def _digits(word: str) -> list[str]:
    return re.findall(r"\d+", word)


def _one_denies(word: str, other: str) -> bool:
    """Also true of two equal words."""
    return re.sub("^(non|not|no|un)", "", word) == re.sub("^(non|not|no|un)", "", other)


def _passes(want: Words, offer: Words, test: Test) -> bool:
    if "*" in offer:
        return True
    if test == "needs":
        return want - {"no", "false"} <= offer
    if test == "any":
        return not want or not offer or not want.isdisjoint(offer)
    return not offer or (bool(want) and want <= offer)
