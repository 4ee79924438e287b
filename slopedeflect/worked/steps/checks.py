"""The check that a reader can repeat: the equilibrium of the whole frame."""

from collections.abc import Iterator

from ...analysis.further.checks import whole_frame
from ...typeset.document import Block, Display
from ...typeset.tree import ZERO, Letter, equal, product
from ..page import Page, formulas
from .forces import for_statics


def checks(whole: Page) -> Iterator[Block]:
    page = for_statics(whole)
    numbers, pole = page.pen.in_numbers, next(iter(page.model.supports))
    sums = (line for line in whole_frame(page.analysis, pole) if numbers(line) != ZERO)
    lines = [Display(equal(product(Letter("Σ"), page.pen.letter(x)), numbers(x), page.value(x))) for x in sums]
    yield from formulas(lines, page.say("checks.whole", node=pole))
