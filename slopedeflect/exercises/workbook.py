"""The cells of an .xlsx workbook, as text."""

import datetime
import io
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from ..errors import ModelError

LARGEST_UNPACKED = 20_000_000
MOST_ROWS, MOST_COLUMNS = 20_000, 1000
MOST_CELLS = 1_000_000
NOT_WORKED_OUT = "#FORMULA"  # one whose value was never saved


def read_workbook(path: Path, data: bytes) -> tuple[list[tuple[int, list[str]]], list[str]]:
    """The rows of the first sheet that is not empty, each with its number; and a note if it is not the only one."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:  # no member can unpack to more than it states
            size, names = sum(each.file_size for each in archive.infolist()), archive.namelist()
        if size > LARGEST_UNPACKED:
            raise _too_large(path)
        if not any(name.startswith("xl/") for name in names):
            raise ModelError(f"{path} is no Excel workbook. Save it as .xlsx or as CSV.")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and the like
            sheets = list(islice(_sheets(path, data), 2))
    except ModelError:
        raise
    except Exception:  # a damaged file can fail in any part of the zip and XML readers
        raise ModelError(f"{path} is a damaged workbook. Download it again, or save it as CSV.") from None
    notes = [f'Only the sheet "{sheets[0][0]}" of {path} was read.'] if sheets[1:] else []
    return sheets[0][1] if sheets else [], notes


def _too_large(path: Path) -> ModelError:
    return ModelError(f"{path} is too large once unpacked. Copy the class's rows into a new workbook, or save as CSV.")


def _sheets(path: Path, data: bytes) -> Iterator[tuple[str, list[tuple[int, list[str]]]]]:
    import openpyxl  # it takes a while to import

    books = [openpyxl.load_workbook(io.BytesIO(data), True, data_only=x, keep_links=False) for x in (True, False)]
    for pair in (pair for pair in zip(*(book.worksheets for book in books)) if pair[0].sheet_state == "visible"):
        rows, count = [], 0
        for sheet in pair:
            sheet.reset_dimensions()  # some programs state them wrongly
        for number, (values, formulas) in enumerate(zip(*(sheet.values for sheet in pair)), 1):
            count += len(values) + 1
            cells = [_text(*each) for each in zip(values[:MOST_COLUMNS], formulas)]
            rows += [(number, cells)] if any(cells) else []
            if len(rows) > MOST_ROWS or count > MOST_CELLS + 2**20:  # a sheet has up to 2²⁰ rows, which may be empty
                raise _too_large(path)
        if rows:
            yield pair[0].title, rows


def _text(value: Any, formula: Any) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, (datetime.date, datetime.time)):
        return value.isoformat()
    return str(value) if value is not None else NOT_WORKED_OUT if formula is not None else ""
