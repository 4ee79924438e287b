"""Mohr's integrals along one bar, segment by segment: the work of one state's forces through another's strains."""

from collections.abc import Sequence

from ..algebra.field import Scalar
from .bending import Span
from .curves import Curve
from .stations import Segment, compliance


def _over(span: Span, segment: Segment, integrand: Curve, power: int) -> Scalar:
    return integrand.over_depth(segment, power).integral(span.field.zero).at(span.field, segment.length)


def bending_work(span: Span, first: Sequence[Curve], second: Sequence[Curve]) -> list[Scalar]:
    """∫ M₁ M₂ / EI"""
    return [
        _over(span, segment, one.times(other), 3)
        * compliance(span.field, span.EI if segment.EI is None else segment.EI)
        for segment, one, other in zip(span.stations.segments(), first, second)
    ]


def shear_work(span: Span, first: Sequence[Curve], second: Sequence[Curve]) -> list[Scalar]:
    """∫ V₁ V₂ / GAs, from the two moment diagrams."""
    give = compliance(span.field, span.stations.bar.GAs)
    return [
        _over(span, segment, one.slope().times(other.slope()), 1) * give if give else give
        for segment, one, other in zip(span.stations.segments(), first, second)
    ]


def thermal_work(span: Span, moments: Sequence[Curve]) -> list[Scalar]:
    """∫ M κ"""
    return [
        _over(span, segment, curve, 1) * span.curvature if span.curvature else span.curvature
        for segment, curve in zip(span.stations.segments(), moments)
    ]
