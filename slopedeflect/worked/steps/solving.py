"""Solving the equations: as a matrix, by elimination where a reader can follow it, and the values."""

from collections.abc import Iterator, Sequence
from typing import Any

from ...analysis.further.elimination import REDUCED, Stage, by_hand
from ...calculation.lines import Line
from ...results.equations import matrix_equation
from ...typeset.breaking import line_width
from ...typeset.document import Block, Display, Formulas
from ..page import Page, formulas

MOST_IN_MATRIX = 12
MOST_ELIMINATED = 9  # unknowns in one group, beyond which nobody eliminates by hand
MOST_IN_LETTERS = 3
LONGEST_LINE = 75.0  # ems: a closed form that needs longer lines than this shows only its result


def _lines(page: Page, stage: Stage) -> Iterator[Display]:
    for line in stage.lines:
        if line.quantity is not REDUCED:
            yield page.worked(line) if line.term.parts else page.result(line)
            continue
        if stage.what == "remaining" and len(line.term.parts) > 1:
            put_in = Display(page.pen.with_forms(line))
            yield from [put_in] if line_width(put_in) < LONGEST_LINE * (1 if page.style.in_letters else 2.5) else ()
        yield page.collected(line)


def _elimination(page: Page, last: Sequence[Any]) -> list[Block]:
    """Nothing where it is too long to follow."""
    in_letters, blocks = page.style.in_letters, list[Block]()
    if page.brief or (in_letters and len(page.analysis.unknowns) > MOST_IN_LETTERS + 1):
        return []
    for stage in by_hand(page.analysis, last, MOST_IN_LETTERS if in_letters else MOST_ELIMINATED):
        letters = page.words.listed(page.analysis.letters[key] for key in stage.unknowns)
        blocks += [
            page.say(f"solving.{stage.what}", stage.how_many, tag=stage.tag, letters=letters),
            *formulas(_lines(page, stage)),
        ]
    widths = [line_width(line) for block in blocks if isinstance(block, Formulas) for line in block.lines]
    return blocks if max(widths, default=0) <= (LONGEST_LINE if in_letters else 200) else []


def short_names(page: Page) -> Iterator[Block]:
    yield from formulas(map(Display, page.style.definitions(page.style.denominators)), page.say("solving.where"))


def solved_values(page: Page, lines: list[Line]) -> Iterator[Block]:
    yield from formulas(map(page.result, lines))
    yield from short_names(page)
    if page.style.in_letters and page.style.denominators and not page.brief and (numbers := page.in_numbers):
        checks = (numbers.result(numbers.lines[line.key]) for line in lines)
        yield from formulas(checks, page.say("solving.to_check", values=page.samples()))


def solving(page: Page, with_matrix: bool = True, sways_last: bool = True) -> Iterator[Block]:
    analysis, count = page.analysis, len(page.analysis.unknowns)
    if with_matrix and 1 < count <= MOST_IN_MATRIX:
        matrix = Display(matrix_equation(page.style, analysis.equations, analysis.letters))
        yield from formulas([matrix] if line_width(matrix) < 62 else [], page.say("solving.matrix"))
    working = _elimination(page, list(page.linkage.sways) if sways_last else []) if count else []
    yield from working
    if count > 1 or (count and not working):
        by_algebra = page.style.in_letters and not page.brief and count > 1
        yield page.say("solving.summary" if working else "solving.algebra" if by_algebra else "solving.result", count)
        yield from solved_values(page, [page.lines[unknown.line] for unknown in analysis.unknowns.values()])
