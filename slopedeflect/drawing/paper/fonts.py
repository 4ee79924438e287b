"""The type of the labels: matplotlib's own STIX, so that a figure is the same on every machine.

matplotlib is imported when the first label is set, so that a worked solution as text does without it.
"""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

from .system_type import RUN, extent

if TYPE_CHECKING:
    from matplotlib.font_manager import FontProperties

EM = 100.0  # the size at which matplotlib gives the outlines of glyphs
FAMILIES = ("STIXGeneral", "DejaVu Serif", "DejaVu Sans")
_LOCK = threading.RLock()
OUTLINES: dict[str, tuple[Any, Any]] = {}  # of each glyph that has been set: its points, and matplotlib's path codes
IS_SYSTEM_TYPE = ContextVar("IS_SYSTEM_TYPE", default=False)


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


class Glyph(NamedTuple):
    """A key of `OUTLINES`, at its place in a line of type."""

    name: str
    x: float
    y: float
    scale: float


class Type(NamedTuple):
    """A line of type at the size `EM`, which starts at the origin."""

    glyphs: tuple[Glyph, ...]
    width: float
    ascent: float
    descent: float


@contextmanager
def typesetting() -> Iterator[None]:
    """matplotlib has one formula parser and one style for all threads, so only one thread at a time may set type.

    Its figures hold a lock while they are drawn. That is taken first, or threads could deadlock.
    """
    figure = getattr(sys.modules.get("matplotlib.figure"), "Figure", None)
    with getattr(figure, "_render_lock", nullcontext()), _LOCK:
        yield


@contextmanager
def in_system_type() -> Iterator[None]:
    """Within this, figures are laid out and written as SVG for a browser's own type."""
    token = IS_SYSTEM_TYPE.set(True)
    try:
        yield
    finally:
        IS_SYSTEM_TYPE.reset(token)


@cache
def properties(font: Font, families: tuple[str, ...] = FAMILIES) -> "FontProperties":
    from matplotlib.font_manager import FontProperties

    return FontProperties(
        family=list(families),
        style="italic" if font.italic else "normal",
        variant="normal",
        weight="bold" if font.bold else "normal",
        stretch="normal",
        size=font.size,
        math_fontfamily="stix",
    )


@cache
def _heights(name: str) -> tuple[float, float]:
    """How far a glyph reaches above and below its baseline."""
    levels = [0.0, *(float(y) for _, y in OUTLINES[name][0])]
    return max(levels), -min(levels)


def _words(text: str, style: Font) -> Type:
    from matplotlib.font_manager import findfont, get_font
    from matplotlib.textpath import text_to_path

    face = get_font([findfont(properties(style, (family,))) for family in FAMILIES])
    face.set_size(EM, 72)
    # One more glyph is set than is kept, as its place tells the width.
    (*glyphs, end), *_ = text_to_path.get_glyphs_with_font(face, text.replace(r"\$", "$") + "|", OUTLINES)
    heights = [_heights(name) for name, *_ in glyphs] or [(0.0, 0.0)]
    return Type(tuple(Glyph(*each) for each in glyphs), end[1], *map(max, zip(*heights)))


def _formula(text: str, style: Font) -> Type:
    from matplotlib.textpath import text_to_path

    width, height, descent = text_to_path.get_text_width_height_descent(text, properties(style), True)
    glyphs, outlines, rules = text_to_path.get_glyphs_mathtext(properties(style), text, OUTLINES)
    bars = {f"rule {rule[0]}": rule for rule in rules}  # such as that over a root
    OUTLINES.update({**outlines, **bars})
    every = (*(Glyph(*each) for each in glyphs), *(Glyph(name, 0, 0, 1) for name in bars))
    return Type(every, width, height - descent, descent)


@lru_cache(maxsize=4096)
def _run(text: str, bold: bool, italic: bool) -> Type:
    with typesetting():
        return (_formula if text[0] == "$" else _words)(text, Font(EM, bold=bold, italic=italic))


@lru_cache(maxsize=4096)
def set_type(text: str, font: Font) -> Type:
    """Each formula is set apart from the words. Parsing is slow, and many labels differ only in their numbers."""
    glyphs, width, ascent, descent = list[Glyph](), 0.0, 0.68 * EM, 0.0
    for run in (_run(each, font.bold, font.italic) for each in RUN.findall(text)):
        glyphs += [Glyph(name, x + width, y, scale) for name, x, y, scale in run.glyphs]
        width, ascent, descent = width + run.width, max(ascent, run.ascent), max(descent, run.descent)
    return Type(tuple(glyphs), float(width), float(ascent), float(descent))


def measure(text: str, font: Font) -> tuple[float, float, float]:
    """The width, the height and the part of that below the baseline, in points."""
    if IS_SYSTEM_TYPE.get():
        (width, ascent, descent), scale = extent(text), font.size
    else:
        (_, width, ascent, descent), scale = set_type(text, font), font.size / EM
    return width * scale, (ascent + descent) * scale, descent * scale
