"""A class's answers as they were downloaded: whose each row is, and what it holds."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ...errors import ModelError, suggestion
from ...reading.measures import split_unit
from ..record import Entry, Record
from ..roster import FORM_TIMES, NameColumns, header_of, heading, name_columns, skipped
from ..spreadsheet import Row, read_spreadsheet
from ..students import ANY, Identifier, Register, Student, could_be_one_name
from .cells import has_decimal_commas
from .quizzes import Quiz

_WORDS = {"variant": ("variant", "variante", "sujet"), "value": ("value", "answer")}
_UNIT_IN_HEADING = re.compile(r"(.+?)\s*(?:\[(.+)\]|\s\((.+)\))")
_TIMES = ("timestamp", "horodateur", *FORM_TIMES, "lastmodifiedtime")


class Cell(NamedTuple):
    name: str | int  # its heading; in a quiz, its place among the questions
    value: str
    unit: str = ""


class Submission(NamedTuple):
    line: int
    variant: str
    cells: list[Cell]
    decimal_comma: bool | None = None  # None where the row does not tell


@dataclass
class Paper:
    """All that one student handed in. Its `key` is the student's own variant, where the set gives them one."""

    key: str
    label: str
    student: Student
    submissions: list[Submission] = field(default_factory=list)


class AnswerSheet:
    """A row for each student and a column for each quantity; a row for each answer; or the report of a quiz."""

    def __init__(self, path: Path, folder: Path, record: Record) -> None:
        sheet, self.path, self._entries = read_spreadsheet(path), path, record.entries
        header = header_of(sheet.rows, _WORDS["variant"])
        if header is None:
            raise ModelError(f'{path}: no heading says whose answers these are. Add a column "student" or "variant".')
        rows = [row for row in sheet.rows if row.line > header.line and row.cells != header.cells]
        self._header = header = header._replace(
            cells=_rejoined(header.cells) if sheet.delimiter == "," else header.cells
        )
        self._names, self._quiz = name_columns(header) or NameColumns(), Quiz(header, folder, record.entries)
        self._variant, self._quantity, self._value, self._unit = (
            _column(header, word) for word in ("variant", "quantity", "value", "unit")
        )
        self.is_long = self._quantity is not None and self._value is not None
        self.is_form = bool(self._quiz) or any(heading(cell) in _TIMES for cell in header.cells)
        self._units = rows.pop(0) if rows and self._has_only_units(rows[0]) else Row(0, [])
        self._register, self.notes = Register(entry.student for entry in record.entries), list(sheet.notes)
        self._guests = Register()  # where the set has no roster
        self.papers = {x.variant: Paper(x.variant, x.label, x.student) for x in record.entries}
        self._guest_papers: list[Paper] = []
        self._sort(rows)
        self._settle_commas(sheet.delimiter == ";", record.settings.lang)

    def _has_only_units(self, row: Row) -> bool:
        cells = [cell.strip("[]()") for cell in row.cells if cell]
        is_unit = (split_unit(f"1 {cell}")[1] for cell in cells if not re.search(r"^[-+.\d]", cell))
        return not (self._names.student(row).name or row.cell(self._variant)) and sum(map(bool, is_unit)) * 2 > len(
            cells
        )

    def _sort(self, rows: Sequence[Row]) -> None:
        faults, others, last = [], [], rows[-1] if rows else None
        for row in self._in_order(rows):
            try:
                is_last = row is last and not row.cell(self._variant)
                student, label = self._names.student(row), self._names.not_a_student(row, is_last)
                if label and not self._register.namesakes(student.name):
                    others.append(label)
                elif not student.name and not re.search(r"\d", "".join(row.cells)):  # a further row of headings
                    others.append(next(filter(None, row.cells)))
                elif self._quiz and self._quiz.is_unfinished(row):
                    self.notes.append(f"{student.name}: the attempt on line {row.line} is unfinished, and is left out.")
                else:
                    self._file(row, student)
            except ModelError as error:
                faults.append(f"{self.path}, line {row.line}: {error}")
        if faults:
            raise ModelError(*faults[:20])
        self.notes += skipped(self.path, others)

    def _in_order(self, rows: Sequence[Row]) -> Sequence[Row]:
        """By their times, where the year comes first. Any other date could be read in two ways."""
        column = next((i for i, cell in enumerate(self._header.cells) if heading(cell) in _TIMES), None)
        times = [re.fullmatch(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:[\d:.]+)?|", row.cell(column)) for row in rows]
        return sorted(rows, key=lambda row: row.cell(column)) if all(times) else rows

    def _file(self, row: Row, student: Student) -> None:
        if any(row.cells[len(self._header.cells) :]):
            raise ModelError("it has more cells than the heading. Put quotes around a value that holds a comma.")
        drawn, parts = self._quiz.read(row) if self._quiz else ("", [])
        if self._quiz and not any(parts):
            return
        stated, owner = self._numbered(drawn or row.cell(self._variant)), self._owner(student, row)
        if owner and stated and stated is not owner and not drawn:
            raise ModelError(
                f'"{student.name}" has variant {owner.variant}, not {stated.variant}. Correct one of the two.'
            )
        if not (entry := stated or owner):
            raise ModelError('nothing says which variant this is. Fill in the student, or a column "variant".')
        paper = self.papers[owner.variant] if owner else self._guest(student, entry)
        paper.student = paper.student.knowing(student)
        cells = [Cell(i, part) for i, part in enumerate(parts)] if self._quiz else self._cells(row)
        numbers = (cell.value for cell in cells if re.match(r"[-−+(]?[\d.,]+(?![\d.,/:])", cell.value))
        paper.submissions.append(Submission(row.line, entry.variant, cells, has_decimal_commas(numbers)))

    def _settle_commas(self, is_certain: bool, lang: str) -> None:
        """As a row's own cells show; or else as the others' do, or the set's language."""
        told = {each.decimal_comma for paper in self.papers.values() for each in paper.submissions} - {None}
        usual = told.pop() if len(told) == 1 else lang == "fr"
        for paper in self.papers.values():
            own = (usual if x.decimal_comma is None else x.decimal_comma for x in paper.submissions)
            paper.submissions = [x._replace(decimal_comma=is_certain or y) for x, y in zip(paper.submissions, own)]

    def _numbered(self, text: str) -> Entry | None:
        number = text.lstrip("0")
        if number and not (number.isdecimal() and len(number) < 9 and int(number) <= len(self._entries)):
            raise ModelError(f"the set has no variant {number}. It has 1 to {len(self._entries)}.")
        return self._entries[int(number) - 1] if number else None

    def _owner(self, student: Student, row: Row) -> Entry | None:
        """None for a row without a name, and for one whose variant has no student."""
        register, entries = self._register, self._entries
        stated = self._numbered(row.cell(self._variant))
        if not student.name or (stated and not stated.name) or not any(entry.name for entry in entries):
            return None
        if (place := register.by_identifier(student)) is not None:
            own = register.students[place]
            if student.is_named and own.is_named and not could_be_one_name(student.name, own.name):
                shared = next(x.value for x in student.ids if any(map(x.is_same, own.ids)))
                raise register.disagreement(student, shared, place)
            return entries[place]
        places = [
            i for i, x in enumerate(entries) if x.label.casefold() == student.name.casefold() != x.name.casefold()
        ]
        if not (places := places or list(register.by_name(student))) and not student.ids:  # an identifier as a name?
            place = register.by_identifier(Student(student.name, (Identifier(ANY, student.name),)))
            places = [] if place is None else [place]
        if len(places) > 1 and not (stated and entries.index(stated) in places):
            raise ModelError(f'several students are called "{student.name}". Add a column "id" or "variant".')
        if not places:
            raise self._stranger(student)
        return stated if len(places) > 1 else entries[places[0]]

    def _stranger(self, student: Student) -> ModelError:
        if self._register.namesakes(student.name):
            return ModelError(
                f'"{student.name}" is in the set, but not with the identifier "{student.id}". Correct it.'
            )
        advice = suggestion(student.name, [entry.label for entry in self._entries if entry.label])
        if not student.is_named:
            advice = "If the set lacks such identifiers, give it a class list that has them (exercises --add --roster)."
        return ModelError(f'"{student.name}" is not in the set. {advice}')

    def _guest(self, student: Student, entry: Entry) -> Paper:
        """Without a roster, several students may have answered one variant."""
        if not student.name:
            return self.papers[entry.variant]
        place = self._guests.by_identifier(student)
        place = next(iter(self._guests.by_name(student)), None) if place is None else place
        if place is None:
            keys = (entry.variant + f"-{i}" * (i > 1) for i in range(1, len(self._guest_papers) + 2))
            key = next(x for x in keys if x not in self.papers or not self.papers[x].student.name)
            earlier = self.papers[key].submissions if key in self.papers else []
            self.papers[key] = Paper(key, student.name, student, earlier)
            place = self._guests.add(student)
            self._guest_papers.append(self.papers[key])
        return self._guest_papers[place]

    def _cells(self, row: Row) -> list[Cell]:
        if self.is_long:
            return [Cell(row.cell(self._quantity), row.cell(self._value), row.cell(self._unit))]
        cells, about_student = [], {self._variant, *self._names.columns}
        for column, title in enumerate(self._header.cells):
            if title and column not in about_student and heading(title) not in _TIMES:
                match = _UNIT_IN_HEADING.fullmatch(title)
                match = match if match and split_unit(f"1 {match[2] or match[3]}")[1] else None
                unit = match[2] or match[3] if match else self._units.cell(column).strip("[]()")
                cells.append(Cell(match[1] if match else title, row.cell(column), unit))
        return cells


def _column(row: Row, word: str) -> int | None:
    return next((i for i, cell in enumerate(row.cells) if heading(cell) in _WORDS.get(word, (word,))), None)


def _rejoined(cells: Iterable[str]) -> list[str]:
    """A heading typed as M(BC,B) without quotes is cut at its comma."""
    whole: list[str] = []
    for cell in cells:
        if whole and whole[-1].count("(") > whole[-1].count(")") and " " not in whole[-1].partition("(")[0]:
            whole[-1] += f",{cell}"
        else:
            whole.append(cell)
    return whole
