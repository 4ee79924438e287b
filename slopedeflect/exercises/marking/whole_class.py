"""Marking a class: one spreadsheet of answers in, one of scores out."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from ...errors import ModelError, listed, suggestion
from ...frame import load
from ...methods.protocol import Options
from ...reading.files import write_whole
from ...reading.measures import split_unit
from ...typeset.document import Block, Paragraph, Table
from ...typeset.shown import Shown
from ...worked.language import language
from ..folder import files_of_set
from ..output.question import key_unit
from ..problem import Problem
from ..record import Entry, read_record
from ..roster import NameColumns, Student, header_of, heading, name_columns
from ..spreadsheet import Row, Spreadsheet, read_spreadsheet, to_csv
from .feedback import Feedback, for_the_register
from .marker import marker_for
from .names import Names

_WORDS = {"variant": ("variant", "variante", "sujet"), "value": ("value", "answer")}
_UNIT_IN_HEADING = re.compile(r"(.+?)\s*(?:\[(.+)\]|\s\((.+)\))")


@dataclass(frozen=True, repr=False)
class ClassMarks(Shown):
    """What `mark_class` gives.

    `feedback` and `students` are keyed by variant. A student who handed in nothing has no feedback.
    """

    feedback: Mapping[str, Feedback]
    students: Mapping[str, str]
    notes: tuple[str, ...]
    _lang: str

    @property
    def mistakes(self) -> dict[str, int]:
        """How many students made each mistake, the commonest first."""
        return dict(Counter(each.mistake for each in self.feedback.values() if each.mistake).most_common())

    @property
    def steps(self) -> dict[str, int]:
        """How many students slipped in each step, such as "fixed_end", the commonest first."""
        steps = (step for each in self.feedback.values() for step in dict.fromkeys(x.step for x in each.findings))
        return dict(Counter(steps).most_common())

    def _blocks(self) -> list[Block]:
        words, marked = language(self._lang), list(self.feedback.values())
        mean = round(100 * sum(each.score for each in marked) / len(marked))
        steps = {words.text(f"titles.{step}"): count for step, count in self.steps.items()}
        steps[words.text("mistake_names.other")] = sum(bool(each.advice) and not each.findings for each in marked)
        mistakes = {words.text(f"mistake_names.{key}"): count for key, count in self.mistakes.items()}
        tables = (
            Table(
                (words(f"marking.{title}"), words("marking.students")),
                tuple(((x,), (str(n),)) for x, n in counts.items() if n),
            )
            for title, counts in (("step", steps), ("mistake", mistakes))
        )
        return [
            Paragraph(words("marking.marked", len(marked), total=len(self.students), percent=mean)),
            *(table for table in tables if table.rows),
            *(Paragraph((note,)) for note in self.notes),
        ]


class _Score(NamedTuple):
    """One student's row in the CSV of scores."""

    total: float
    credits: Mapping[str, float]  # for each quantity that is asked for
    mistake: str
    feedback: str


class _AnswerSheet:
    """A class's answers: a row for each student and a column for each quantity, or a row for each answer."""

    def __init__(self, path: Path, sheet: Spreadsheet) -> None:
        header = header_of(sheet.rows, _WORDS["variant"])
        if header is None:
            raise ModelError(f'{path}: no heading says whose answers these are. Add a column "student" or "variant".')
        self.path, self.decimal_comma = path, sheet.delimiter == ";"
        self.header = header
        header.cells[:] = _rejoined(header.cells)
        self.rows = [row for row in sheet.rows if row.line > header.line and row.cells != header.cells]
        self.names = name_columns(header) or NameColumns((), ())
        self.variant, self.quantity, self.value, self.unit = (
            _column(header, word) for word in ("variant", "quantity", "value", "unit")
        )
        self.is_long = self.quantity is not None and self.value is not None
        self.unused: set[str] = set()

    def owner(self, row: Row, entries: Sequence[Entry]) -> Entry:
        student, number = self.names.student(row), row.cell(self.variant).lstrip("0")
        if any(row.cells[len(self.header.cells) :]):
            raise ModelError("it has more cells than the heading. Put quotes around a value that holds a comma.")
        numbered = next((each for each in entries if each.variant.lstrip("0") == number), None)
        if number and not numbered:
            raise ModelError(f"the set has no variant {number}. It has 1 to {len(entries)}.")
        if numbered and not (student.name and numbered.name):
            return numbered
        found = _entries_of(student, entries)
        if numbered and numbered not in found:
            raise ModelError(f'"{student.name}" has variant {found[0].variant}, not {number}. Correct one of the two.')
        if not numbered and len(found) > 1:
            raise ModelError(f'several students are called "{student.name}". Add a column "id" or "variant".')
        return numbered or found[0]

    def answers(self, rows: Sequence[Row], problem: Problem) -> dict[str, str]:
        own_units = {each: key_unit(problem.model, problem.key(each)) for each in problem.asked}
        found, names = dict[str, str](), Names(problem, Options(problem.method))
        for row in rows:
            for name, value, unit in self._cells(row):
                named = names.get(name)
                if not named or named.method in ("matrix", "force"):  # a heading such as K or x may mean anything
                    self.unused.add(name)
                    continue
                if name in found:
                    raise ModelError(
                        f"{self.path}, line {row.line}: this student has answered {name} already. Keep one."
                    )
                if self.decimal_comma:
                    value = re.sub(r"(?<=\d),(?=\d)", ".", value)
                plain = not unit or unit == own_units.get(named.quantity) or split_unit(value)[1]
                if value:
                    found[name] = value if plain else f"{value} {unit}"
        return found

    def _cells(self, row: Row) -> list[tuple[str, str, str]]:
        if self.is_long:
            return [(row.cell(self.quantity), row.cell(self.value), row.cell(self.unit))]
        cells, about_student = [], (self.variant, *self.names.names, *self.names.ids)
        for column, title in enumerate(self.header.cells):
            if title and column not in about_student:
                match = _UNIT_IN_HEADING.fullmatch(title)
                match = match if match and split_unit(f"1 {match[2] or match[3]}")[1] else None
                cells.append((match[1] if match else title, row.cell(column), match[2] or match[3] if match else ""))
        return cells


def _entries_of(student: Student, entries: Sequence[Entry]) -> list[Entry]:
    """One entry, or those of several namesakes. A lone name may also be a label or an identifier."""
    found = [each for each in entries if each.name and student.is_same(each.student)]
    if not found and student.name and not student.id:
        found = [each for each in entries if student.name.casefold() in (each.label.casefold(), each.id.casefold())]
    if not found:
        labels = [each.label for each in entries if each.label]
        advice = suggestion(student.name, labels) if labels else 'It has no roster, so add a column "variant".'
        raise ModelError(f'"{student.name}" is not in the set. {advice}')
    return found


def _column(row: Row, word: str) -> int | None:
    return next((i for i, cell in enumerate(row.cells) if heading(cell) in _WORDS.get(word, (word,))), None)


def _rejoined(cells: list[str]) -> list[str]:
    """A heading typed as M(BC,B) without quotes is cut at its comma."""
    whole: list[str] = []
    for cell in cells:
        if whole and whole[-1].count("(") > whole[-1].count(")"):
            whole[-1] += f",{cell}"
        else:
            whole.append(cell)
    return whole


def mark_spreadsheet(folder: Path, path: Path, tolerance: object, lang: str | None) -> tuple[ClassMarks, bytes]:
    """The marks, and the CSV of the scores."""
    record, sheet = read_record(folder), _AnswerSheet(path, read_spreadsheet(path))
    rows, faults, lang = defaultdict(list), [], lang or record.settings.lang
    for row in sheet.rows:
        try:
            rows[sheet.owner(row, record.entries)].append(row)
        except ModelError as error:
            faults.append(f"{path}, line {row.line}: {error}")
    if faults:
        raise ModelError(*faults[:20])
    feedback, notes, scores = {}, [], {}
    for entry in (entry for entry in record.entries if entry in rows):
        marker = marker_for(load(folder / entry.file), tolerance, None, lang)
        if answers := sheet.answers(rows[entry], marker.problem):
            feedback[entry.variant] = result = marker.mark(answers, lenient=True)
            credits, unreadable = for_the_register(result).asked, for_the_register(result).unreadable
            notes += [f"{entry.label or entry.variant}: {fault}" for fault in unreadable]
            text = " ".join(filter(None, (result.advice, *unreadable)))
            scores[entry.variant] = _Score(round(result.score, 4), credits, result.mistake or "", text)
    if not feedback:
        raise ModelError(f'{path} holds no answers. Head a column with each quantity\'s name, such as "M(BC,B)".')
    if sheet.unused:
        notes.append(f"Not marked, as they name no quantity: {listed(sorted(sheet.unused))}.")
    students = {entry.variant: entry.label for entry in record.entries}
    return ClassMarks(feedback, students, tuple(notes), lang), _scores_csv(students, scores, lang)


def _scores_csv(students: Mapping[str, str], scores: Mapping[str, _Score], lang: str) -> bytes:
    asked = list(dict.fromkeys(name for each in scores.values() for name in each.credits))
    absent = _Score(0, dict.fromkeys(asked, 0), "", language(lang).text("marking.blank"))
    rows: list[Sequence[str | float]] = [["variant", "student", "score", *asked, "mistake", "feedback"]]
    for variant, student in students.items():
        total, credits, mistake, text = scores.get(variant, absent)
        rows.append([variant, student, total, *(credits.get(name, "") for name in asked), mistake, text])
    return to_csv(rows)


def write_scores(scores: bytes, out: Path, folder: Path, answers: Path, force: bool) -> None:
    if out.exists() and any(out.samefile(path) for path in (answers, *files_of_set(folder))):
        raise ModelError(f"The scores would replace {out}, which marking needs. Choose another file.")
    if out.exists() and not force:
        raise ModelError(f"{out} exists already. Choose another file, or replace it (--force).")
    write_whole(out, scores)
