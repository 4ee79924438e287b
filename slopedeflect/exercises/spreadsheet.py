"""Tables as spreadsheets and learning platforms save them, and CSV that they open without running anything."""

import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from ..errors import ModelError
from ..reading.files import read_bytes, read_text
from .workbook import read_workbook

_END = "\ue000"  # as a last line, it ends up within a cell if a quotation mark is left open
_LIVE = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


class Row(NamedTuple):
    """The cells of one row, with its line in the file."""

    line: int
    cells: list[str]

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


class Spreadsheet(NamedTuple):
    """The rows of a file, and the mark that parted their cells."""

    rows: list[Row]  # without the blank ones
    delimiter: str  # none in a workbook
    notes: list[str]


def tidy(text: str) -> str:
    """On one line, with no control characters, and with each accent in one spelling."""
    marks = {"Cc": " ", "Cs": "", "Co": "\ufffd", "Cn": "\ufffd"}
    kept = "".join(marks.get(unicodedata.category(c), c) for c in text if c not in "\ufeff\u200b\u200e\u200f")
    return " ".join(unicodedata.normalize("NFC", kept).split())


def read_spreadsheet(path: Path) -> Spreadsheet:
    """By its first bytes, and not by its name: what Blackboard calls .xls is text."""
    data, delimiter, notes = read_bytes(path), "", list[str]()
    if data.startswith(b"PK\x03\x04"):
        rows, notes = read_workbook(path, data)
    elif data.startswith((b"\xd0\xcf\x11\xe0", b"<?xml", b"<html", b"<!DOCTYPE")):
        raise ModelError(f"{path} is an old or locked workbook, or a web page. Save it as .xlsx or as CSV.")
    else:
        delimiter, own = _cut_into_cells(path, re.sub(r"\r\n?", "\n", read_text(path)).rstrip("\x1a"))
        rows = [(line, cells) for line, cells in own]
    tidied = (Row(line, [_revived(tidy(cell)) for cell in cells]) for line, cells in rows)
    return Spreadsheet([row for row in tidied if any(cell.strip(",; ") for cell in row.cells)], delimiter, notes)


def _cut_into_cells(path: Path, text: str) -> tuple[str, list[Row]]:
    """By the delimiter that a first line "sep=;" states, or else by the one that gives the most regular rows."""
    stated = re.match(r'"?sep=([,;\t|])"?[ ]*(?=\n)', text, re.IGNORECASE)
    delimiters, text = (stated[1], text[stated.end() :]) if stated else ("\t;,", text)
    readings, fault = {}, ""
    for delimiter in delimiters:
        reader = csv.reader(io.StringIO(f"{text}\n{_END}"), delimiter=delimiter, skipinitialspace=True)
        try:
            readings[delimiter] = [Row(reader.line_num, cells) for cells in reader if "".join(cells).strip()]
        except csv.Error as error:
            fault = f"{path}, line {reader.line_num}: {error}. Save it again as CSV."
    if not readings:
        raise ModelError(fault)
    delimiter, rows = max(readings.items(), key=lambda reading: _regularity(reading[1][:-1]))
    width = max(len(cells) for _, cells in rows)
    for line, cells in rows:
        if cells != [_END] and any(_END in cell or _holds_rows(cell, delimiter, width) for cell in cells):
            first = line - "".join(cells).count("\n")
            raise ModelError(
                f"{path}, line {first}: a cell runs on and on. Look for a quotation mark that is not closed."
            )
    return delimiter, rows[:-1]


def _holds_rows(cell: str, delimiter: str, width: int) -> bool:
    """A remark may have several lines, but they do not look like the rows that two stray quotes would swallow."""
    later = cell.strip().split("\n")[1:]
    if width == 1:
        return len(later) > 1
    return any(line.count(delimiter) >= width - 1 and not re.search(f"{re.escape(delimiter)} ", line) for line in later)


def _regularity(rows: list[Row]) -> float:
    """How many rows one delimiter cuts into the same number of cells."""
    widths = Counter(len(cells) for _, cells in rows if len(cells) > 1)
    if not widths:
        return 0.5
    count = max(widths.values())
    return count if 2 * count >= len(rows) else 0


def inert(text: str) -> str:
    """Text that no spreadsheet takes for a formula."""
    return f"'{text}" if text.lstrip().startswith(_LIVE) else text


def _revived(text: str) -> str:
    """Without the apostrophe that `inert` puts in front."""
    return text[1:] if text[:1] == "'" and text[1:].startswith(_LIVE) else text


def to_csv(rows: Iterable[Sequence[str | float]], quoted: bool = False) -> bytes:
    """Excel reads UTF-8 only after a byte-order mark, so there is one wherever it makes a difference."""
    buffer = io.StringIO()
    writer = csv.writer(buffer, quoting=csv.QUOTE_ALL if quoted else csv.QUOTE_MINIMAL)
    writer.writerows([inert(c) if isinstance(c, str) else f"{c:.10g}" for c in row] for row in rows)
    text = buffer.getvalue()
    return text.encode("ascii" if text.isascii() else "utf-8-sig")
