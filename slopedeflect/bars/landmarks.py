"""The points of a diagram that matter, found in floating point: ends, breaks, peaks and changes of sign."""

from itertools import pairwise
from typing import NamedTuple

from .along import Along
from .curves import Curve


class Landmark(NamedTuple):
    segment: int
    offset: float  # into the segment
    kind: str  # "start" or "end" of the segment, or a "root" inside it
    at: float  # from the bar's first node
    value: float


def _mark(along: Along, quantity: str, segment: int, offset: float, kind: str) -> Landmark:
    value = along.curves(quantity)[segment].at(along.field, along.field.one * offset)
    return Landmark(segment, offset, kind, float(along.segments[segment].start) + offset, float(value))


def _crossings(along: Along, curve: Curve, length: float, noise: float) -> list[float]:
    """Where the curve changes sign inside a segment. Between the crossings of its slope it can do so only once."""
    if curve.is_polynomial and len(curve.powers) < 2:
        return []

    def value(at: float) -> float:
        return float(curve.at(along.field, along.field.one * at))

    smooth = curve.is_polynomial and len(curve.powers) < 8
    turns = _crossings(along, curve.slope(), length, 0.0) if smooth else [length * i / 64 for i in range(1, 64)]
    found = []
    for low, high in pairwise(at for at in (0.0, *turns, length) if abs(value(at)) > noise):
        rising = value(high) > 0
        if (value(low) > 0) != rising:
            plain = Curve(tuple(map(float, curve.powers))) if smooth else None  # which is quicker to work out
            for _ in range(60):
                middle = (low + high) / 2
                there = float(plain.at(along.field, middle)) if plain else value(middle)
                low, high = (low, middle) if (there > 0) == rising else (middle, high)
            found.append(high)
    return found


def outline(along: Along, quantity: str, noise: float) -> list[Landmark]:
    """Both ends of every segment and each peak inside one, in order. Values within `noise` count as zero."""
    if (quantity, noise) not in along.outlines:
        along.outlines[quantity, noise] = _outline(along, quantity, noise)
    marks: list[Landmark] = along.outlines[quantity, noise]
    return marks


def _outline(along: Along, quantity: str, noise: float) -> list[Landmark]:
    marks = []
    for i, (segment, slope) in enumerate(zip(along.segments, along.slopes(quantity))):
        length = float(segment.length)
        peaks = _crossings(along, slope, length, noise / float(along.member.length))
        places = [(0.0, "start"), *((peak, "root") for peak in peaks), (length, "end")]
        marks += [_mark(along, quantity, i, offset, kind) for offset, kind in places]
    return [mark._replace(value=0.0) if abs(mark.value) <= noise else mark for mark in marks]


def sign_changes(along: Along, quantity: str, noise: float) -> list[Landmark]:
    """For a bending moment, the points of contraflexure."""
    marks = outline(along, quantity, noise)
    signed = [i for i, mark in enumerate(marks) if mark.value]
    found = []
    for i, j in pairwise(signed):
        before, after = marks[i], marks[j]
        if (before.value > 0) == (after.value > 0):
            continue
        if before.segment != after.segment:  # zero at a station, or a jump through zero
            found.append(next(mark for mark in marks[i:j] if mark.kind == "end")._replace(value=0.0))
        else:
            length = float(along.segments[before.segment].length)
            roots = _crossings(along, along.curves(quantity)[before.segment], length, noise)
            inside = [root for root in roots if before.offset <= root <= after.offset]
            found += [_mark(along, quantity, before.segment, root, "root")._replace(value=0.0) for root in inside]
    return found
