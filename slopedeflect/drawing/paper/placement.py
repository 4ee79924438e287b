"""Finding a free place for each label: the cheapest of some candidates, tried on a map of the ink so far."""

from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from .fonts import Font, measure
from .geometry import Box, turned, unit

PADDING = 1.5  # points kept free round a label
NEAR = 10  # a label further than this from its spot is joined to it by a line, its leader
MARGIN = 400  # points by which the map reaches beyond the drawing

_GAPS = (3, 4.8, 7, NEAR, 15, 21, 28, 36, 46, 60, 80, 110)
_TURNS = (0, 25, -25, 50, -50, 80, -80, 110, -110, 145, -145, 180)


class Spot(NamedTuple):
    """What a label belongs to, and the direction from there in which it would best stand."""

    point: complex
    direction: complex


class Label(NamedTuple):
    """A text that is waiting for a free place."""

    text: str
    spots: Sequence[Spot]  # the best first
    font: Font
    rank: float  # lower ranks choose first
    optional: bool  # left out, rather than set far away on a leader
    swing: float  # degrees by which it may leave a spot's direction


class Placed(NamedTuple):
    """A text that has its place."""

    text: str
    font: Font
    box: Box

    @property
    def start(self) -> complex:
        """The left end of its baseline."""
        return complex(self.box.left, self.box.bottom + measure(self.text, self.font)[2])


def box_beside(text: str, font: Font, point: complex, direction: complex) -> Box:
    """The box of a text that touches the point, and lies in that direction from it."""
    width, height, _ = measure(text, font)
    reach = max(abs(direction.real), abs(direction.imag)) or 1.0
    x = point.real + width / 2 * (max(-1.0, min(1.0, 1.6 * direction.real / reach)) - 1)
    y = point.imag + height / 2 * (max(-1.0, min(1.0, 2.5 * direction.imag / reach)) - 1)
    return Box(x, y, x + width, y + height)


@cache
def _candidates(spots: int, optional: bool, swing: float) -> list[tuple[int, complex, float]]:
    """The spot, the turn from its direction and the gap, cheapest first."""
    costed = [
        (gap + 12 * (gap > NEAR) + 2 * spot + abs(turn) / 14, spot, turn, gap)
        for spot in range(spots)
        for turn in _TURNS
        for gap in _GAPS
        if (not optional if gap > NEAR else abs(turn) <= swing)
    ]
    return [(spot, turned(turn), gap) for _, spot, turn, gap in sorted(costed)]


class InkMap:
    """A grid of the paper that is taken by lines and text, with one cell to a square point."""

    def __init__(self, bounds: Box, lines: Sequence[Sequence[complex]], texts: Sequence[Placed]) -> None:
        area = bounds.grown(MARGIN)
        self._origin = area.corners[0]
        self._width, self._height = int(area.width) + 2, int(area.height) + 2
        self._ink, self._text = bytearray(self._width * self._height), bytearray(self._width * self._height)
        for piece in (piece for line in lines for piece in pairwise(line)):
            self._mark(self._cells_on(*piece))
        for text in texts:
            self._take(text.box)

    def place(self, label: Label) -> tuple[Placed, list[complex]] | None:
        """The label and its leader, if it needs one. Both then count as ink."""
        for index, turn, gap in _candidates(len(label.spots), label.optional, label.swing):
            point, direction = label.spots[index]
            direction = unit(direction) * turn
            box = box_beside(label.text, label.font, point + direction * gap, direction)
            if any(self._ink.find(1, *row) >= 0 for row in self._rows_in(box.grown(PADDING))):
                continue
            leader = [point, box.grown(PADDING).nearest(point)] if gap > NEAR else []
            if leader:
                cells = self._cells_on(*leader)
                if any(self._text[cell] for cell in cells):
                    continue
                self._mark(cells)
            self._take(box)
            return Placed(label.text, label.font, box), leader
        return None

    def _take(self, box: Box) -> None:
        wider = Box(box.left - 1.5, box.bottom, box.right + 1.5, box.top)  # keeps words apart
        for cells, taken in ((self._text, box), (self._ink, wider)):
            for start, end in self._rows_in(taken):
                cells[start:end] = b"\1" * (end - start)

    def _rows_in(self, box: Box) -> list[tuple[int, int]]:
        x, y, width = self._origin.real, self._origin.imag, self._width
        left, right = max(int(box.left - x), 0), min(int(box.right - x) + 1, width)
        rows = range(max(int(box.bottom - y), 0), min(int(box.top - y) + 1, self._height))
        return [(row * width + left, row * width + right) for row in rows if left < right]

    def _cells_on(self, start: complex, end: complex) -> Sequence[int]:
        width, first, last = self._width, start - self._origin, end - self._origin
        x, y = first.real, first.imag
        one, other = int(y) * width + int(x), int(last.imag) * width + int(last.real)
        if (is_level := int(y) == int(last.imag)) or int(x) == int(last.real):
            return range(min(one, other), max(one, other) + 1, 1 if is_level else width)
        count = int(abs(end - start) * 1.5) + 1
        across, up = (end - start).real / count, (end - start).imag / count
        return [int(y + up * i) * width + int(x + across * i) for i in range(count + 1)]

    def _mark(self, cells: Sequence[int]) -> None:
        ink = self._ink
        if isinstance(cells, range):
            ink[cells.start : cells.stop : cells.step] = b"\1" * len(cells)
        else:
            for cell in cells:
                ink[cell] = 1
