"""CSV and its relatives, in any encoding and with any usual separator."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from dockopt.model.errors import InputError, shown
from dockopt.output.notices import warn
from dockopt.scenario.sheets.source import Source

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = [*(f"cp{n}" for n in range(1250, 1258)), "gb18030", "big5", "cp932", "cp949", "cp874"]
_DELIMITERS = "\t;,|"
_END = "\uffff"  # A line of its own after the last, which only an open quote can swallow.


def decode(content: bytes, source: Source) -> str:
    marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    encoding = marked or source.encoding or _guess(content, str(source.file))
    try:
        text = content.decode(encoding)
    except LookupError:
        raise InputError(f'unknown encoding {shown(encoding)}; use one such as "cp1252"') from None
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"line {line}: this is not {encoding}; save the file as UTF-8, or set its encoding"
        ) from None
    if "\0" in (text := text.rstrip("\0\x1a")):
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"line {line}: this is not text (it holds a NUL); save it as CSV or xlsx")
    return text


def split(text: str) -> tuple[list[list[str]], str]:
    """The rows, and the separator between their cells."""
    if stated := re.match(r'"?sep=(.)"?[^\w\r\n]*(?=[\r\n])', text, re.IGNORECASE):
        text = text[stated.end() :]
    rows: list[list[str]] = []
    try:
        delimiter = stated[1] if stated else max(_DELIMITERS, key=lambda d: _rows_split(text, d))
        rows.extend(_reader(text.removesuffix("\n") + f"\n{_END}", delimiter))
    except (csv.Error, ValueError):
        rows.append([])
    if rows.pop() != [_END]:
        raise InputError(f"row {len(rows) + 1}: a quote opens and never closes; close or remove it")
    if '="' in text:  # ="007" keeps a spreadsheet from dropping the zeros.
        rows = [[re.sub(r'^="([^"]*)"$', r"\1", cell) for cell in row] for row in rows]
    return rows, delimiter


def _reader(text: str, delimiter: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)


def _rows_split(text: str, delimiter: str) -> int:
    rows = islice(_reader(text[:100_000], delimiter), 100)
    return sum(any(map(str.strip, row[1:])) for row in rows)


def _guess(content: bytes, place: str) -> str:
    start = content[:2000]
    if start.count(0) > len(start) / 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    text = content.decode("utf-8", "replace")
    broken = text.count("\ufffd") - content.count("\ufffd".encode())
    if broken <= (len(text) - len(text.encode("ascii", "ignore"))) / 4 or 0 in start:
        return "utf-8"
    encoding = _code_page(content)
    warn(f'{place}: not UTF-8, so read as {encoding}; set encoding = "..." if names look wrong')
    return encoding


def _code_page(content: bytes) -> str:
    """Western text has its accents one at a time; statistics tell the other scripts apart."""
    from charset_normalizer import from_bytes

    runs = re.findall(rb"[\x80-\xff]+", content[:1_000_000])
    western = sum(map(len, runs)) < 1.5 * len(runs)
    if western and "\ufffd" not in content.decode("cp1252", "replace"):
        return "cp1252"
    best = from_bytes(content, cp_isolation=_CODE_PAGES).best()
    return "latin-1" if best is None else best.encoding
