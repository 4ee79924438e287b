"""Who is in the class: the columns of a spreadsheet that name a student."""

import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from ..errors import ModelError, listed
from .spreadsheet import Row, read_spreadsheet, tidy
from .students import ANY, CANVAS, EMAIL, NUMBER, USERNAME, Identifier, Student

LONGEST_NAME = 200
HEADER_WITHIN = 10  # rows from the top

# Each list is in order of preference, without case, accents, spaces or marks.
_NAMES = {
    "whole": "student studentname fullname nomcomplet nomprenom nometprenom prenomnom etudiant etudiante eleve "
    "participant students names noms etudiants yourname votrenom",
    "name": "name nom",
    "first": "firstname givenname forename first prenom",
    "last": "lastname surname familyname last nomdefamille",
}
_IDENTIFIERS = {
    NUMBER: "studentid studentnumber idnumber numerodidentification numeroetudiant numerodetudiant netudiant "
    "noetudiant codeetudiant idetudiant matricule sisuserid sisid idutilisateursis identifiantutilisateursis",
    ANY: "id",
    USERNAME: "username login nomdutilisateur sisloginid iddeconnexionsis identifiantdeconnexionsis",
    EMAIL: "email emailaddress adressedecourriel courriel mail adresseemail adressemail adressedemessagerie",
}
_OF_CANVAS = {"sisuserid", "sisid", "sisloginid", "sectionid", "iddeconnexionsis", "currentscore", "finalscore"}
FORM_TIMES = {"starttime", "completiontime", "heurededebut", "heuredefin"}  # beside these, ID numbers the responses
_NO_IDENTIFIER = ("", "na", "none", "anonymous", "anonyme")
_OTHER_ROWS = re.compile(
    "pointspossibles?|manualposting|muted|(publication|affichage)manuel(le)?|(grand)?totals?|totaux|sum|somme|"
    "(overall|class|group)?(average|mean)|moyenne(globale|generale|dugroupe|delaclasse)?"
)
_TEST_STUDENTS = ("studenttest", "teststudent", "etudianttest", "testetudiant", "etudiantdetest", "elevetest")


def heading(cell: str) -> str:
    return re.sub("[^a-z0-9]", "", unicodedata.normalize("NFKD", cell).casefold())


class NameColumns(NamedTuple):
    """The columns of a spreadsheet that say who a row is about."""

    names: tuple[tuple[int, ...], ...] = ()  # the first of these that is filled in gives the name
    ids: Mapping[int, str] = {}  # with their kinds
    ignored: tuple[int, ...] = ()

    @property
    def columns(self) -> set[int]:
        return {*(i for each in self.names for i in each), *self.ids, *self.ignored}

    def student(self, row: Row) -> Student:
        cells = ((kind, re.sub(r"^(\d+)\.0$", r"\1", row.cell(i))) for i, kind in self.ids.items())
        ids = [Identifier(*x) for x in cells if heading(x[1]) not in _NO_IDENTIFIER or not x[1].isascii()]
        if not any(each.kind == EMAIL for each in ids):
            ids += [Identifier(EMAIL, each.value) for each in ids if "@" in each.value][:1]
        names = (" ".join(filter(None, map(row.cell, each))) for each in self.names)
        return Student(next(filter(None, names), ids[0].value if ids else ""), tuple(ids))

    def not_a_student(self, row: Row, is_last: bool) -> str:
        """What to call a row that a platform or a spreadsheet has added, if this is one."""
        student = self.student(row)
        first, *rest = filter(None, row.cells)
        has_only_sums = not any(re.search(r"[^\W\d]|\d/.*/|:", cell) for cell in rest)
        if has_only_sums and re.fullmatch(r"(?i)tota(ls?|ux)\b[\s:\d]*(students?|étudiants?)?", first):
            return first
        label = student.name or first
        if is_last and not student.name and has_only_sums and re.fullmatch(r"[-+\d.,]+", first):
            return f"line {row.line}"
        is_bare = all(each.value == label for each in student.ids)
        is_test = label.casefold() == "student, test" or (heading(label) in _TEST_STUDENTS and len(row.cells) > 2)
        is_preview = any(each.casefold().endswith("_previewuser") for each in row.cells)
        is_added = _OTHER_ROWS.fullmatch(heading(label)) or (CANVAS in self.ids.values() and not student.name)
        return label if is_test or is_preview or (is_bare and is_added) else ""


def name_columns(header: Row) -> NameColumns | None:
    cells = [re.sub(r"\d$", "", heading(cell)) for cell in header.cells]  # a form numbers a heading that it has twice

    def columns(words: str) -> list[int]:
        return [i for word in words.split() for i, cell in enumerate(cells) if cell == word]

    found = {key: columns(words) for key, words in _NAMES.items()}
    parts = (*found["first"][:1], *(found["last"] or found["name"])[:1])
    names = [parts] if len(parts) == 2 else [(i,) for i in (*found["name"], *found["whole"]) or parts]
    ids = {i: kind for kind, words in _IDENTIFIERS.items() for i in columns(words)}
    counter = tuple(columns("id")[:1]) if FORM_TIMES.intersection(cells) else ()
    ids = {i: CANVAS if x == ANY and _OF_CANVAS.intersection(cells) else x for i, x in ids.items() if i not in counter}
    return NameColumns(tuple(names), ids, counter) if names or ids else None


def skipped(path: Path, labels: Sequence[str]) -> list[str]:
    quoted = listed(f'"{label}"' for label in dict.fromkeys(labels))
    return [f"Skipped in {path}, as no student: {quoted}."] if labels else []


def header_of(rows: Sequence[Row], also: Collection[str] = ()) -> Row | None:
    """The row near the top with the most known headings, so that a title such as "Students" is passed over."""
    known = {*" ".join([*_NAMES.values(), *_IDENTIFIERS.values()]).split(), *also}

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
    entries = [(line, each) for line, each in entries if each.name]
    if not entries:
        raise ModelError('The roster has no students. Give one name to a row, under the heading "name".')
    entries = _once_each(entries, where, notes)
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
    sheet = read_spreadsheet(path)
    rows = [row for row in sheet.rows if any(map(str.isalnum, "".join(row.cells)))]
    header = header_of(rows)
    columns = header and name_columns(header)
    if not (header and columns):
        return _without_heading(path, rows)
    rows = [row for row in rows if row.line > header.line and row.cells != header.cells]
    if len(header.cells) == 1:  # with a single column, a comma is part of the name
        if rows and len(rows[0].cells) == 1 and header_of(rows[:1]):  # a title such as "Students", then the heading
            rows = rows[1:]
        rows = [Row(row.line, [", ".join(filter(None, row.cells))]) for row in rows]
    others = {row.line: label for row in rows if (label := columns.not_a_student(row, row is rows[-1]))}
    entries = [(row.line, columns.student(row)) for row in rows if row.line not in others]
    if nameless := [line for line, student in entries if not student.name]:
        raise ModelError(f"{path}, line {nameless[0]}: the row has no name. Add one, or delete the row.")
    return entries, [*sheet.notes, *skipped(path, list(others.values()))]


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


def _once_each(entries: list[tuple[int, Student]], where: str, notes: list[str]) -> list[tuple[int, Student]]:
    """A report with a row for each attempt lists a student several times, with the same name and identifiers."""
    faults, seen = [], dict[tuple[Identifier, ...] | str, tuple[int, Student]]()
    for line, student in entries:
        identity = tuple(x._replace(value=x.value.casefold()) for x in student.ids[:1]) or student.name.casefold()
        first, earlier = seen.setdefault(identity, (line, student))
        if len(student.name) > LONGEST_NAME:
            faults.append(f"{where} {line}: the name has more than {LONGEST_NAME} characters. Shorten it.")
        elif first != line and student.ids and student == earlier:
            notes.append(f'{where} {line}: "{student.name}" is listed again, and counts once.')
        elif first != line:
            faults.append(
                f'{where} {line}: "{student.id or student.name}" is listed twice, first at {first}. '
                'Delete one, or tell them apart in a column "id".'
            )
    if faults:
        raise ModelError(*faults[:20])
    return list(seen.values())
