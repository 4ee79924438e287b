"""A finished sheet as PNG, painted by matplotlib's rasteriser without a figure."""

import io
import math
from functools import cache
from typing import Any, cast

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_rgba
from matplotlib.path import Path
from matplotlib.transforms import Affine2D
from PIL import Image

from .fonts import set_type
from .glyphs import EM, OUTLINES
from .page import Print


@cache
def _outline(name: str) -> Path:
    return Path(np.reshape(OUTLINES[name][0], (-1, 2)), OUTLINES[name][1])


def to_png(printed: Print, dpi: int, compression: int) -> bytes:
    sheet, box, zoom = printed
    width, height = (math.floor(side * dpi / 72) for side in (printed.size.real, printed.size.imag))
    agg = cast(Any, RendererAgg)(width, height, dpi)  # it has no type annotations
    onto = Affine2D().translate(-box.left, -box.bottom).scale(zoom * dpi / 72)
    brush = agg.new_gc()
    brush.set_joinstyle("round")
    brush.set_linewidth(0)
    agg.draw_path(brush, Path.unit_rectangle(), Affine2D().scale(width, height), to_rgba("white"))
    for pen, lines in sheet.strokes():
        brush.set_foreground(pen.colour or "none")
        brush.set_linewidth(pen.width * zoom)
        brush.set_dashes(0, [each * pen.width * zoom for each in pen.dashes] or None)
        brush.set_capstyle("butt" if pen.dashes else "round")
        for line in lines:
            path = Path(np.array(line, dtype=complex).view(float).reshape(-1, 2), closed=bool(pen.fill))
            agg.draw_path(brush, path, onto, to_rgba(pen.fill) if pen.fill else None)
    brush.set_linewidth(0)
    brush.set_snap(False)  # it would move the straight strokes of a letter onto whole pixels
    for placed in sheet.texts:
        (left, bottom), size = onto.transform((placed.start.real, placed.start.imag)), placed.font.size / EM
        size, colour = size * zoom * dpi / 72, to_rgba(placed.font.colour)
        for name, x, y, scale in set_type(placed.text, placed.font).glyphs:
            place = Affine2D.from_values(scale * size, 0, 0, scale * size, left + x * size, bottom + y * size)
            agg.draw_path(brush, _outline(name), place, colour)
    buffer = io.BytesIO()
    pixels = Image.frombuffer("RGBA", (width, height), agg.buffer_rgba()).convert("RGB")
    pixels.save(buffer, "png", dpi=(dpi, dpi), compress_level=compression)
    return buffer.getvalue()
