"""All the solving and drawing for one variant. It starts from the variant's own file, so the key is that file's."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...drawing import Drawing, Wording, plot_cases, plot_model
from ...errors import ModelError
from ...frame import Frame, loads, model_of
from ...loads.cases import factors_of, under
from ...methods import WITHOUT_SYMMETRY
from ...solution import solve
from ...typeset.document import Block, Paragraph, Picture
from ...typeset.numbers import decimal
from ...worked import Worked, worked
from ...worked.language import inline, language
from ...worked.page import Page, table
from ...worked.solution import document_of, in_general, page_behind
from ...worst import envelope, influence
from ..further import Further, in_numbers
from ..problem import Problem
from ..record import Entry, Settings
from .blank_tables import blank_tables
from .gaps import with_gaps
from .markup import Question, question_of
from .pages import Binder, Pages, PageSource
from .question import as_posed, box, combinations_asked, statement

ONLINE_DOTS_PER_INCH = 130


class Prepared(NamedTuple):
    """All that one variant adds to the files of a set."""

    question: Question
    pages: dict[str, Pages]  # by the name of the PDF


def _solution(posed: Frame, problem: Problem, settings: Settings) -> Worked:
    """By the shortest route that still has what is asked, and the steps that are to be left blank."""
    if settings.method != Settings.method:
        solution = solve(
            posed,
            case=problem.case,
            method=settings.method,
            symmetry=settings.symmetry and settings.method not in WITHOUT_SYMMETRY,
        )
        moves = any(each.kind in ("rotation", "translation") for each in problem.asked)
        return worked(solution, lang=settings.lang, find=["reactions", "displacements", "diagrams"] if moves else ())
    of_the_route = any(each.is_equation or each.head in ("Delta", "psi") for each in problem.asked)
    solution = solve(posed, case=problem.case, symmetry=settings.symmetry and not of_the_route)
    steps = worked(solution, lang=settings.lang)
    has_all = set(settings.gaps) <= {step.key for step in steps}
    if has_all and not (of_the_route and page_behind(steps).is_determinate):
        return steps
    general = in_general(solve(posed, case=problem.case), settings.lang)
    is_richer = len({step.key for step in general} & set(settings.gaps)) > len(
        {step.key for step in steps} & set(settings.gaps)
    )
    return general if is_richer or of_the_route else steps


def _further(posed: Frame, problem: Problem, lang: str) -> Iterator[Worked]:
    """One for each influence line, and one for each envelope."""
    model, groups = problem.model, dict[tuple[bool, str], list[str]]()
    for each in (each for each in problem.asked if isinstance(each, Further)):
        subject = in_numbers(model, each.subject)
        own = groups.setdefault((each.is_ordinate, subject if each.is_ordinate else each.under), [])
        own += [in_numbers(model, each.under)] if each.is_ordinate else re.findall(r"\((.*:.*)\)", subject)
    for (is_line, name), places in groups.items():
        if not is_line:
            yield worked(envelope(posed, *filter(None, [name])), lang=lang, at=list(dict.fromkeys(places)))
            continue
        try:
            yield worked(influence(posed, name), lang=lang, at=places)
        except ModelError:  # the frame has no single path that holds them all
            yield from (worked(influence(posed, name, [x.rpartition(":")[0]]), lang=lang, at=[x]) for x in places)


def _figure(posed: Frame, problem: Problem, wording: Wording) -> Drawing:
    """The loads that the questions are about."""
    model = model_of(posed)
    if names := combinations_asked(problem):
        return plot_cases(model, dict.fromkeys(case for name in names for case in factors_of(model, name)), wording)
    is_unloaded = all(isinstance(each, Further) for each in problem.asked)
    return plot_model(replace(model, loads=()) if is_unloaded else under(model, problem.case), wording=wording)


def title_of(frame: Frame, settings: Settings) -> str:
    return model_of(frame).title or language(settings.lang).text("sheet.title")


def prepare(text: str, variant: str, settings: Settings) -> Prepared:
    problem, words = Problem(loads(text)), language(settings.lang).about(settings.method)
    posed, page = as_posed(problem.frame), Page(problem.analysis, words, 4, False, False)
    figure = _figure(posed, problem, replace(page.wording, compact=False))
    said = statement(page, problem, settings.tolerance, name_data=not settings.family)
    boxes = tuple(box(page, problem.key(each)) for each in problem.asked)
    question = question_of(
        title_of(problem.frame, settings), variant, said, boxes, figure.png(ONLINE_DOTS_PER_INCH), words
    )
    given, rules = map(Paragraph, said)
    opening: list[Block] = [given, Picture("frame", (), lambda: figure), rules]
    pages = {"sheets.pdf": PageSource(words.point, variant).pages([*opening, *blank_tables(page, problem)], boxes)}
    solutions: list[Worked] = []
    if settings.solutions or settings.gaps:
        is_plain = not all(isinstance(each, Further) for each in problem.asked)
        solutions = [
            *([_solution(posed, problem, settings)] if is_plain else []),
            *_further(posed, problem, settings.lang),
        ]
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
