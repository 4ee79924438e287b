"""Who is in the class: the columns of a spreadsheet that name a student."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import NamedTuple

from ..errors import ModelError
from .spreadsheet import Row, read_spreadsheet, tidy

LONGEST_NAME = 200
HEADER_WITHIN = 10  # rows from the top

# Each list is in order of preference, without case, accents, spaces or marks.
_HEADINGS = {
    "whole": "student studentname fullname nomcomplet nomprenom nometprenom prenomnom etudiant etudiante eleve "
    "participant students names noms etudiants",
    "name": "name nom",
    "first": "firstname givenname forename first prenom",
    "last": "lastname surname familyname last nomdefamille",
    "id": "studentid studentnumber idnumber numerodidentification numeroetudiant netudiant noetudiant matricule "
    "sisuserid id username login email emailaddress adressedecourriel courriel mail",
}
_NOT_STUDENTS = ("points possible", "student, test")  # rows that Canvas adds to its gradebook


class Student(NamedTuple):
    """A name, with an identifier if the roster has one."""

    name: str
    id: str = ""

    def is_same(self, other: "Student") -> bool:
        """By the identifier where both have one, and else by the name."""
        if self.id and other.id:
            return self.id.casefold() == other.id.casefold()
        return self.name.casefold() == other.name.casefold()


def heading(cell: str) -> str:
    return re.sub("[^a-z0-9]", "", unicodedata.normalize("NFKD", cell).casefold())


class NameColumns(NamedTuple):
    """The columns of a spreadsheet that hold a student's name, and those that may hold an identifier."""

    names: tuple[int, ...]
    ids: tuple[int, ...]

    def student(self, row: Row) -> Student:
        id_ = next(filter(None, map(row.cell, self.ids)), "")
        return Student(" ".join(filter(None, map(row.cell, self.names))) or id_, id_)


def name_columns(header: Row) -> NameColumns | None:
    cells = [heading(cell) for cell in header.cells]
    found = {key: [cells.index(word) for word in words.split() if word in cells] for key, words in _HEADINGS.items()}
    parts = [*found["first"][:1], *(found["last"] or found["name"])[:1]]
    names = parts if len(parts) == 2 else (found["name"] or found["whole"] or parts)[:1]
    return NameColumns(tuple(names), tuple(found["id"])) if names or found["id"] else None


def header_of(rows: Sequence[Row], also: Collection[str] = ()) -> Row | None:
    """The row near the top with the most known headings, so that a title such as "Students" is passed over."""
    known = {*" ".join(_HEADINGS.values()).split(), *also}

    def merit(row: Row) -> tuple[int, int]:
        others = [other for other in rows if other.cells != row.cells]
        headings = [i for i, cell in enumerate(row.cells) if heading(cell) in known]
        unique = [i for i in headings if all(other.cell(i) != row.cells[i] for other in others)]
        return len(unique), sum(map(bool, row.cells))

    best = max(rows[:HEADER_WITHIN], key=merit, default=None)
    return best if best and merit(best)[0] else None


def read_roster(roster: Path | Sequence[str]) -> tuple[list[Student], list[str]]:
    """The students in their order, and notes on what had to be assumed."""
    if isinstance(roster, Path):
        where, (entries, notes) = f"{roster}, line", _read_file(roster)
    else:
        where, notes = "Roster, entry", []
        entries = [(i, Student(tidy(str(name)))) for i, name in enumerate(roster, 1)]
    entries = [(line, each) for line, each in entries if each.name and each.name.casefold() not in _NOT_STUDENTS]
    if not entries:
        raise ModelError('The roster has no students. Give one name to a row, under the heading "name".')
    _check(entries, where)
    accented = [student.name for _, student in entries if not student.name.isascii()]
    if accented and isinstance(roster, Path) and _is_in_code_page(roster):
        notes.append(f'{roster} was read as Windows-1252. If "{accented[0]}" is misspelt, save it as "CSV UTF-8".')
    return [student for _, student in entries], notes


def _is_in_code_page(path: Path) -> bool:
    """Whether the file is neither UTF-8 nor UTF-16. Its code page is then a guess, which can misspell a name."""
    data = path.read_bytes()
    return b"\0" not in data and data.decode(errors="ignore").encode() != data


def _read_file(path: Path) -> tuple[list[tuple[int, Student]], list[str]]:
    """Each student with the number of the line, and any notes. A row of dashes or the like is passed over."""
    rows = [row for row in read_spreadsheet(path).rows if any(map(str.isalnum, "".join(row.cells)))]
    header = header_of(rows)
    columns = header and name_columns(header)
    if not (header and columns):
        return _without_heading(path, rows)
    rows = [row for row in rows if row.line > header.line and row.cells != header.cells]
    if len(header.cells) == 1:  # with a single column, a comma is part of the name
        if rows and len(rows[0].cells) == 1 and name_columns(rows[0]):  # a title such as "Students", then the heading
            rows = rows[1:]
        return [(row.line, Student(", ".join(filter(None, row.cells)))) for row in rows], []
    entries = [(row.line, columns.student(row)) for row in rows]
    if nameless := [line for line, student in entries if not student.name]:
        raise ModelError(f"{path}, line {nameless[0]}: the row has no name. Add one, or delete the row.")
    return entries, []


def _without_heading(path: Path, rows: Sequence[Row]) -> tuple[list[tuple[int, Student]], list[str]]:
    """Every row is a name, in one cell or two."""
    if any(sum(map(bool, row.cells)) > 2 for row in rows):
        raise ModelError(
            f"{path}: no heading says which column holds the names. "
            'Head it "name", or two columns "first name" and "last name".'
        )
    entries = [(row.line, Student(" ".join(filter(None, row.cells)))) for row in rows]
    return entries, [
        f'{path} has no heading such as "name", so "{s.name}" counts as a student.' for _, s in entries[:1]
    ]


def _check(entries: list[tuple[int, Student]], where: str) -> None:
    faults, seen = [], dict[tuple[bool, str], int]()
    for line, student in entries:
        identity = bool(student.id), (student.id or student.name).casefold()
        if len(student.name) > LONGEST_NAME:
            faults.append(f"{where} {line}: the name has more than {LONGEST_NAME} characters. Shorten it.")
        elif seen.setdefault(identity, line) != line:
            faults.append(
                f'{where} {line}: "{student.id or student.name}" is listed twice, first at {seen[identity]}. '
                'Delete one, or tell them apart in a column "id".'
            )
    if faults:
        raise ModelError(*faults[:20])
