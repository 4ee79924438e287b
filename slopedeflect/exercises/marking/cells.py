"""A spreadsheet's cell as an answer. Spreadsheets have their own ways to write a number, and to spoil one."""

import re
import unicodedata
from collections.abc import Iterable

from ..workbook import NOT_WORKED_OUT

_MONTH = "(?:jan|f[eé][bv]|mar|a[pv]r|ma[iy]|ju[inl]|a[uo][guû]|sep|oct|nov|d[eé]c)[a-zéû]*\\.?"
_DATE = re.compile(
    rf"(?:\d{{1,4}}([-/.])\d\d?\1\d{{2,4}}|\d\d?[-/. ]+{_MONTH}(?:[-/. ]+\d+)?"
    rf"|{_MONTH}[-/. ]+\d+|\d\d?:\d\d)(?:[T :].*)?",
    re.IGNORECASE,
)
_GROUPED = r"[1-9]\d{{0,2}}(?:{gap}\d{{3}})+"


def spoilt(cell: str) -> str:
    """The key of what is to be said of a cell whose number is lost."""
    return "date" if _DATE.fullmatch(cell) else "formula" if cell == NOT_WORKED_OUT else ""


def is_day_number(cell: str) -> bool:
    """A spreadsheet counts days from 1900, and shows that count once a date has lost its format."""
    return bool(re.fullmatch(r"4[5-9]\d\d[1-9]|4[5-9]\d[1-9]0", cell))


def has_decimal_commas(cells: Iterable[str]) -> bool | None:
    """None where they do not tell, as 5,625 does not."""
    every = list(cells)
    if any(re.search(r"\d,(\d\d?|\d{4,})(?!\d)|(?<![\d.])0,\d|\d,\d+[eE]", cell) for cell in every):
        return True
    return False if any(re.search(r"\d\.\d", cell) for cell in every) else None


def as_answer(cell: str, decimal_comma: bool) -> str:
    """With a decimal point, no marks between thousands, and a minus sign for an accountant's brackets."""
    cell = re.sub("[！-～]", lambda wide: unicodedata.normalize("NFKC", wide[0]), cell)
    if match := re.fullmatch(r"\(\s*([\d.,' ]+(?:[eE][-+]?\d+)?)\s*\)(\s*[^\W\d][\w·*. -]*)?", cell):
        cell = f"-{match[1].strip()}{match[2] or ''}"
    elif re.fullmatch(r"[\d.,]+-", cell):
        cell = f"-{cell[:-1]}"
    for gap, decimals in (("[ ']", r"(?:[.,]\d+)?"), (",", r"\.\d+"), (r"\.", r",\d+")):
        if match := re.fullmatch(f"([-−+]?{_GROUPED.format(gap=gap)})({decimals})", cell):
            return re.sub(gap, "", match[1]) + match[2].replace(",", ".")
    return re.sub(r"(?<=\d),(?=\d)", ".", cell) if decimal_comma else cell
