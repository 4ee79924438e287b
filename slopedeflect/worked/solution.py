"""The worked solution as an object: a sequence of steps that shows itself and saves itself."""

import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, overload

from ..analysis.analysis import Analysis
from ..analysis.further.other_frames import in_relative_stiffnesses, relative_factor
from ..analysis.route import shortest_route
from ..arguments import RESULT, checked
from ..errors import ModelError, suggestion
from ..model.samples import STIFFNESS_ROLES
from ..reading.entry import several
from ..reading.formula import to_expr
from ..results.export import measured_from
from ..results.summary import section_results
from ..solution import Solution, analysis_of, request_of, solve
from ..typeset.document import Block, Heading
from ..typeset.markdown import to_markdown
from ..typeset.text import to_text
from .language import Language, language
from .page import Page, formulas
from .wanted import Wanted
from .working import Manner, Working
from .writers import Document, save
from .writers.document import data_address

if TYPE_CHECKING:
    from ..results.crossing import TrainEnvelope
    from ..results.envelope import Envelope
    from ..results.influence import Influence

DETAILS = ("full", "brief", "answers")
NUMBERS = ("symbolic", "fractions", "decimals")
PAPERS = ("a4", "letter")


@dataclass(frozen=True, repr=False)
class Step:
    """One step: its sentences, formulas, tables and figures. The `key` is the same in every language."""

    key: str
    title: str
    blocks: tuple[Block, ...]
    _point: str = "."

    def _with_heading(self) -> list[Block]:
        return [Heading(self.title), *self.blocks]

    def __repr__(self) -> str:
        return to_text(self._with_heading(), self._point)

    def _repr_markdown_(self) -> str:
        return to_markdown(self._with_heading(), self._point, data_address)


@checked()
class Worked(Sequence[Step]):
    """The steps, by number from 0 or by key: `steps[0]`, `steps["sways"]`."""

    def __init__(
        self, document: Document, steps: Sequence[Step], page: Page, in_full: Callable[[], Sequence[Step]]
    ) -> None:
        self._document, self._steps, self._page, self._in_full = document, tuple(steps), page, in_full

    @overload
    def __getitem__(self, index: int | str) -> Step: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Step]: ...
    @checked()
    def __getitem__(self, index: int | str | slice) -> Step | Sequence[Step]:
        if not isinstance(index, str):
            return self._steps[index]
        steps = {step.key: step for step in self._steps}
        if index not in steps:  # a short route may have done without it
            steps = {step.key: step for step in self._in_full()} | steps
        if index not in steps:
            raise KeyError(f'This solution has no step "{index}". {suggestion(index, steps)}')
        return steps[index]

    def __len__(self) -> int:
        return len(self._steps)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a .pdf, .html, .tex, .md or .ipynb file."""
        save(self._document, Path(path))

    def __repr__(self) -> str:
        return to_text(self._document.with_title(), self._document.point)

    def _repr_markdown_(self) -> str:
        return to_markdown(self._document.with_title(), self._document.point, data_address)


def choice(value: object, choices: Sequence[str], name: str) -> str:
    if str(value).lower() not in choices:
        raise ModelError(f'{name} cannot be "{value}". {suggestion(str(value), choices)}')
    return str(value).lower()


def _as_wanted(solution: Solution, numbers: str | None) -> Solution:
    """In closed form for "symbolic"; otherwise with the sample values put in, except for stiffnesses such as EI."""
    if numbers is None:
        return solution
    frame, options, model = solution.frame, request_of(solution), analysis_of(solution).model
    if numbers != "symbolic":
        frame = frame.subs(
            {
                s: model.samples[s]
                for s, role in model.roles.items()
                if s in model.samples and role not in STIFFNESS_ROLES
            }
        )
    exact = options.exact if numbers == "decimals" and not options.exact else None if numbers == "decimals" else True
    return solve(frame, **options._replace(exact=exact)._asdict())


@checked(solution=RESULT)
def worked(
    solution: "Solution | Influence | Envelope | TrainEnvelope",
    *,
    lang: str = "en",
    numbers: str | None = None,
    digits: int = 4,
    detail: str = "full",
    paper: str = "a4",
    title: str | None = None,
    course: str = "",
    author: str = "",
    mu: object = None,
    at: Sequence[str] = (),
    find: Sequence[str] = (),
) -> Worked:
    """The hand calculation of a solution, an influence line or an envelope, in its notation.

    `numbers` is "symbolic", "fractions" or "decimals"; by default as the solution shows itself. `detail` is "full",
    "brief" or "answers". `mu` works in Bažant's relative stiffnesses k = μJ/s. `at` adds sections, such as "AB:1.5".
    `find` stops at these results: names such as "M_BC" and "Ry(A)", or "moments", "shears", "axial", "reactions",
    "displacements" and "diagrams".
    """
    if not isinstance(digits, int) or not 2 <= digits <= 12:
        raise ModelError(f"digits cannot be {digits}. Give a whole number from 2 to 12.")
    words, detail, paper = language(lang), choice(detail, DETAILS, "detail"), choice(paper, PAPERS, "paper")
    numbers = numbers and choice(numbers, NUMBERS, "numbers")
    blank = Document(str(title or ""), (str(course), str(author)), (), words, paper)
    if not isinstance(solution, Solution):
        if mu is not None or find:
            raise ModelError("mu and find are for the solution of one loading. Leave them out.")
        return _of_working(working_of(solution, Manner(words, digits, detail, numbers, tuple(several(at)))), blank)
    solution = _as_wanted(solution, numbers)
    if mu is not None and solution.method != "slope-deflection":
        raise ModelError("Relative stiffnesses belong to the slope-deflection method. Leave out mu.")
    if mu is not None and (not (mu := to_expr(mu)).is_number or mu <= 0):
        raise ModelError(f"mu cannot be {mu}. Give a positive number, such as 1000.")
    wishes = _Wishes(words, digits, detail, mu, several(at), [str(name) for name in several(find)])
    route = analysis_of(solution) if mu is not None else shortest_route(analysis_of(solution))
    route = route.to_digits(digits)
    return _written(solution, route, wishes, blank)


def working_of(result: "Influence | Envelope | TrainEnvelope", manner: Manner) -> Working:
    """For the package's own use."""
    return result._worked(manner)  # noqa: SLF001


def _of_working(working: Working, blank: Document) -> Worked:
    head, steps = list(working.opening()), list[Step]()
    for key, title, blocks in working.steps():
        if own := tuple(blocks):
            steps.append(Step(key, f"{len(steps) + 1}. {title}", own, blank.point))
    title = blank.title or working.model.title or blank.words.text("titles.document")
    body = (*head, *(block for step in steps for block in (Heading(step.title), *step.blocks)))
    return Worked(replace(blank, title=title, blocks=body), steps, working.page, lambda: steps)


def in_general(solution: Solution, lang: str) -> Worked:
    """For the package's own use: by the route of the solution's own unknowns, even where a shorter one is open."""
    words = language(lang)
    return _written(solution, analysis_of(solution), _Wishes(words), Document("", (), (), words))


class _Wishes(NamedTuple):
    words: Language
    digits: int = 4
    detail: str = "full"
    mu: Any = None
    at: Sequence[str] = ()
    find: Sequence[str] = ()

    def page_of(self, analysis: Analysis) -> Page:
        page = Page(analysis, self.words, self.digits, analysis.options.fractions, self.detail == "brief")
        page.wanted = Wanted(analysis, self.find) if self.find else None
        if self.mu is None and self.detail != "answers":
            page.keep_EI_as_factor()
        return page


def _written(solution: Solution, route: Analysis, wishes: _Wishes, blank: Document) -> Worked:
    from .steps.opening import opening  # the steps take a while to import, and solving needs none of them

    def in_full() -> list[Step]:
        every = wishes._replace(find=())
        return _steps(every.page_of(analysis_of(solution)), every, with_tables=True)

    steps = _steps(page := wishes.page_of(route), wishes)
    title = blank.title or route.model.title or wishes.words.text("titles.document")
    body = (*opening(page), *(block for step in steps for block in (Heading(step.title), *step.blocks)))
    return Worked(replace(blank, title=title, blocks=body, solution=solution), steps, page, in_full)


def _steps(true: Page, wishes: _Wishes, with_tables: bool = False) -> list[Step]:
    """`with_tables`, the results are gathered in tables even where the steps have given them."""
    from .plan import IN_TRUE_STIFFNESSES, plan, title_of
    from .steps.stiffness import relative

    page, steps, notes = true, list[Step](), dict[str, list[Block]]()
    if (mu := wishes.mu) is not None:
        factor = relative_factor(true.model, mu)
        page = Page(
            in_relative_stiffnesses(true.analysis, factor),
            true.words,
            true.style.digits,
            true.style.fractions,
            true.brief,
        )
        page.pen.without_unit = "rotation", "translation"
        page.wanted, notes["stiffness"] = true.wanted, [relative(true, mu, factor)]
    for key, make in plan(page, wishes.detail, with_tables).items():
        with page.analysis.field.bounded():
            blocks = [*notes.get(key, ()), *make(true if key in IN_TRUE_STIFFNESSES else page)]
        blocks = true.wanted.part_of(key, blocks) if true.wanted else blocks
        blocks.extend(_sections(true, wishes.at) if key == "results" else ())
        if blocks:
            steps.append(Step(key, f"{len(steps) + 1}. {title_of(page, key)}", tuple(blocks), true.words.point))
    return steps


def _sections(page: Page, places: Sequence[str]) -> Iterator[Block]:
    for place in places:
        results, (bar, _, distance) = section_results(page.analysis, place), place.rpartition(":")
        lines = (page.chain(letter, page.style.result(x), unit=page.pen.unit(x, kind)) for letter, x, kind in results)
        yield from formulas(
            lines, page.say("answers.section", bar=bar, distance=distance, node=measured_from(page.analysis, place))
        )


def document_of(steps: Worked) -> Document:
    """For the package's own use."""
    return steps._document  # noqa: SLF001


def page_behind(steps: Worked) -> Page:
    """For the package's own use."""
    return steps._page  # noqa: SLF001
