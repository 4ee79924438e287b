"""The bending moment within each loaded bar: under its point loads, and where the shear vanishes."""

from collections.abc import Iterator

from ...analysis.further.peaks import Station, within
from ...calculation.pen import SHORT
from ...calculation.units import unit_of
from ...errors import ModelError
from ...model.places import Whole
from ...typeset.breaking import width
from ...typeset.document import Block, Display
from ...typeset.tree import ZERO, Bracket, Letter, equal
from ..page import Page, formulas
from .stiffness import X


def _lines(page: Page, bar: str, quantity: str) -> Iterator[Display]:
    style = page.style
    axes = {"M": quantity[1:], "V": {"Mz": "y", "My": "z"}.get(quantity, "")}
    letters = {base: Letter(base, axis + "′" * len(axis)) for base, axis in axes.items()}
    for point in within(page.analysis, bar, quantity):
        if isinstance(point, Station):
            reach, result = style.data(point.segment.length), style.result(point.value)
            numbers = style.polynomial(point.curve.powers, reach, style.result) + style.data(point.jump)
            unit = page.pen.unit(point.value, "moment" if point.letter == "M" else "force")
            letter = letters[point.letter] * Bracket(style.data(point.segment.end))
            yield page.chain(letter, *([] if point.curve.rest else [numbers]), result, unit=unit)
            continue
        at, offset, value = (
            style.written(x if style.fractions or style.in_letters else x.evalf(), 0) for x in point[2:]
        )
        if width(value) > 3 * SHORT:
            raise ModelError("too long to print")
        if point.curve.rest:
            yield Display(equal(letters["M"] * Bracket(X), page.curve(point.curve, point.segment)))
        yield Display(equal(page.curve(point.curve.slope(), point.segment), ZERO), then=equal(X, at))
        unit = "" if point.value.free_symbols else unit_of(page.model, "moment")
        numbers = style.polynomial(point.curve.powers, offset, style.result)
        if width(at) > SHORT:  # nobody multiplies that out by hand
            at, numbers = X, page.curve(point.curve, point.segment)
        yield page.chain(letters["M"] * Bracket(at), *([] if point.curve.rest else [numbers]), value, unit=unit)


def peaks(page: Page) -> Iterator[Block]:
    why = page.words("peaks.space" if page.model.space else "peaks.why")
    for name, bar in page.analysis.loading.bars.items():
        is_reversed = page.analysis.field.approx(bar.member.axes[0][0]) < -0.5 and not page.model.space
        for quantity, plane in zip(("Mz", "My") if page.model.space else ("M",), bar.member.bending):
            try:
                lines = list(_lines(page, name, quantity)) if bar.acting[plane] and page.in_half(Whole(name)) else []
            except ModelError:  # where it peaks depends on values that the user has not given
                continue
            yield from formulas(
                lines,
                page.sentences(
                    why,
                    page.when(is_reversed, "peaks.reversed", bar=name),
                    page.words("peaks.bar", bar=name, x=X, node=bar.member.nodes[0]),
                ),
            )
            why = () if lines else why
