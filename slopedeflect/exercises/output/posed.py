"""One problem as it is put to a student: its words, its figure, what is asked, and its worked solutions."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ...drawing import Drawing, Wording, plot_cases, plot_model
from ...errors import ModelError
from ...frame import Frame, model_of
from ...loads.cases import factors_of, under
from ...methods import WITHOUT_SYMMETRY
from ...solution import solve
from ...typeset.document import Block, Paragraph, Picture
from ...worked import Worked, worked
from ...worked.language import language
from ...worked.page import Page
from ...worked.solution import in_general, page_behind
from ...worst import envelope, influence
from ..further import Further, in_numbers
from ..problem import Problem
from ..record import Settings
from .question import as_posed, box, combinations_asked, statement


class Posed:
    """The same for a sheet of a set, and for practice on a screen."""

    def __init__(self, problem: Problem, settings: Settings, name_data: bool) -> None:
        self.problem, self.settings, self.words = problem, settings, language(settings.lang).about(settings.method)
        self.frame, self.page = as_posed(problem.frame), Page(problem.analysis, self.words, 4, False, False)
        self.figure = _figure(self.frame, problem, replace(self.page.wording, compact=False))
        self.statement = statement(self.page, problem, settings.tolerance, name_data)
        self.boxes = tuple(box(self.page, problem.key(each)) for each in problem.asked)

    @property
    def opening(self) -> list[Block]:
        given, rules = map(Paragraph, self.statement)
        return [given, Picture("frame", (), lambda: self.figure), rules]

    def solutions(self) -> list[Worked]:
        is_plain = not all(isinstance(each, Further) for each in self.problem.asked)
        plain = [_solution(self.frame, self.problem, self.settings)] if is_plain else []
        return [*plain, *_further(self.frame, self.problem, self.settings.lang)]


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
