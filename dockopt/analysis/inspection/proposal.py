"""A scenario file for bare spreadsheets, with each guess marked."""

import json
import re
import tomllib
from collections.abc import Iterator, Sequence
from itertools import chain, product
from pathlib import Path

from dockopt.analysis.inspection.catalogue import Catalogue, catalogue_of
from dockopt.analysis.inspection.guessing import BareSheet, Guess, guess_table
from dockopt.analysis.inspection.mending import mend
from dockopt.analysis.inspection.oddities import oddities
from dockopt.analysis.inspection.references import is_of_pairs, link
from dockopt.analysis.inspection.sections import Section, laid_out
from dockopt.model.errors import InputError, capped, listed, shown
from dockopt.output.notices import held_warnings
from dockopt.output.numbers import counted, size_of
from dockopt.output.text import printable
from dockopt.registry.plugins import Registry
from dockopt.scenario.loading import Attempt, attempt_scenario
from dockopt.scenario.networks import LINKS
from dockopt.scenario.sheets import cells
from dockopt.scenario.sheets.body import is_total
from dockopt.scenario.sheets.grid import grids
from dockopt.scenario.sheets.source import Source

_WIDTH = 98


def propose(paths: Sequence[Path], registry: Registry) -> list[str]:
    """The lines of a valid TOML file: all that is not a setting is a comment."""
    sheets = [sheet for path in paths for sheet in _sheets(path)]
    if not sheets:
        raise InputError(f"{listed(map(str, paths))}: there is no table here; check the file")
    with held_warnings():
        catalogues = [catalogue_of(offer) for offer in registry.offers("domain")]
        if not catalogues:
            raise InputError("no domain is installed; `dockopt plugins` lists what is")
        cases = [(catalogue, _matched(sheets, catalogue)) for catalogue in catalogues]
    catalogue, guesses = max(cases, key=lambda case: sum(guess.score for guess in case[1]))
    others = [other.domain for other in catalogues if other is not catalogue]
    link(guesses, catalogue)
    while mend(guesses, catalogue, trial := _tried(catalogue, guesses, registry)):
        pass
    return [*_scenario(catalogue, others, sheets, guesses), "", *_comments(_verdict(trial))]


def _scenario(
    catalogue: Catalogue,
    others: Sequence[str],
    sheets: Sequence[BareSheet],
    guesses: Sequence[Guess],
) -> list[str]:
    lines = [
        "# Save this as scenario.toml in the current folder, and check each guess.",
        f"domain = {_toml(catalogue.domain)}" + f"  # guess; or {listed(others)}" * bool(others),
    ]
    ids = _ids(guesses, catalogue)
    for guess in guesses:
        lines += ["", *_table(guess), *_comments(_survey(guess, ids))]
    for sheet in sheets:
        if all(guess.sheet is not sheet for guess in guesses):
            lines += ["", *_comments(_survey(Guess("", sheet, sheet.plain_header), ids))]
    return [*lines, *_missing(catalogue, guesses)]


def _sheets(path: Path) -> Iterator[BareSheet]:
    for grid in grids("", Source(file=path.as_posix()), Path()):
        if grid.rows and not grid.hidden:
            name = grid.place.removeprefix(path.as_posix()).removeprefix(", sheet ")
            yield BareSheet(path, name or None, grid)


def _matched(sheets: Sequence[BareSheet], catalogue: Catalogue) -> list[Guess]:
    """The likeliest pairs of a sheet and a table first; a needed table wins a tie."""
    chosen = _by_name_alone(sheets, catalogue)
    sheets = [sheet for sheet in sheets if all(sheet is not guess.sheet for guess in chosen)]
    plain = [sheet for sheet in sheets if sheet.square is None]
    every = [
        guess_table(sheet, table, columns, [other for other in plain if other is not sheet])
        for sheet, (table, columns) in product(plain, catalogue.tables.items())
    ]
    for guess in sorted(every, key=lambda guess: -guess.score - (guess.table in catalogue.needed)):
        free = all(
            guess.sheet is not other.sheet and guess.table != other.table for other in chosen
        )
        if guess.score > 0 and free:
            chosen.append(guess)
    for sheet in sorted(sheets, key=lambda s: not any(map(s.is_called, catalogue.names))):
        if sheet.square is not None and (matrix := _as_matrix(sheet, catalogue, chosen)):
            chosen.append(matrix)
    return sorted(chosen, key=lambda guess: catalogue.names.index(guess.table))


def _by_name_alone(sheets: Sequence[BareSheet], catalogue: Catalogue) -> list[Guess]:
    """The columns of a table such as `uses` depend on the others, so only its name tells."""
    names = set(catalogue.names).difference(catalogue.tables, catalogue.matrices)
    called = {(s.name or s.path.stem).casefold(): s for s in sheets if s.square is None}
    return [Guess(name, s, s.plain_header, 1) for name, s in called.items() if name in names]


def _ids(guesses: Sequence[Guess], catalogue: Catalogue) -> dict[str, list[str]]:
    """By table, the names in its column of ids."""
    return {
        guess.table: [
            name
            for name in map(cells.text, guess.column(column.name))
            if name and not is_total(name)
        ]
        for guess in guesses
        for column in catalogue.tables.get(guess.table, ())
        if column.kind == "id" and column.name not in guess.lacking and not guess.matrix
    }


def _as_matrix(sheet: BareSheet, catalogue: Catalogue, chosen: Sequence[Guess]) -> Guess | None:
    """A full matrix holds distances, and a sparse one the rows of a table of pairs."""
    assert sheet.square is not None
    ids, taken = _ids(chosen, catalogue), {guess.table for guess in chosen}
    matched = [t for t in ids if 2 * len(sheet.square.labelled(ids[t])) > len(sheet.square.top)]

    def rank(table: str) -> tuple[bool, ...]:
        """A table whose rows begin with a door is for a matrix of doors, and for no other."""
        first = catalogue.tables[table][0].name if table in catalogue.tables else ""
        owners = [other for other in ids if catalogue.tables[other][0].name == first]
        return sheet.is_called(table), owners == matched, table in catalogue.needed

    pairs = [
        name for name, own in catalogue.tables.items() if own is not LINKS and is_of_pairs(own)
    ]
    sparse = sheet.square.is_sparse or any(map(sheet.is_called, pairs))
    free = [name for name in (pairs if sparse else catalogue.matrices) if name not in taken]
    if not free:
        return None
    table = max(free, key=rank)
    amounts = (c.name for c in catalogue.tables.get(table, ()) if c.kind == "number")
    return Guess(
        table, sheet, sheet.plain_header, 1, matrix=next(amounts, "value") if sparse else None
    )


def _table(guess: Guess) -> Iterator[str]:
    if guess.refusal is None:
        yield from _settings(guess)
    else:
        yield from (f"# {line}" for line in _settings(guess))
        yield from _comments(Section("Left out, until this is mended", [("Error", guess.refusal)]))


def _settings(guess: Guess) -> Iterator[str]:
    sheet, header = guess.sheet, guess.header
    yield f"[tables.{guess.table}]" + "  # guess" * (not sheet.is_called(guess.table))
    yield f"file = {_toml(sheet.path.as_posix())}"
    if sheet.name is not None:
        yield f"sheet = {_toml(sheet.name)}"
    if guess.matrix is not None:
        yield f"matrix = {_toml(guess.matrix)}  # guess: a row for each cell that is not 0"
    if guess.skipped:
        yield f'bad_rows = "skip"  # guess: it leaves out {counted(guess.skipped, "bad row")}'
    if sheet.square is not None:
        return
    if header.top > header.row:
        yield "header_row = 0  # guess: there is no header"
    for name, positions in guess.guessed.items():
        theirs = [header.name_of(at) for at in positions]
        setting = f"columns.{name} = {_toml(theirs if theirs[1:] else theirs[0])}"
        if name in guess.withdrawn:
            yield f"# {setting}  # guess, but its values make errors"
        else:
            yield f"{setting}  # guess: {guess.why[name]}"
    for name, lookup in guess.lookups.items():
        pairs = ", ".join(f"{_toml(theirs)} = {_toml(ours)}" for theirs, ours in lookup.items())
        yield "# " * (name in guess.withdrawn) + f"lookups.{name} = {{ {pairs} }}  # guess"
    for name in guess.lacking:
        yield f'# columns.{name} = "..."  # needed, but not found'


def _survey(guess: Guess, ids: dict[str, list[str]]) -> Section:
    sheet, header = guess.sheet, guess.header
    title = f"{sheet.grid.place}: {'as found' if guess.table else 'it fits no table'}"
    if sheet.square is not None:
        return Section(title, [("Matrix", text) for text in sheet.square.described(ids)])
    used = {at for positions in (header.positions | guess.guessed).values() for at in positions}
    known = (header.origin_of(name) for name in header.positions if name not in guess.guessed)
    others = [shown(title) for at, title in enumerate(header.titles) if title and at not in used]
    lines = [
        ("Header", header.rows_named()),
        ("Rows", f"{len(header.grid.rows) - header.row - 1:,}"),
        ("Known", "; ".join(known)),
        ("Others", listed(others, 60)),
        *(("Noticed", text) for text in oddities(header)),
    ]
    return Section(title, lines)


def _missing(catalogue: Catalogue, guesses: Sequence[Guess]) -> Iterator[str]:
    for table in catalogue.lacking(guess.table for guess in guesses):
        needed = listed(column.name for column in catalogue.tables[table] if column.required)
        yield from ("", f"# [tables.{table}]  # needed, but not found")
        yield f'# file = "{table}.csv"  # with the columns {needed}'


def _tried(catalogue: Catalogue, guesses: Sequence[Guess], registry: Registry) -> Attempt:
    lines = [f"domain = {_toml(catalogue.domain)}", *chain(*map(_table, guesses))]
    return attempt_scenario(tomllib.loads("\n".join(lines)), Path("scenario.toml"), registry)


def _verdict(trial: Attempt) -> Section:
    """With the first error of each kind."""
    notes = [("Warning", warning) for warning in capped(trial.warnings, 8, "warnings")]
    if not isinstance(trial.result, InputError):
        return Section(f"As it stands, this loads: {size_of(trial.result)}", notes)
    kinds: dict[str, str] = {}
    for message in trial.result.messages:
        kinds.setdefault(re.sub(r"\d+|'[^']*'", "", message), message)
    errors = [("Error", error) for error in capped(kinds.values(), 8, "kinds of error")]
    return Section("As it stands, this does not load yet", [*errors, *notes])


def _comments(section: Section) -> list[str]:
    return [f"# {line}" for line in laid_out([section], _WIDTH)]


def _toml(value: object) -> str:
    """JSON's texts, numbers and lists are TOML's too."""
    written = json.dumps(value, ensure_ascii=False)
    return written if printable(written) == written else json.dumps(value)
