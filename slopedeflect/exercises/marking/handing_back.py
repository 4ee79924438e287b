"""What marking a class writes: the scores, a page of feedback for each student, and a summary as a picture."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ...errors import ModelError
from ...frame import load, model_of
from ...reading.files import write_whole
from ...reading.formula import to_expr
from ...typeset.document import Block, Paragraph, Table
from ...worked.language import language
from ...worked.solution import choice
from ..folder import files_of_set, write_all
from ..record import Entry, Record, pdf_name, read_record
from ..spreadsheet import tidy
from ..workers import in_parallel
from .feedback import with_picture
from .gradebooks import GRADEBOOKS, Column, gradebook_csv, scores_csv
from .whole_class import ClassMarks, Result, class_marks, mark_spreadsheet


class Outputs(NamedTuple):
    """Where each goes, if it is wanted."""

    scores: Path | None
    feedback: Path | None
    summary: Path | None
    gradebook: str | None
    points: object
    column: str | None


def _check(outputs: Outputs) -> None:
    """Before the marking, which may take a while."""
    if not outputs.gradebook and (outputs.points is not None or outputs.column):
        raise ModelError("The points and the column are for a gradebook. Name one: moodle, canvas or blackboard.")
    if outputs.gradebook and not outputs.scores:
        raise ModelError("A gradebook needs a file to go into. Add one, such as --out grades.csv.")
    if outputs.gradebook and outputs.scores and outputs.scores.suffix.lower() in (".xlsx", ".xls"):
        raise ModelError(f"A gradebook is written as CSV. End the name of {outputs.scores} in .csv.")
    if outputs.summary and outputs.summary.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise ModelError(f"Cannot draw the summary into {outputs.summary}. End its name in .png, .svg or .pdf.")


def _check_room(targets: Iterable[Path | None], folder: Path, answers: Path, force: bool) -> None:
    needed = [path for path in (answers, *files_of_set(folder)) if path.exists()]
    for out in targets:
        if out and out.exists() and any(map(out.samefile, needed)):
            raise ModelError(f"The scores would replace {out}, which marking needs. Choose another file.")
        if out and out.exists() and not force:
            raise ModelError(f"{out} exists already. Choose another file, or replace it (--force).")


def _points(raw: object) -> float:
    points = to_expr(100 if raw is None else raw)
    if not (points.is_number and 0 < points <= 10**6):
        raise ModelError(f"The points cannot be {raw}. Give a positive number, such as 10.")
    return float(points)


def _pages(
    folder: Path, record: Record, results: Sequence[Result], progress: Callable[[str], object]
) -> dict[str, bytes]:
    from ..output.pages import Binder, PageSource  # the typesetter takes a while to import

    words, marked = language(record.settings.lang), [each for each in results if each.feedback is not None]
    title = model_of(load(folder / record.entries[0].file)).title or words.text("sheet.title")
    binder = Binder(record.settings, title)
    entries = binder.with_printable_labels([Entry(x.variant, label=x.label) for x in marked])
    every = [
        [*with_picture(x.feedback), *(Paragraph((y,)) for y in x.remarks)] for x in marked if x.feedback is not None
    ]
    unset = binder.printable(
        str(block) for blocks in every for block in blocks if isinstance(block, (Paragraph, Table))
    )

    def printable(block: Block) -> Block:
        return Paragraph(tuple(str(x).translate(unset) for x in block.parts)) if isinstance(block, Paragraph) else block

    def as_lines(block: Block) -> list[Block]:
        """A table would not break a long remark into lines."""
        if not isinstance(block, Table):
            return [block]
        return [Paragraph((f"{answer[0]} — {hint[0]}",)) for _, answer, hint in block.rows]

    pages = [
        PageSource(words.point, x.key).pages([printable(line) for block in blocks for line in as_lines(block)])
        for x, blocks in zip(marked, every)
    ]
    files = in_parallel(
        binder.bound,
        [([each],) for each in zip(entries, pages)],
        lambda done: progress(f"Typesetting the feedback: {done} of {len(pages)}"),
    )
    return {pdf_name(each.key, each.student.name): data for each, data in zip(marked, files)}


def mark_and_write(
    folder: Path,
    answers: Path,
    outputs: Outputs,
    tolerance: object,
    lang: str | None,
    force: bool,
    progress: Callable[[str], object],
) -> ClassMarks:
    record = read_record(folder)
    words, platform = language(lang or record.settings.lang), outputs.gradebook
    platform = platform and choice(platform, list(GRADEBOOKS), "The gradebook")
    column = Column(tidy(outputs.column or folder.resolve().name), _points(outputs.points), words)
    _check(outputs)
    _check_room((outputs.scores, outputs.summary), folder, answers, force)
    results, notes = mark_spreadsheet(folder, record, answers, tolerance, words.code, progress)
    marks = class_marks(results, notes, words.code)
    scores = gradebook_csv(platform, results, column) if platform else scores_csv(results, words)
    if outputs.feedback:
        old = [path for x in results if (path := outputs.feedback / pdf_name(x.key, x.student.name)).exists()]
        _check_room(old, folder, answers, force)
        pages = _pages(folder, replace(record, settings=replace(record.settings, lang=words.code)), results, progress)
        write_all(outputs.feedback, pages, old, "the feedback")
    if outputs.summary:
        from ...drawing import save_figure

        save_figure(marks.plot(), outputs.summary)
    if outputs.scores:
        write_whole(outputs.scores, scores)
    return marks
