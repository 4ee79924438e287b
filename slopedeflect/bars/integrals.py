"""Mohr's integrals along one segment of a bar: the work of one state's forces through another's strains."""

from ..algebra.field import Field, Scalar
from .curves import Curve
from .stations import Segment


def unit_moment(segment: Segment, length: Scalar, end: int) -> Curve:
    """The bending moment under a counter-clockwise unit moment on one end of the simply supported bar."""
    return Curve((segment.start / length - (1 - end), 1 / length))


def over_depth(field: Field, segment: Segment, integrand: Curve, power: int) -> Scalar:
    """∫ integrand / ρ^power, where ρ is the depth ratio."""
    return integrand.over_depth(segment, power).integral(field.zero).at(field, segment.length)


def bending_work(field: Field, segment: Segment, first: Curve, second: Curve) -> Scalar:
    """∫ M₁ M₂ / ρ³, which is still to be divided by EI."""
    return over_depth(field, segment, first.times(second), 3)


def shear_work(field: Field, segment: Segment, first: Curve, second: Curve) -> Scalar:
    """∫ V₁ V₂ / ρ from the two moment diagrams, which is still to be divided by GAs."""
    return over_depth(field, segment, first.slope().times(second.slope()), 1)
