"""What became of each table of a scenario."""

from collections.abc import Iterator
from contextlib import suppress

from dockopt.analysis.inspection.matrices import Square, square_of
from dockopt.analysis.inspection.oddities import oddities
from dockopt.analysis.inspection.sections import Line, Section
from dockopt.model.errors import InputError, listed, shown
from dockopt.output.numbers import counted
from dockopt.scenario.sheets.account import Account
from dockopt.scenario.sheets.grid import grids
from dockopt.scenario.sheets.reader import Reader
from dockopt.scenario.sheets.source import Source

_ALL = 60


def table_sections(reader: Reader) -> Iterator[Section]:
    """In the order of reading. A matrix has no account, and nor has a table with no header."""
    accounts = {account.name: account for account in reader.accounts}
    for name, source in reader.sources.items():
        place, lines = source.file, []
        account = accounts.get(name)
        if (account is None or source.matrix) and (square := _square(reader, name, source)):
            place, lines = square.grid.place, _square_lines(square, reader)
        if account is not None:
            place = account.header.grid.place
            lines += _account_lines(account, source, reader)
        if lines or not name.startswith("lookups."):
            title = f"{name}: {place if source.file else 'given in the scenario'}"
            yield Section(title, lines or [("", "no rows were read")])


def _square(reader: Reader, name: str, source: Source) -> Square | None:
    with suppress(InputError):
        return next(filter(None, map(square_of, grids(name, source, reader.folder))), None)
    return None


def _square_lines(square: Square, reader: Reader) -> list[Line]:
    tables = {account.name: account.ids for account in reader.accounts if account.ids}
    return [("Matrix", text) for text in square.described(tables)]


def _account_lines(account: Account, source: Source, reader: Reader) -> Iterator[Line]:
    is_sheet = source.file is not None and source.matrix is None
    if is_sheet:
        yield "Header", account.header.rows_named()
    yield from _columns(account, source, reader)
    yield from (("Rows", text) for text in _rows(account))
    if is_sheet:
        yield from (("Noticed", text) for text in oddities(account.header))


def _columns(account: Account, source: Source, reader: Reader) -> Iterator[Line]:
    header, ours = account.header, [column.name for column in account.columns]

    def origin(name: str) -> str:
        found = header.origin_of(name, account.dates.get(name, ()))
        return found + ", through lookups" * (name in source.lookups)

    own = [name for name in header.positions if name not in ours and not account.is_date(name)]
    used = [name for name in own if reader.uses(name, source)]
    ignored = [header.quoted(header.positions[name][0]) for name in own if name not in used]
    absent = [name for name in ours if name not in (*header.positions, *source.defaults)]
    yield "Columns", "; ".join(origin(name) for name in ours if name in header.positions)
    yield "Your own", "; ".join(map(origin, used))
    yield "Defaults", "; ".join(f"{k} = {shown(value)}" for k, value in source.defaults.items())
    yield "Ignored", listed(ignored, _ALL) + " (no setting names them)" * bool(ignored)
    yield "Not given", listed(absent, _ALL)


def _rows(account: Account) -> Iterator[str]:
    grid = account.header.grid
    faulty = set(range(account.header.row + 1, len(grid.rows))) - account.read
    yield f"{len(account.read):,} read"
    for why, rows in account.left_out.items():
        faulty -= set(rows)
        yield f"{len(set(rows)):,} left out {why}: {grid.rows_named(rows)}"
    if faulty:
        yield f"{counted(len(faulty), 'row')} not read, for errors: {grid.rows_named(faulty)}"
