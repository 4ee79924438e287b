"""A drawing before it meets matplotlib: lines and labels, measured in points."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from .fonts import VALUE, Font
from .geometry import Box
from .pens import GUIDE, Pen
from .placement import InkMap, Label, Placed, Spot, box_beside


class Sheet:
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

    def bounds(self) -> Box:
        points = [point for lines in self.lines.values() for line in lines for point in line]
        return Box.around(points + [corner for text in self.texts for corner in text.box.corners])

    def paste(self, other: "Sheet", shift: complex) -> None:
        for pen, lines in other.settle().lines.items():
            self.lines[pen] += [[point + shift for point in line] for line in lines]
        self.texts += [text._replace(box=Box.around(c + shift for c in text.box.corners)) for text in other.texts]


def in_rows(sheets: Sequence[Sheet], width: float, gap: float = 14.0) -> Sheet:
    """The sheets in reading order, in as few rows of that width as hold them, each centred in its place."""
    boxes = [sheet.settle().bounds() for sheet in sheets]

    def column_widths(count: int) -> list[float]:
        return [max(box.width for box in boxes[column::count]) + gap for column in range(count)]

    most = next((n for n in range(len(sheets), 1, -1) if sum(column_widths(n)) - gap <= width), 1)
    rows = -(-len(sheets) // most)
    count = next(
        n for n in range(1, most + 1) if n == most or (n * rows >= len(sheets) and sum(column_widths(n)) - gap <= width)
    )
    whole, widths, top = Sheet(sheets[0].scale), column_widths(count), 0.0
    for start in range(0, len(sheets), count):
        height = max(box.height for box in boxes[start : start + count]) + gap
        for column, (sheet, box) in enumerate(zip(sheets[start : start + count], boxes[start:])):
            whole.paste(sheet, complex(sum(widths[:column]) + widths[column] / 2, top - height / 2) - box.centre)
        top -= height
    return whole
