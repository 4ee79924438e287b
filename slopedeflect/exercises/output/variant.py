"""All the solving and drawing for one variant. It starts from the variant's own file, so the key is that file's."""

from typing import NamedTuple

from ...drawing import figure_bytes, plot_model
from ...frame import loads, model_of
from ...solution import solve
from ...typeset.document import Block, Paragraph, Picture
from ...typeset.numbers import decimal
from ...worked import worked
from ...worked.language import inline, language
from ...worked.page import Page, table
from ...worked.solution import document_of
from ..problem import Problem
from ..record import Settings
from .gaps import with_gaps
from .pages import Pages, PageSource
from .question import Question, as_posed, box, statement

ONLINE_DOTS_PER_INCH = 130


class Prepared(NamedTuple):
    """All that one variant adds to the files of a set."""

    question: Question
    pages: dict[str, Pages]  # by the name of the PDF


def prepare(text: str, variant: str, settings: Settings) -> Prepared:
    problem, words = Problem(loads(text)), language(settings.lang)
    posed, page = as_posed(problem.frame), Page(problem.analysis, words, 4, False, False)
    figure = plot_model(model_of(posed), wording=page.wording)
    question = Question(
        problem.model.title or words.text("sheet.title"),
        statement(page, problem, settings.tolerance, name_data=not settings.family),
        tuple(box(page, problem.key(each)) for each in problem.asked),
        figure_bytes(figure, "png", dpi=ONLINE_DOTS_PER_INCH),
    )
    given, rules = map(Paragraph, question.statement)
    opening: list[Block] = [given, Picture("frame", (), lambda: figure), rules]
    pages = {"sheets.pdf": PageSource(words.point, variant).pages(opening, question.boxes)}
    if settings.solutions or settings.gaps:
        steps = worked(solve(posed), lang=settings.lang)
    if settings.solutions:
        rows = [(each.letter, each.meaning, inline(decimal(each.number, 4), " ", each.unit)) for each in question.boxes]
        answers = table([words("sheet.asked"), "", words("sheet.answer")], rows, 2)
        pages["solutions.pdf"] = PageSource(words.point, variant).pages([answers, *document_of(steps).numbered()])
    if settings.gaps:
        blocks = [*opening, *with_gaps(steps, settings.gaps, words)]
        pages["gaps.pdf"] = PageSource(words.point, variant).pages(blocks)
    return Prepared(question, pages)
