"""The outlines of the STIX fonts that come with matplotlib. Reading their files is much quicker than importing it."""

from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

EM = 100.0  # the size of the outlines
OUTLINES: dict[str, tuple[Any, Any]] = {}  # of each glyph that has been set: its points, and matplotlib's path codes
_FILES = {(False, False): "", (False, True): "Italic", (True, False): "Bol", (True, True): "BolIta"}


class Glyph(NamedTuple):
    """A key of `OUTLINES`, at its place in a line of type."""

    name: str
    x: float
    y: float
    scale: float


@cache
def font_folder() -> Path:
    spec = find_spec("matplotlib")
    if spec and spec.origin and (data := Path(spec.origin).with_name("mpl-data")).is_dir():
        return data / "fonts" / "ttf"
    import matplotlib  # some distributions keep its data elsewhere

    return Path(matplotlib.get_data_path()) / "fonts" / "ttf"


@cache
def _font(bold: bool, italic: bool) -> tuple[dict[int, str], Any, float]:
    """The name of each character's glyph, the glyphs, and the size of the font's unit."""
    path = font_folder() / f"STIXGeneral{_FILES[bold, italic]}.ttf"
    from fontTools.ttLib import TTFont

    font = TTFont(path)
    return font.getBestCmap(), font.getGlyphSet(), EM / font["head"].unitsPerEm


@cache
def glyph_of(character: str, bold: bool, italic: bool) -> tuple[str, float] | None:
    """Its key in `OUTLINES`, and its width. None if the font lacks it."""
    names, glyphs, unit = _font(bold, italic)
    from .tracing import Tracing

    if (name := names.get(ord(character))) is None:
        return None
    traced = Tracing(glyphs, name, unit)
    OUTLINES[key := f"{_FILES[bold, italic]} {name}"] = traced.points, traced.codes
    return key, glyphs[name].width * unit
