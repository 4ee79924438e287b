"""Points along a solved bar, close enough to draw its curves."""

import math
from collections.abc import Iterable

from ...bars.along import Along


def traced(
    along: Along, quantities: Iterable[str], steps: int, through: Iterable[float] = ()
) -> list[tuple[float, ...]]:
    """Each distance with the quantities there. A station comes twice, so that a jump is drawn square to the bar."""
    curves, extra = [along.curves(quantity) for quantity in quantities], list(through)
    points = []
    for i, segment in enumerate(along.segments):
        start, length = float(segment.start), float(segment.length)
        straight = all(each[i].is_polynomial and len(each[i].powers) <= 2 for each in curves)
        count = 1 if straight else max(4, math.ceil(steps * length / float(along.member.length)))
        offsets = {length * n / count for n in range(count + 1)} | {
            at - start for at in extra if 0 < at - start < length
        }
        points += [
            (start + offset, *(float(each[i].at(along.field, along.field.one * offset)) for each in curves))
            for offset in sorted(offsets)
        ]
    return points


def steps_for(bars: int) -> int:
    return 40 if bars < 60 else 10
