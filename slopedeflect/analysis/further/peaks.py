"""The bending moment within a loaded bar: under its point loads, and where the shear vanishes."""

from collections.abc import Iterator
from typing import NamedTuple

from ...algebra.field import Expr, Scalar
from ...bars.curves import Curve
from ...bars.stations import Segment
from ...results.points import closed_point, exact_segment, general, outline_of
from ..analysis import Analysis


class Station(NamedTuple):
    """M or V at the end of a segment: its `curve` there, plus any `jump`."""

    letter: str
    segment: Segment
    curve: Curve
    jump: Scalar
    value: Scalar


class Peak(NamedTuple):
    """M where V vanishes, at `offset` into the segment. Its place may hold a root, so these are formulas."""

    segment: Segment
    curve: Curve
    at: Expr
    offset: Expr
    value: Expr


def within(analysis: Analysis, bar: str, quantity: str) -> Iterator[Station | Peak]:
    """From the first node up to the last point that matters. A ModelError where that depends on missing values."""
    along, field, cleaned = analysis.along(bar), analysis.field, analysis.state.cleaned
    curves = [
        Curve(
            tuple(
                c if cleaned(c * along.member.length**n, "moment") else field.zero for n, c in enumerate(curve.powers)
            ),
            rest=curve.rest,
        )
        for curve in along.curves(quantity)
    ]
    marks = general(analysis, lambda each: outline_of(each, bar, quantity), "")
    loaded = {part.shape.start for part in along.loaded.parts if part.shape.start == part.shape.end}
    wanted = [i for i, m in enumerate(marks[:-1]) if m.kind == "root" or (m.kind == "end" and m.segment + 1 in loaded)]
    for i, mark in enumerate(marks[: max(wanted, default=-1) + 1]):
        index = exact_segment(analysis, bar, mark)
        segment, curve = along.segments[index], curves[index]
        if mark.kind == "root":
            at, value = closed_point(analysis, bar, quantity, mark)
            yield Peak(segment, curve, at, at - field.expr(segment.start), value)
        elif mark.kind == "end":
            yield Station("M", segment, curve, field.zero, cleaned(curve.at(field, segment.length), "moment"))
            if i < wanted[-1]:
                beyond = curves[index + 1].slope().at(field, field.zero)
                yield Station(
                    "V",
                    segment,
                    curve.slope(),
                    cleaned(beyond - curve.slope().at(field, segment.length), "force"),
                    beyond,
                )
