"""CSV as spreadsheets and learning platforms save it, and CSV that they open without running anything."""

import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from ..errors import ModelError
from ..reading.files import read_text

LONGEST_CELL = 2000
_LIVE = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


class Spreadsheet(NamedTuple):
    rows: list[Row]  # without the blank ones
    delimiter: str


def tidy(text: str) -> str:
    """On one line, with no control characters, and with each accent in one spelling."""
    marks = {"Cc": " ", "Cs": "", "Co": "\ufffd", "Cn": "\ufffd"}
    kept = "".join(marks.get(unicodedata.category(c), c) for c in text if c not in "\ufeff\u200b\u200e\u200f")
    return " ".join(unicodedata.normalize("NFC", kept).split())


def read_spreadsheet(path: Path) -> Spreadsheet:
    if path.suffix.lower() in (".xlsx", ".xls", ".ods", ".numbers"):
        raise ModelError(f"{path} is a workbook. Save it as CSV from the spreadsheet, and give that file.")
    text = re.sub(r"\r\n?", "\n", read_text(path)).rstrip("\x1a")
    stated = re.match(r'"?sep=([,;\t|])"?[ ]*(?=\n)', text, re.IGNORECASE)
    readings, faults = [], []
    for delimiter in stated[1] if stated else "\t;,":
        reader = csv.reader(
            io.StringIO(text[stated.end() if stated else 0 :]), delimiter=delimiter, skipinitialspace=True
        )
        try:
            rows = [(reader.line_num, cells) for cells in reader]
        except csv.Error as error:
            faults.append(f"{path}, line {reader.line_num}: {error}. Save it again as CSV.")
        else:
            readings.append((delimiter, [(line, cells) for line, cells in rows if "".join(cells).strip()]))
    if not readings:
        raise ModelError(faults[-1])
    delimiter, rows = max(readings, key=lambda reading: _regularity([cells for _, cells in reading[1]]))
    for line, cells in rows:
        if any(len(cell) > LONGEST_CELL or cell.strip().count("\n") > 1 for cell in cells):
            raise ModelError(
                f"{path}, line {line}: a cell runs on and on. Look for a quotation mark that is not closed."
            )
    tidied = (Row(line, [_revived(tidy(cell)) for cell in cells]) for line, cells in rows)
    return Spreadsheet([row for row in tidied if any(cell.strip(",; ") for cell in row.cells)], delimiter)


def _regularity(rows: list[list[str]]) -> float:
    """How many rows one delimiter cuts into the same number of cells."""
    widths = Counter(len(cells) for cells in rows if len(cells) > 1)
    if not widths:
        return 0.5
    count = max(widths.values())
    return count if 2 * count >= len(rows) else 0


def inert(text: str) -> str:
    """Text that no spreadsheet takes for a formula."""
    return f"'{text}" if text.lstrip().startswith(_LIVE) else text


def _revived(text: str) -> str:
    return text[1:] if text[:1] == "'" and text[1:].startswith(_LIVE) else text


def to_csv(rows: Iterable[Sequence[str | float]]) -> bytes:
    """Excel reads UTF-8 only after a byte-order mark, so there is one wherever it makes a difference."""
    buffer = io.StringIO()
    csv.writer(buffer).writerows([inert(c) if isinstance(c, str) else f"{c:.10g}" for c in row] for row in rows)
    text = buffer.getvalue()
    return text.encode("ascii" if text.isascii() else "utf-8-sig")
