"""Checks that a reader can repeat: the joints, the storeys and the whole frame."""

from collections.abc import Iterator

from ...analysis.further.checks import joints, storeys, whole_frame
from ...typeset.document import Block, Display
from ...typeset.tree import ZERO, Summation, equal
from ..page import Page, formulas
from .forces import for_statics


def checks(whole: Page) -> Iterator[Block]:
    page = for_statics(whole)
    analysis, numbers, pole = page.analysis, page.pen.in_numbers, next(iter(page.model.supports))
    if not page.brief:
        lines = [Display(numbers(line), line.place) for line in joints(analysis)]
        yield from formulas(lines, page.say("checks.joints", len(lines)))
        floors = storeys(analysis) if analysis.options.method == "slope-deflection" else ()
        lines = [Display(equal(numbers(x), page.value(x.about)), x.place) for x in floors if numbers(x) != ZERO]
        yield from formulas(lines, page.say("checks.storeys", len(lines)))
    sums = (line for line in whole_frame(analysis, pole) if numbers(line) != ZERO)
    lines = [Display(equal(Summation(page.pen.letter(line)), numbers(line), page.value(line))) for line in sums]
    yield from formulas(lines, page.say("checks.whole", node=pole))
