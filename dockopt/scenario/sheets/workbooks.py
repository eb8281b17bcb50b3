"""xlsx, xls and ods. A small file can unpack to gigabytes, so it is measured first."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from dockopt.model.errors import InputError, unknown
from dockopt.scenario.names import heading

MAX_UNPACKED_BYTES = 256 * 2**20
MAX_CELLS = 20_000_000

_ZIP, _XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Za-z]+)(\d+)["'][^<>]*(?<!/)>""")
_ERROR_CELL = re.compile(rb"""(<(?:\w+:)?c\s[^<>]*?\bt=)["']e["']""")
_UNCOMPUTED_CELL = re.compile(rb'<c (r="\w+")[^<>]*><f>([^<]*)</f>(?:<v ?/>|<v></v>)?</c>')
_ODS_ROW = re.compile(rb"<table:table-row\b")
_ODS_CELL = re.compile(rb"<table:(?:covered-)?table-cell\b[^<>]*>")


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _XLS))


def sheets(content: bytes, wanted: str | None, table: str) -> Iterator[tuple[str, list[Any]]]:
    """The sheet that is wanted, or the one named like the table, or else all."""
    from python_calamine import CalamineWorkbook

    with _unpacking():
        safe = _checked(content) if content.startswith(_ZIP) else content
        book = CalamineWorkbook.from_filelike(io.BytesIO(safe))
    names = book.sheet_names
    named = [name for name in names if heading(name) == heading(wanted or table)]
    if wanted is not None and not named:
        raise unknown("sheet", wanted, names)
    for name in named[:1] or names:
        with _unpacking():
            rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        yield name, rows


@contextmanager
def _unpacking() -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # A panic in the Rust reader is not an Exception.
        raise InputError(
            f"it cannot be read as a workbook ({error}); save it again, without a password"
        ) from None


def _checked(content: bytes) -> bytes:
    """The same workbook, with #N/A and uncomputed formulas as text: they would read as blank."""
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as packed, zipfile.ZipFile(copy, "w") as unpacked:
        if sum(member.file_size for member in packed.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(
                f"it unpacks to more than the limit of {MAX_UNPACKED_BYTES >> 20} MB; "
                "save only the sheets that are needed"
            )
        for name in dict.fromkeys(packed.namelist()):
            with packed.open(name) as member:
                part = member.read(packed.getinfo(name).file_size)
            if name.endswith(".xml"):
                _check_extent(*(_ods_extent(part) if name == "content.xml" else _extent(part)))
                part = _ERROR_CELL.sub(rb'\1"str"', part)
                part = _UNCOMPUTED_CELL.sub(rb'<c \1 t="str"><v>=\2</v></c>', part)
            unpacked.writestr(name, part)
    return copy.getvalue()


def _check_extent(rows: int, columns: int) -> None:
    if rows * columns > MAX_CELLS:
        raise InputError(
            f"a sheet spans {rows:,} rows and {columns:,} columns, more than the limit of "
            f"{MAX_CELLS:,} cells; delete the stray cells far from the table"
        )


def _extent(xml: bytes) -> tuple[int, int]:
    rows, letters = 0, set()
    for cell in _FILLED_CELL.finditer(xml):
        rows = max(rows, int(cell[2]))
        letters.add(cell[1].upper())
    columns = (sum((c - 64) * 26**i for i, c in enumerate(name[::-1])) for name in letters)
    return rows, max(columns, default=0)


def _ods_extent(xml: bytes) -> tuple[int, int]:
    """The most rows and columns up to a filled cell in any sheet, counting repeats."""
    rows = columns = 0
    for sheet in xml.split(b"</table:table>"):
        row = 0
        for line in _ODS_ROW.split(sheet)[1:]:
            row, column = row + _repeats(line.partition(b">")[0]), 0
            for cell in _ODS_CELL.findall(line):
                column += _repeats(cell)
                if b"value-type" in cell:
                    rows, columns = max(rows, row), max(columns, column)
    return rows, columns


def _repeats(tag: bytes) -> int:
    found = re.search(rb"""-repeated=["'](\d+)""", tag)
    return int(found[1]) if found else 1
