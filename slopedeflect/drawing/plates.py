"""A plate: small figures of one frame in rows, at one scale."""

import math
from collections.abc import Callable, Sequence

from .page import PAGE, Picture, captioned
from .scene import Scene, Stage
from .sheet import Sheet, in_rows

LABEL_ROOM = 85.0  # round each figure, in points
LARGEST_CELL = 170.0


def plate(scene: Scene, cells: Sequence[tuple[str, Callable[[Stage], object]]], notes: Sequence[str] = ()) -> Picture:
    """Each cell is its heading and what it draws."""
    width, height = scene.box.width, scene.box.height

    def scale_for(columns: int) -> float:
        room = complex(PAGE.real / columns - LABEL_ROOM, PAGE.imag / math.ceil(len(cells) / columns) - 0.8 * LABEL_ROOM)
        limits = (room.real / width if width else math.inf, room.imag / height if height else math.inf)
        return min(*limits, LARGEST_CELL / max(width, height))

    columns = max((3, 2, 1), key=lambda count: round(scale_for(count) * max(width, height) / 25))
    pictures = [(heading, scene.picture(draw)) for heading, draw in cells]

    def draw(scale: float) -> Sheet:
        sheets = [captioned(picture.draw(scale), heading) for heading, picture in pictures]
        return in_rows(sheets, PAGE.real - 10)

    extent = complex(width * min(columns, len(cells)), height * math.ceil(len(cells) / columns))
    return Picture(draw, extent, max(scale_for(columns), 30 / max(width, height)), "", notes)
