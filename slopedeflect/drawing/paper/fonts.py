"""The type of the labels: matplotlib's own STIX, so that a figure is the same on every machine."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from functools import cache, lru_cache
from typing import TYPE_CHECKING, NamedTuple
from unicodedata import combining

from .glyphs import EM, OUTLINES, Glyph, glyph_of
from .labels import SCRIPT, SUB, SUP, Parts, Root, Scripts, Sign, parts_of
from .system_type import extent

if TYPE_CHECKING:
    from matplotlib.font_manager import FontProperties

FAMILIES = ("STIXGeneral", "DejaVu Serif", "DejaVu Sans")
STACKED_SUB = -0.31  # ems, for a subscript that has an exponent above it
SLANT = 0.14  # how far an exponent gives way to an italic letter, for each em of its height
_LOCK = threading.RLock()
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


class Type(NamedTuple):
    """A line of type at the size `EM`, which starts at the origin."""

    glyphs: tuple[Glyph, ...]
    width: float
    ascent: float
    descent: float

    def moved(self, right: float, up: float, scale: float = 1.0) -> "Type":
        glyphs = tuple(Glyph(name, right + x * scale, up + y * scale, own * scale) for name, x, y, own in self.glyphs)
        return Type(glyphs, right + self.width * scale, self.ascent * scale + up, self.descent * scale - up)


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


def _in_any_script(text: str, bold: bool, italic: bool) -> tuple[list[Glyph], float]:
    """By matplotlib, which knows further fonts, and scripts whose letters join or run from the right."""
    from matplotlib.font_manager import findfont, get_font
    from matplotlib.textpath import text_to_path

    face = get_font([findfont(properties(Font(EM, bold=bold, italic=italic), (name,))) for name in FAMILIES])
    face.set_size(EM, 72)
    # One more glyph is set than is kept, as its place tells the width. The two marks keep it at the right-hand end.
    (*glyphs, end), *_ = text_to_path.get_glyphs_with_font(face, f"\u200e{text}\u200e|", OUTLINES)
    return [Glyph(*each) for each in glyphs], float(end[1])


@lru_cache(maxsize=4096)
def _words(text: str, bold: bool = False, italic: bool = False) -> Type:
    glyphs, width = list[Glyph](), 0.0
    with typesetting():
        for character in text:
            if combining(character) or not (found := glyph_of(character, bold, italic)):
                glyphs, width = _in_any_script(text, bold, italic)
                break
            glyphs.append(Glyph(found[0], width, 0.0, 1.0))
            width += found[1]
    heights = [_heights(name) for name, *_ in glyphs] or [(0.0, 0.0)]
    return Type(tuple(glyphs), width, *map(max, zip(*heights)))


def _overlaid(*types: Type) -> Type:
    glyphs, *sizes = zip(*types)
    return Type(sum(glyphs, ()), *map(max, sizes))


def _scripts(scripts: Scripts, lean: float) -> Type:
    sub = _line(scripts.sub).moved(0, EM * (STACKED_SUB if scripts.sup else SUB), SCRIPT)
    sup = _line(scripts.sup).moved(lean + 0.02 * EM, EM * SUP, SCRIPT)
    both = _overlaid(*(each for each in (sub, sup) if each.glyphs), _gap(0))
    return both._replace(width=both.width + 0.045 * EM)


def _root(inside: Type) -> Type:
    sign, margin, thickness = _words("√"), 0.125 * EM, 0.055 * EM
    scale = max(1.0, (inside.ascent + inside.descent + 2 * margin) / (sign.ascent + sign.descent))
    sign = sign.moved(0, max(0.0, inside.ascent + margin + thickness - scale * sign.ascent), scale)
    length = round(inside.width + 2 * margin)
    corners = [(0, 0), (length, 0), (length, -thickness), (0, -thickness), (0, 0)]
    OUTLINES[name := f"rule {length}"] = corners, [1, 2, 2, 2, 79]
    rule = Type((Glyph(name, 0, 0, 1),), length, 0, 0).moved(sign.width, sign.ascent)
    return _overlaid(sign, rule, inside.moved(sign.width + margin, 0))


def _gap(ems: float) -> Type:
    return Type((), ems * EM, 0.0, 0.0)


def _line(parts: Parts, bold: bool = False, italic: bool = False) -> Type:
    """A formula is spaced as matplotlib's own parser spaces it. That is slow to load, and slow to run."""
    line, lean = _gap(0), 0.0
    for part in parts:
        if isinstance(part, Sign):
            own = _words(part.text, False, part.is_italic)
        elif isinstance(part, Scripts):
            own = _scripts(part, lean)
        elif isinstance(part, Root):
            own = _root(_line(part.of))
        else:
            own = _words(part, bold, italic) if isinstance(part, str) else _gap(part)
        lean = SLANT * own.ascent * (isinstance(part, Sign) and part.is_italic)
        line = _overlaid(line, own.moved(line.width, 0))
    return line


@lru_cache(maxsize=4096)
def set_type(text: str, font: Font) -> Type:
    line = _line(parts_of(text), font.bold, font.italic)
    return line._replace(ascent=max(line.ascent, 0.68 * EM))


def measure(text: str, font: Font) -> tuple[float, float, float]:
    """The width, the height and the part of that below the baseline, in points."""
    if IS_SYSTEM_TYPE.get():
        (width, ascent, descent), scale = extent(text), font.size
    else:
        (_, width, ascent, descent), scale = set_type(text, font), font.size / EM
    return width * scale, (ascent + descent) * scale, descent * scale
