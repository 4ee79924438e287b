"""Mohr's integrals along one segment of a bar: the work of one state's forces through another's strains."""

from ..algebra.field import Field, Scalar
from .curves import Curve
from .stations import Segment


def unit_moment(segment: Segment, length: Scalar, end: int) -> Curve:
    """The bending moment under a counter-clockwise unit moment on one end of the simply supported bar."""
    return Curve((segment.start / length - (1 - end), 1 / length))


def whole_of(field: Field, segment: Segment, integrand: Curve) -> Scalar:
    return integrand.integral(field.zero).at(field, segment.length)


def bending_work(field: Field, segment: Segment, first: Curve, second: Curve, plane: str) -> Scalar:
    """∫ M₁ M₂, weighted for a section that varies. It is still to be divided by EI."""
    return whole_of(field, segment, first.times(second).softened(segment, plane))


def shear_work(field: Field, segment: Segment, first: Curve, second: Curve) -> Scalar:
    """Likewise ∫ V₁ V₂ from the two moment diagrams, which is still to be divided by GAs."""
    return whole_of(field, segment, first.slope().times(second.slope()).softened(segment, "V"))
