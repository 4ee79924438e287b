"""Closing comparisons: with and without axial strain, and the force method beside the displacement method."""

from collections.abc import Iterator

from ...errors import ModelError
from ...results.comparisons import WithAndWithout, flexibility_by_unit_loads, unknown_counts
from ...results.matrices import matrix_method
from ...typeset.breaking import width
from ...typeset.document import Block, Display
from ...typeset.tree import Letter, equal, identity
from ..page import Page, formulas, table

MOST_COORDINATES = 10
WIDEST = 60.0  # ems


def axial(page: Page) -> Iterator[Block]:
    try:
        comparison = WithAndWithout(page.analysis)
    except ModelError:  # no bar stretches, or without stretching the frame cannot take its temperature
        return
    found = comparison.table(
        ((), *(page.words(f"axial.{key}") for key in ("with", "without", "change"))), page.style.digits
    )
    if 0 < len(found.rows) <= 60 and not page.is_truss:
        at_samples = page.when(page.model.roles and page.in_numbers, "answers.at_samples", values=page.samples())
        yield page.sentences(at_samples, page.words("axial.why"))
        yield found


def duality(page: Page) -> Iterator[Block]:
    names, counts = (
        (page.words(f"force.by_{key}") for key in ("slopes", "matrix", "forces")),
        unknown_counts(page.analysis),
    )
    yield page.say("force.counts")
    yield table([page.words("force.method"), page.words("force.unknowns")], zip(names, counts.values()))
    for each in (page, page.in_numbers) if not page.brief and 0 < counts["matrix"] <= MOST_COORDINATES else ():
        if each is None or (each.style.in_letters and counts["matrix"] > 3):
            continue
        flexibility, stiffness = flexibility_by_unit_loads(each.analysis), matrix_method(each.analysis).stiffness.value
        if width(written := each.style.matrix(flexibility)) <= WIDEST:
            letters, delta, x = page.words.listed(each.analysis.by_matrices.letters.values()), Letter("δ"), Letter("x")
            at_samples = page.when(each is not page, "answers.at_samples", values=page.samples())
            yield from formulas(
                [Display(equal(delta, written))],
                page.sentences(at_samples, page.words("force.duality", letters=letters)),
            )
            inverse = [equal(x, each.style.matrix(stiffness)), equal(delta * x, identity(counts["matrix"]))]
            yield from formulas(map(Display, inverse), page.say("force.inverse"))
            return
