"""Each bar's largest deflection and its place. It has a closed form where that place is a fixed share of the bar."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import sympy

from ..algebra.quotient import Quotient
from ..analysis.analysis import Analysis
from ..bars.landmarks import Landmark
from ..bars.member import Member
from ..errors import ModelError
from ..model.samples import unsampled
from ..typeset.breaking import width
from ..typeset.numbers import decimal
from ..typeset.tree import Math
from .points import OTHER_SAMPLES, exact_segment, extremes_of

MOST_BARS = 60
MOST_IN_CLOSED_FORM = 12  # bars
MOST_TERMS = 40  # of a coefficient of the elastic curve
WIDEST = 14.0  # ems


class Peak(NamedTuple):
    """A deflection along the bar's own axis, at a distance from its first node."""

    at: Math
    value: Math


class Deflection(NamedTuple):
    """`from_chord` is None where the chord stays put, and either is None where it has no short closed form."""

    member: Member
    quantity: str  # "v", or in space also "w"
    largest: Peak | None
    from_chord: Peak | None


def largest_deflections(analysis: Analysis, digits: int) -> Iterator[Deflection]:
    """Of the bars that bend."""
    members = analysis.structure.members
    if len(members) > (MOST_IN_CLOSED_FORM if unsampled(analysis.model) else MOST_BARS):
        return
    for name, member in members.items():
        for quantity in "vw"[: len(member.bending)]:
            marks = [_largest(analysis.sampled, name, each) for each in (quantity, f"{quantity}_chord")]
            if marks[1].value:
                chord_moves = abs(marks[0].value - marks[1].value) > 1e-9 * abs(marks[1].value)
                largest = _peak(analysis, name, quantity, digits)
                from_chord = _peak(analysis, name, f"{quantity}_chord", digits) if chord_moves else None
                yield from [Deflection(member, quantity, largest, from_chord)] if largest or from_chord else ()


def _largest(numbers: Analysis, bar: str, quantity: str) -> Landmark:
    """In size; of two alike, the first."""
    first, second = sorted(extremes_of(numbers, bar, quantity), key=lambda mark: mark.at)
    return second if abs(second.value) > abs(first.value) * (1 + 1e-9) else first


def _share(numbers: Analysis, bar: str, mark: Landmark) -> float:
    return mark.segment + mark.offset / float(numbers.along(bar).segments[mark.segment].length)


def _peak(analysis: Analysis, bar: str, quantity: str, digits: int) -> Peak | None:
    mark, field = _largest(analysis.sampled, bar, quantity), analysis.field
    if not unsampled(analysis.model):
        return Peak(decimal(mark.at, digits), decimal(mark.value, digits))
    share = _share(analysis.sampled, bar, mark)
    others = (analysis.at_samples(seed) for seed in OTHER_SAMPLES[:3])
    if any(abs(_share(each, bar, _largest(each, bar, quantity)) - share) > 1e-8 for each in others):
        return None
    share, index, along = share - mark.segment, exact_segment(analysis, bar, mark), analysis.along(bar)
    simple = Fraction(share).limit_denominator(24)
    place = sympy.Rational(simple if abs(simple - share) < 1e-10 else f"{share:.15g}")
    try:
        with field.bounded(1e7):
            curve, offset = along.curves(quantity)[index], along.segments[index].length * field.of(place)
            if any(isinstance(c, Quotient) and sum(map(len, c.parts())) > MOST_TERMS for c in curve.powers):
                return None
            style = analysis.styled(digits, analysis.options.fractions and place.q <= 24)
            found = Peak(style.result(along.segments[index].start + offset), style.result(curve.at(field, offset)))
    except ModelError:
        return None
    return found if width(found.value) <= WIDEST else None
