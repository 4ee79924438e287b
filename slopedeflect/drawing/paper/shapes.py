"""Small shapes that many symbols share."""

import cmath
import math

from .geometry import turned, unit
from .pens import CLEAR, HINGE, Pen
from .placement import Spot
from .sheet import Sheet

HINGE_RADIUS = 2.3
COUPLE_RADIUS = 12.0


def circle(sheet: Sheet, pen: Pen, centre: complex, radius: float) -> None:
    sheet.draw(pen, (centre + radius * turned(angle) for angle in range(0, 361, 20)))


def hinge(sheet: Sheet, centre: complex, size: float = 1.0, pen: Pen = HINGE) -> None:
    circle(sheet, pen, centre, HINGE_RADIUS * size)


def _head(sheet: Sheet, pen: Pen, tip: complex, direction: complex, length: float) -> None:
    """What is imposed on the frame, and so dashed, has an open head."""
    outline = pen._replace(name=f"{pen.name} head", width=0.5 if pen.dashes else 0.2, dashes=())
    corners = (0, -1 + 0.3j, -1 - 0.3j)
    sheet.draw(outline.filled("white" if pen.dashes else None), (tip + direction * length * c for c in corners))


def arrow(sheet: Sheet, pen: Pen, tail: complex, tip: complex, *, heads: int = 1) -> None:
    """Two heads make it a moment, by the right-hand rule."""
    direction, length = unit(tip - tail), min(2 + 3.6 * pen.width, 0.8 * abs(tip - tail))
    sheet.draw(pen, (tail, tip - direction * length))
    for count in range(heads):
        _head(sheet, pen, tip - direction * length * 0.85 * count, direction, length)


def turning_arrow(
    sheet: Sheet,
    pen: Pen,
    centre: complex,
    middle: complex,
    sense: float,
    radius: float = COUPLE_RADIUS,
    sweep: float = 200,
) -> list[Spot]:
    """An arc about the direction `middle`, counter-clockwise if `sense` is positive. Gives places for its label."""
    half, length = math.copysign(sweep / 2, sense), 2 + 3.2 * pen.width
    neck = half - math.copysign(math.degrees(length / radius), sense)
    points = [centre + radius * middle * turned(-half + (neck + half) * i / 16) for i in range(17)]
    tip = centre + radius * middle * turned(half)
    sheet.draw(pen, points)
    _head(sheet, pen, tip, unit(tip - points[-1]), length)
    directions = (middle * turned(half * share) for share in (0, 0.45, -0.45, 0.9, -0.9))
    return [Spot(centre + radius * direction, direction) for direction in directions]


def ground(sheet: Sheet, pen: Pen, centre: complex, into: complex, half: float, size: float = 1.0) -> None:
    """A surface, hatched on the side `into`."""
    along, count = into * 1j, max(3, round(half / size / 1.45))
    sheet.draw(pen, (centre - along * half, centre + along * half))
    for i in range(1, count + 1):
        start = centre + along * half * (2 * i / count - 1)
        sheet.draw(pen.thin(), (start, start + (into * 3.8 - along * 2.9) * size))


def zigzag(sheet: Sheet, pen: Pen, start: complex, end: complex, half: float) -> None:
    step, across = end - start, unit(end - start) * 1j * half
    teeth = [start + step * (0.24 + 0.6 * (i + 0.5) / 6) + across * (-1) ** i for i in range(6)]
    sheet.draw(pen, (start, start + step * 0.24, *teeth, start + step * 0.84, end))


def spiral(sheet: Sheet, pen: Pen, centre: complex, end: complex) -> None:
    """Two turns, from the centre out to `end`."""
    sheet.draw(pen, (centre + (end - centre) * cmath.rect(0.1 + 0.9 * i / 48, math.pi * i / 12) for i in range(49)))
    circle(sheet, CLEAR, centre, abs(end - centre) * 0.8)
