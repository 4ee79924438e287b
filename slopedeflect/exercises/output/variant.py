"""All the solving and drawing for one variant. It starts from the variant's own file, so the key is that file's."""

from collections.abc import Sequence
from typing import NamedTuple

from ...frame import Frame, loads, model_of
from ...typeset.numbers import decimal
from ...worked.language import inline, language
from ...worked.page import table
from ...worked.solution import document_of
from ..problem import Problem
from ..record import Entry, Settings
from .blank_tables import blank_tables
from .gaps import with_gaps
from .markup import Question, question_of
from .pages import Binder, Pages, PageSource
from .posed import Posed

ONLINE_DOTS_PER_INCH = 130


class Prepared(NamedTuple):
    """All that one variant adds to the files of a set."""

    question: Question
    pages: dict[str, Pages]  # by the name of the PDF


def title_of(frame: Frame, settings: Settings) -> str:
    return model_of(frame).title or language(settings.lang).text("sheet.title")


def prepare(text: str, variant: str, settings: Settings) -> Prepared:
    posed = Posed(problem := Problem(loads(text)), settings, name_data=not settings.family)
    words, boxes, opening, picture = posed.words, posed.boxes, posed.opening, posed.figure.png(ONLINE_DOTS_PER_INCH)
    question = question_of(title_of(problem.frame, settings), variant, posed.statement, boxes, picture, words)
    pages = {
        "sheets.pdf": PageSource(words.point, variant).pages([*opening, *blank_tables(posed.page, problem)], boxes)
    }
    solutions = posed.solutions() if settings.solutions or settings.gaps else []
    if settings.solutions:
        rows = [(each.letter, each.meaning, inline(decimal(each.number, 4), " ", each.unit)) for each in boxes]
        answers = table([words("sheet.asked"), "", words("sheet.answer")], rows, 2)
        working = (block for steps in solutions for block in document_of(steps).numbered())
        pages["solutions.pdf"] = PageSource(words.point, variant).pages([answers, *working])
    if settings.gaps:
        blocks = [*opening, *with_gaps(solutions[0], settings.gaps)]
        pages["gaps.pdf"] = PageSource(words.point, variant).pages(blocks)
    return Prepared(question, pages)


def typeset(
    variants: Sequence[tuple[Entry, str]], settings: Settings, title: str, is_part: bool
) -> tuple[list[Question], dict[str, bytes]]:
    """The questions of some variants, given with their model files, and their PDFs by name."""
    binder, prepared = Binder(settings, title), {x: prepare(text, x.variant, settings) for x, text in variants}
    files = {
        name: binder.bound([(entry, each.pages[name]) for entry, each in prepared.items()], is_part)
        for name in settings.documents
    }
    if settings.separate:
        files |= {entry.sheet: binder.bound([(entry, each.pages["sheets.pdf"])]) for entry, each in prepared.items()}
    return [each.question for each in prepared.values()], files
