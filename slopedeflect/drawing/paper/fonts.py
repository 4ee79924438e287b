"""The type of the labels: matplotlib's own STIX, so that a figure is the same on every machine."""

import threading
from functools import cache, lru_cache
from typing import NamedTuple

from matplotlib.cbook import is_math_text
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

# matplotlib has one formula parser, one set of fonts and one style for all threads, so only one thread at a time may
# set type. This is the lock that it holds itself while it draws any figure: with a second one, threads could deadlock.
TYPESETTING = getattr(Figure, "_render_lock", None) or threading.RLock()


class Font(NamedTuple):
    """The size in points, the colour and the style of a label."""

    size: float
    colour: str = "black"
    bold: bool = False
    italic: bool = False

    def coloured(self, colour: str) -> "Font":
        return self._replace(colour=colour)


VALUE = Font(8.5)
NAME = Font(9, bold=True)
BAR_NAME = Font(9, bold=True, italic=True)
NOTE = Font(8, "#333333")
HEADING = Font(10)


@cache
def properties(font: Font) -> FontProperties:
    return FontProperties(
        family=["STIXGeneral", "DejaVu Serif", "DejaVu Sans"],
        style="italic" if font.italic else "normal",
        variant="normal",
        weight="bold" if font.bold else "normal",
        stretch="normal",
        size=font.size,
        math_fontfamily="stix",
    )


@lru_cache(maxsize=4096)
def measure(text: str, font: Font) -> tuple[float, float, float]:
    """The width, the height and the part of that below the baseline, in points."""
    is_math = is_math_text(text)
    with TYPESETTING:
        width, height, descent = text_to_path.get_text_width_height_descent(
            text if is_math else text.replace(r"\$", "$"), properties(font), is_math
        )
    return width, max(height, descent + 0.68 * font.size), descent
