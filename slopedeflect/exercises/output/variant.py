"""All the solving and drawing for one variant. It starts from the variant's own file, so the key is that file's."""

from dataclasses import replace
from typing import NamedTuple

from ...drawing import figure_bytes, plot_model
from ...frame import Frame, loads, model_of
from ...methods import WITHOUT_SYMMETRY
from ...solution import solve
from ...typeset.document import Block, Paragraph, Picture
from ...typeset.numbers import decimal
from ...worked import Worked, worked
from ...worked.language import inline, language
from ...worked.page import Page, table
from ...worked.solution import document_of, in_general, page_behind
from ..problem import Problem
from ..record import Settings
from .blank_tables import blank_tables
from .gaps import with_gaps
from .pages import Pages, PageSource
from .question import Question, as_posed, box, statement

ONLINE_DOTS_PER_INCH = 130


class Prepared(NamedTuple):
    """All that one variant adds to the files of a set."""

    question: Question
    pages: dict[str, Pages]  # by the name of the PDF


def _solution(posed: Frame, problem: Problem, settings: Settings) -> Worked:
    """By the shortest route that still has what is asked, and the steps that are to be left blank."""
    if settings.method != Settings.method:
        solution = solve(
            posed, method=settings.method, symmetry=settings.symmetry and settings.method not in WITHOUT_SYMMETRY
        )
        moves = any(each.kind in ("rotation", "translation") for each in problem.asked)
        return worked(solution, lang=settings.lang, find=["reactions", "displacements", "diagrams"] if moves else ())
    of_the_route = any(each.is_equation or each.head in ("Delta", "psi") for each in problem.asked)
    solution = solve(posed, symmetry=settings.symmetry and not of_the_route)
    steps = worked(solution, lang=settings.lang)
    has_all = set(settings.gaps) <= {step.key for step in steps}
    if has_all and not (of_the_route and page_behind(steps).is_determinate):
        return steps
    general = in_general(solve(posed), settings.lang)
    is_richer = len({step.key for step in general} & set(settings.gaps)) > len(
        {step.key for step in steps} & set(settings.gaps)
    )
    return general if is_richer or of_the_route else steps


def prepare(text: str, variant: str, settings: Settings) -> Prepared:
    problem, words = Problem(loads(text)), language(settings.lang).about(settings.method)
    posed, page = as_posed(problem.frame), Page(problem.analysis, words, 4, False, False)
    figure = plot_model(model_of(posed), wording=replace(page.wording, compact=False))
    question = Question(
        problem.model.title or words.text("sheet.title"),
        statement(page, problem, settings.tolerance, name_data=not settings.family),
        tuple(box(page, problem.key(each)) for each in problem.asked),
        figure_bytes(figure, "png", dpi=ONLINE_DOTS_PER_INCH),
    )
    given, rules = map(Paragraph, question.statement)
    opening: list[Block] = [given, Picture("frame", (), lambda: figure), rules]
    pages = {
        "sheets.pdf": PageSource(words.point, variant).pages([*opening, *blank_tables(page, problem)], question.boxes)
    }
    if settings.solutions or settings.gaps:
        steps = _solution(posed, problem, settings)
    if settings.solutions:
        rows = [(each.letter, each.meaning, inline(decimal(each.number, 4), " ", each.unit)) for each in question.boxes]
        answers = table([words("sheet.asked"), "", words("sheet.answer")], rows, 2)
        pages["solutions.pdf"] = PageSource(words.point, variant).pages([answers, *document_of(steps).numbered()])
    if settings.gaps:
        blocks = [*opening, *with_gaps(steps, settings.gaps)]
        pages["gaps.pdf"] = PageSource(words.point, variant).pages(blocks)
    return Prepared(question, pages)
