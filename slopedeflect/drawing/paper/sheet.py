"""A drawing before it meets matplotlib: lines and labels, measured in points."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from .fonts import VALUE, Font
from .geometry import Box
from .pens import GUIDE, Pen
from .placement import InkMap, Label, Placed, Spot, box_beside


class Sheet:
    """The lines and texts of one drawing, and the labels that are still to be placed."""

    def __init__(self, scale: float = 1.0) -> None:
        """`scale` is the number of points to one unit of the model's length."""
        self.scale = scale
        self.lines: dict[Pen, list[list[complex]]] = defaultdict(list)
        self.texts: list[Placed] = []
        self._waiting: list[Label] = []

    def draw(self, pen: Pen, points: Iterable[complex]) -> None:
        line = list(points)
        self.lines[pen].append([*line, line[0]] if pen.fill else line)

    def write(self, text: str, point: complex, direction: complex = 0j, font: Font = VALUE) -> None:
        """Text at a place of the caller's choosing: centred on the point, or beside it in that direction."""
        self.texts.append(Placed(text, font, box_beside(text, font, point, direction)))

    def label(
        self,
        text: str,
        spots: Sequence[Spot],
        font: Font = VALUE,
        *,
        rank: float = 1,
        optional: bool = False,
        swing: float = 180,
    ) -> None:
        """Text that `settle` will put near one of the spots, clear of every line and of other text."""
        if text:
            self._waiting.append(Label(text, spots, font, rank, optional, swing))

    def settle(self) -> "Sheet":
        if self._waiting:
            inked = [line for pen, lines in self.lines.items() if pen.colour or not pen.fill for line in lines]
            ink = InkMap(self.bounds(), inked, self.texts)
            for label in sorted(self._waiting, key=lambda label: label.rank):
                if found := ink.place(label):
                    self.texts.append(found[0])
                    if found[1]:
                        self.draw(GUIDE, found[1])
            self._waiting = []
        return self

    def strokes(self) -> list[tuple[Pen, list[list[complex]]]]:
        """The lines that can be seen, from the lowest layer up."""
        return sorted(((pen, x) for pen, x in self.lines.items() if pen.colour or pen.fill), key=lambda x: x[0].layer)

    def bounds(self) -> Box:
        points = [point for lines in self.lines.values() for line in lines for point in line]
        return Box.around(points + [corner for text in self.texts for corner in text.box.corners])

    def expected_bounds(self) -> Box:
        """With each waiting label where it would best stand."""
        boxes = [box_beside(label.text, label.font, *label.spots[0]).grown(3) for label in self._waiting]
        return Box.around(corner for box in (self.bounds(), *boxes) for corner in box.corners)

    def paste(self, other: "Sheet", shift: complex) -> None:
        for pen, lines in other.settle().lines.items():
            self.lines[pen] += [[point + shift for point in line] for line in lines]
        self.texts += [text._replace(box=Box.around(c + shift for c in text.box.corners)) for text in other.texts]


def in_rows(sheets: Sequence[Sheet], width: float, gap: float = 16.0) -> Sheet:
    """The sheets in reading order, in as few and as even rows of that width as hold them."""
    boxes = [sheet.settle().bounds() for sheet in sheets]

    def length(row: Iterable[int]) -> float:
        return sum(boxes[i].width + gap for i in row)

    def height(row: Iterable[int]) -> float:
        return max(boxes[i].height for i in row) + gap

    def cost(rows: list[range]) -> float:
        """The height of the page, and a little for rows of unequal length."""
        return sum(height(row) + 2e-5 * length(row) ** 2 for row in rows)

    best: list[list[range]] = [[]]  # the rows for the first n sheets
    for n in range(1, len(boxes) + 1):
        starts = [i for i in range(n) if i == n - 1 or length(range(i, n)) - gap <= width]
        best.append(min(([*best[i], range(i, n)] for i in starts), key=cost))
    rows = best[-1]
    widest = max(map(length, rows))
    whole, top = Sheet(sheets[0].scale), 0.0
    for row in rows:
        spare, left = (widest - sum(boxes[i].width for i in row)) / len(row), 0.0
        for i in row:
            whole.paste(
                sheets[i], complex(left + (boxes[i].width + spare) / 2, top - height(row) / 2) - boxes[i].centre
            )
            left += boxes[i].width + spare
        top -= height(row)
    return whole
