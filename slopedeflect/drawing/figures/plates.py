"""A plate: small figures of one frame in a grid, at one scale."""

import math
from collections.abc import Callable, Sequence

from ..paper.page import PAGE, Picture, captioned
from ..paper.sheet import Sheet
from ..parts.scene import Scene, Stage

TALL_PAGE = complex(PAGE.real, 6 * PAGE.imag)  # a whole plate may be longer than a report's page
LABEL_ROOM = 70.0  # beside each figure, in points
LARGEST_CELL = complex(150, 100)
SHORTEST_BAR = 48.0
GAP = 14.0
WHOLE = slice(None)


def _layout(scene: Scene) -> tuple[int, float]:
    """As many columns as leave the bars long enough to label, and the scale."""
    width, height = max(scene.box.width, 1e-9 * scene.longest), max(scene.box.height, 1e-9 * scene.longest)

    def scale(columns: int) -> float:
        natural = min(LARGEST_CELL.real / width, LARGEST_CELL.imag / height)
        return min((PAGE.real / columns - LABEL_ROOM) / width, max(natural, 1.1 * SHORTEST_BAR / scene.usual_length))

    columns = next((count for count in (3, 2) if scale(count) * scene.usual_length >= SHORTEST_BAR), 1)
    columns = 2 if columns == 3 and scale(2) > 1.4 * scale(3) else columns
    return columns, scale(columns)


def cells_to_a_page(scene: Scene) -> int:
    columns, scale = _layout(scene)
    return columns * max(1, int(0.7 * PAGE.imag / (scene.box.height * scale + LABEL_ROOM)))


def plate(scene: Scene, cells: Sequence[tuple[str, Callable[[Stage], object]]], notes: Sequence[str] = ()) -> Picture:
    """Each cell is its heading and what it draws."""
    columns, scale = _layout(scene)
    columns = min(columns, len(cells))
    pictures = [(heading, scene.picture(draw)) for heading, draw in cells]

    def draw(scale: float) -> Sheet:
        sheets = [captioned(picture.draw(scale), heading) for heading, picture in pictures]
        boxes, whole, top = [sheet.bounds() for sheet in sheets], Sheet(scale), 0.0
        spans = [
            (min(b.left for b in boxes[i::columns]), max(b.right for b in boxes[i::columns])) for i in range(columns)
        ]
        for start in range(0, len(sheets), columns):
            row, left = boxes[start : start + columns], 0.0
            for sheet, (low, high) in zip(sheets[start : start + columns], spans):
                whole.paste(sheet, complex(left - low, top - max(box.top for box in row)))
                left += high - low + GAP
            top -= max(box.top for box in row) - min(box.bottom for box in row) + GAP
        return whole

    extent = complex(scene.box.width * columns, scene.box.height * math.ceil(len(cells) / columns))
    return Picture(draw, extent, scale, "", notes)
