"""The columns by which a table of pairs names the rows of another, if those are not its ids."""

from collections.abc import Iterator, Sequence

from dockopt.analysis.inspection.catalogue import Catalogue
from dockopt.analysis.inspection.guessing import Guess
from dockopt.scenario.names import folded
from dockopt.scenario.sheets.column import Column


def link(guesses: Sequence[Guess], catalogue: Catalogue) -> None:
    """Such a column is taken for another name of the row: `arrival_flight`, among `flights`."""
    for pairs in guesses:
        for names in _references(pairs, catalogue.tables.get(pairs.table, ())):
            for guess in guesses:
                columns = catalogue.tables.get(guess.table)
                if columns and guess is not pairs and guess.sheet.square is None:
                    _take_other_name(guess, columns, names, pairs.table)


def is_of_pairs(columns: Sequence[Column]) -> bool:
    return sum(column.required and column.kind in ("text", "list") for column in columns[:2]) == 2


def _references(pairs: Guess, columns: Sequence[Column]) -> Iterator[set[str]]:
    if not is_of_pairs(columns) or pairs.lacking:
        return
    if square := pairs.sheet.square:
        found = [square.side, square.top]
    else:
        found = [pairs.column(column.name) for column in columns[:2]]
    yield from (set(map(folded, cells)) - {""} for cells in found)


def _take_other_name(guess: Guess, columns: Sequence[Column], names: set[str], by: str) -> None:
    known, noun = guess.header.positions | guess.guessed, guess.table.removesuffix("s")
    naming = [c.name for c in columns if c.kind == "text" and c.name.split("_")[-1] == noun]
    if not (free := [name for name in naming if name not in known]):
        return
    taken = {at for positions in known.values() for at in positions}
    shared = {
        at: len(names.intersection(map(folded, guess.cells_at(at))))
        for at in range(len(guess.header.titles))
    }
    best = max(shared, key=lambda at: (shared[at], at in taken))
    if best not in taken and 2 * shared[best] > len(names):
        guess.guessed[free[0]] = (best,)
        guess.why[free[0]] = f"{by} has its values"
