"""Marking a class: one spreadsheet of answers in, and each student's marks out."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from ...errors import ModelError, listed
from ...frame import load
from ...methods.protocol import Options
from ...reading.measures import split_unit
from ...typeset.document import Block, Paragraph, Table
from ...typeset.shown import Shown
from ...worked.language import language
from ..output.question import key_unit, online_scale
from ..record import Record
from ..students import Student
from ..workers import in_parallel
from .answer_sheet import AnswerSheet, Cell, Submission
from .cells import as_answer, is_day_number, spoilt
from .feedback import Feedback, for_the_register
from .marker import Marker, marker_for
from .names import Names

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, repr=False)
class ClassMarks(Shown):
    """What `mark_class` gives.

    `feedback` and `students` are keyed by each student's own variant, also where a quiz drew another for them.
    A student who handed in nothing has no feedback.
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

    def plot(self) -> "Figure":
        """Draw the spread of the scores, and the commonest slips."""
        from ...drawing import plot_scores

        words, scores = language(self._lang), [each.score for each in self.feedback.values()]
        slips = {words.text(f"marking.{title}"): counts for title, counts in self._tallies().items()}
        note = words.text("marking.counted", len(scores), total=len(self.students))
        return plot_scores(scores, words.text("marking.spread"), slips, note).figure()

    def _tallies(self) -> dict[str, dict[str, int]]:
        words, marked = language(self._lang), list(self.feedback.values())
        steps = {words.text(f"titles.{step}"): count for step, count in self.steps.items()}
        steps[words.text("mistake_names.other")] = sum(bool(each.advice) and not each.findings for each in marked)
        mistakes = {words.text(f"mistake_names.{key}"): count for key, count in self.mistakes.items()}
        return {title: {x: n for x, n in each.items() if n} for title, each in (("step", steps), ("mistake", mistakes))}

    def _blocks(self) -> list[Block]:
        words, marked = language(self._lang), list(self.feedback.values())
        mean = round(100 * sum(each.score for each in marked) / len(marked))
        tables = (
            Table(
                (words(f"marking.{title}"), words("marking.students")),
                tuple(((x,), (str(n),)) for x, n in counts.items()),
            )
            for title, counts in self._tallies().items()
        )
        return [
            Paragraph(words("marking.marked", len(marked), total=len(self.students), percent=mean)),
            *(table for table in tables if table.rows),
            *(Paragraph((note,)) for note in self.notes),
        ]


class Result(NamedTuple):
    """One student's line in the register."""

    key: str
    label: str
    student: Student
    variant: str  # the one that was marked
    feedback: Feedback | None = None  # none for one who handed in nothing
    remarks: tuple[str, ...] = ()  # on the cells that could not be read

    @property
    def comment(self) -> str:
        return " ".join(filter(None, (self.feedback.advice if self.feedback else "", *self.remarks)))


class _Marked(NamedTuple):
    variant: str
    feedback: Feedback | None
    remarks: list[str]
    notes: list[str]  # for the instructor alone
    unused: set[str]  # headings


def _entries(marker: Marker, submission: Submission, unused: set[str]) -> dict[str, Cell]:
    """The cells that answer something, by its name, with the unit that each still needs."""
    problem, found = marker.problem, {}
    names, asked = Names(problem, Options(problem.method)), problem.asked
    if submission.cells and isinstance(submission.cells[0].name, int):
        if len(submission.cells) != len(asked):
            raise ModelError(
                f"Line {submission.line} has {len(submission.cells)} answers, and the set asks for {len(asked)}. "
                "Give the folder of the set that was imported."
            )
        return {x.name: cell for x, cell in zip(asked, submission.cells) if cell.value.strip("-")}
    own_units = {each: key_unit(problem.model, problem.key(each)) for each in asked}
    for cell in submission.cells:
        named = names.get(str(cell.name))
        if not named or named.method in ("matrix", "force"):  # a heading such as K or x may mean anything
            unused.add(str(cell.name))
        elif cell.value.strip("-"):
            if cell.name in found:
                raise ModelError(f"Line {submission.line} answers {cell.name} twice. Keep one of the two columns.")
            found[str(cell.name)] = cell._replace(unit="") if cell.unit == own_units.get(named.quantity) else cell
    return found


def _text(marker: Marker, cell: Cell, decimal_comma: bool) -> str:
    text, problem = as_answer(cell.value, decimal_comma), marker.problem
    if split_unit(text)[1]:
        return text
    if (
        isinstance(cell.name, int)
        and (scale := online_scale(problem.model, problem.key(problem.asked[cell.name]))) != 1
    ):
        try:
            return f"{float(text.replace('−', '-')) / scale:.12g}"
        except ValueError:
            return f"({text})/{scale:.12g}"
    return f"{text} {cell.unit}".rstrip()


def _mark(
    folder: Path, submissions: Sequence[Submission], is_long: bool, is_form: bool, tolerance: object, lang: str
) -> _Marked:
    """A later submission replaces an earlier one. Rows that only go on with other answers add up, except in a form."""
    markers = {
        x: marker_for(load(folder / "variants" / f"{x}.toml"), tolerance, None, lang)
        for x in {each.variant for each in submissions}
    }
    texts, lost, notes, unused, variant = dict[str, str](), dict[str, str](), [], set[str](), submissions[0].variant
    for each in submissions:
        marker = markers[each.variant]
        if not (cells := _entries(marker, each, unused)):
            continue
        again = [name for name in cells if name in texts]
        if is_long and again:
            notes.append(f"{again[0]} on line {each.line} replaces an earlier answer.")
        elif texts and (again or is_form or each.variant != variant):
            notes.append(f"the submission on line {each.line} replaces an earlier one.")
            texts, lost = {}, {}
        variant = each.variant
        for name, cell in cells.items():
            why = spoilt(cell.value)
            texts[name] = "" if why else _text(marker, cell, each.decimal_comma is True)
            lost[name] = why and marker.words.text(f"marking.{why}", name=name, cell=cell.value)
    feedback = markers[variant].mark(texts, lenient=True) if texts else None
    for name, mark in feedback.answers.items() if feedback is not None else ():
        if not mark.correct and is_day_number(texts.get(name, "")):
            lost[name] = marker.words.text("marking.day", name=name, cell=texts[name])
    remarks = [*filter(None, lost.values()), *(for_the_register(feedback).unreadable if feedback is not None else ())]
    return _Marked(variant, feedback, remarks, notes, unused)


def mark_spreadsheet(
    folder: Path, record: Record, path: Path, tolerance: object, lang: str, progress: Callable[[str], object]
) -> tuple[list[Result], list[str]]:
    """A result for every student, and notes for the instructor."""
    sheet = AnswerSheet(path, folder, record)
    papers = [paper for paper in sheet.papers.values() if paper.submissions]
    jobs = [(folder, paper.submissions, sheet.is_long, sheet.is_form, tolerance, lang) for paper in papers]
    every = in_parallel(_mark, jobs, lambda done: progress(f"Marking: {done} of {len(jobs)}"))
    if all(each.feedback is None for each in every):
        raise ModelError(f'{path} holds no answers. Head a column with each quantity\'s name, such as "M(BC,B)".')
    marked, results, notes = dict(zip((paper.key for paper in papers), every)), [], sheet.notes
    for key, paper in sorted(sheet.papers.items(), key=lambda item: int(item[0].partition("-")[0])):
        variant, feedback, remarks, own_notes, _ = marked.get(key, (key, None, [], [], None))
        results.append(Result(key, paper.label, paper.student, variant, feedback, tuple(remarks)))
        notes += [f"{paper.label or key}: {text}" for text in (*own_notes, *remarks)]
    if unused := set[str]().union(*(each.unused for each in every)):
        notes.append(f"Not marked, as they name no quantity: {listed(sorted(unused))}.")
    return results, notes


def class_marks(results: Sequence[Result], notes: Sequence[str], lang: str) -> ClassMarks:
    feedback = {each.key: each.feedback for each in results if each.feedback is not None}
    return ClassMarks(feedback, {each.key: each.label for each in results}, tuple(notes), lang)
