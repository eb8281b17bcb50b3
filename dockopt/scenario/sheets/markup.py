"""What the XML of an xlsx or ods file says, and the workbook reader does not.

A small file can unpack to gigabytes, so it is measured first.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

from attrs import define, field

from dockopt.model.errors import InputError

MAX_UNPACKED_BYTES = 256 * 2**20
MAX_CELLS = 20_000_000

Range = tuple[tuple[int, int], tuple[int, int]]
"""The first and the last cell, as row and column from 0."""

_STYLES = "xl/styles.xml"
_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Za-z]+)(\d+)["'][^<>]*(?<!/)>""")
_ERROR_CELL = re.compile(rb"""(<(?:\w+:)?c\s[^<>]*?\bt=)["']e["']""")
_UNCOMPUTED_CELL = re.compile(rb'<c (r="\w+")[^<>]*><f>([^<]*)</f>(?:<v ?/>|<v></v>)?</c>')
_HIDDEN_ROW = re.compile(rb"""<(?:\w+:)?row\s[^<>]*?\bhidden=["'](?:1|true)[^<>]*>""")
_ODS_SHEET = re.compile(rb"<table:table[\s>]")
_ODS_ROW = re.compile(rb"<table:table-row\b")
_ODS_CELL = re.compile(rb"<table:(?:covered-)?table-cell\b[^<>]*>")
_ODS_ERROR = re.compile(rb'<table:table-cell\b[^<>]*calcext:value-type="error"[^<>]*>')
_ODS_UNCOMPUTED = re.compile(rb'<table:table-cell\b[^<>]*table:formula="[^<>]*/>')
_ODS_VALUE = re.compile(rb'\s(?:office|calcext):[\w-]*value[\w-]*="[^"]*"')


@define
class Marks:
    """One sheet's merged ranges, and the numbers of its hidden and its struck-out rows."""

    merged: list[Range] = field(factory=list)
    hidden_rows: list[int] = field(factory=list)
    struck_rows: list[int] = field(factory=list)


def unpacked(content: bytes) -> tuple[bytes, list[Marks]]:
    """The same workbook, with #N/A and uncomputed formulas as text: they would read as blank."""
    copy, marks, by_part = io.BytesIO(), [], {}
    with zipfile.ZipFile(io.BytesIO(content)) as packed, zipfile.ZipFile(copy, "w") as plain:
        if sum(member.file_size for member in packed.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(
                f"it unpacks to more than the limit of {MAX_UNPACKED_BYTES >> 20} MB; "
                "save only the sheets that are needed"
            )
        struck = _struck_styles(_part(packed, _STYLES)) if _STYLES in packed.namelist() else set()
        for name in dict.fromkeys(packed.namelist()):
            part = _part(packed, name)
            if name == "content.xml":
                part = _ODS_UNCOMPUTED.sub(_ods_formula, _ODS_ERROR.sub(_ods_text, part))
                marks = [_ods_marks(sheet) for sheet in _ODS_SHEET.split(part)[1:]]
            elif name.endswith(".xml"):
                check_extent(*_extent(part))
                hidden = [_count(tag, rb"\sr") for tag in _HIDDEN_ROW.findall(part)]
                by_part[name] = Marks([], hidden, _struck_rows(part, struck))
                part = _ERROR_CELL.sub(rb'\1"str"', part)
                part = _UNCOMPUTED_CELL.sub(rb'<c \1 t="str"><v>=\2</v></c>', part)
            plain.writestr(name, part)
        if any(found != Marks() for found in by_part.values()):
            marks = [by_part.get(name, Marks()) for name in _sheet_parts(plain)]
    return copy.getvalue(), marks


def _part(book: zipfile.ZipFile, name: str) -> bytes:
    with book.open(name) as member:
        return member.read(book.getinfo(name).file_size)


def _struck_styles(xml: bytes) -> set[int]:
    if b"strike" not in xml:
        return set()
    styles = ElementTree.fromstring(xml)
    strikes = (font.find("{*}strike") for font in styles.iterfind("{*}fonts/{*}font"))
    fonts = {
        str(index)
        for index, strike in enumerate(strikes)
        if strike is not None and strike.get("val") not in ("0", "false")
    }
    formats = styles.iterfind("{*}cellXfs/{*}xf")
    return {index for index, form in enumerate(formats) if form.get("fontId") in fonts}


def _struck_rows(xml: bytes, styles: set[int]) -> list[int]:
    """Those with any cell that is struck through."""
    filled = _FILLED_CELL.finditer(xml) if styles else ()
    return [int(c[2]) for c in filled if b" s=" in c[0] and _count(c[0], b" s") in styles]


def _sheet_parts(book: zipfile.ZipFile) -> Iterator[str]:
    """The file of each sheet of an xlsx, in their order."""
    links = ElementTree.fromstring(book.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    for sheet in ElementTree.fromstring(book.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        link = next(value for key, value in sheet.items() if key.endswith("}id"))
        yield posixpath.join("/xl", targets[link]).lstrip("/")


def check_extent(rows: int, columns: int) -> None:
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


def _ods_text(tag: re.Match[bytes]) -> bytes:
    return _ODS_VALUE.sub(b"", tag[0]).replace(b"-cell", b'-cell office:value-type="string"', 1)


def _ods_formula(tag: re.Match[bytes]) -> bytes:
    text = b' office:value-type="string" office:string-value="=formula"/>'
    return tag[0] if b"value" in tag[0] else tag[0][:-2] + text


def _ods_marks(sheet: bytes) -> Marks:
    marks, row, rows, columns = Marks(), 0, 0, 0
    for line in _ODS_ROW.split(sheet)[1:]:
        tag, column = line.partition(b">")[0], 0
        top, row = row, row + _count(tag, b"-repeated")
        if re.search(rb'visibility="(?:collapse|filter)', tag):
            marks.hidden_rows.append(top + 1)
        for cell in _ODS_CELL.findall(line):
            if b"-spanned" in cell:
                height, width = _count(cell, b"rows-spanned"), _count(cell, b"columns-spanned")
                marks.merged.append(((top, column), (top + height - 1, column + width - 1)))
            column += _count(cell, b"-repeated")
            if b"value-type" in cell:
                rows, columns = row, max(columns, column)
    check_extent(rows, columns)
    return marks


def _count(tag: bytes, attribute: bytes) -> int:
    found = re.search(attribute + rb"""=["'](\d+)""", tag)
    return int(found[1]) if found else 1
