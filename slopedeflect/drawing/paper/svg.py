"""A finished sheet as SVG. Its type is in outlines, so it needs no font, and a user's text is never markup."""

from functools import cache

from .fonts import IS_SYSTEM_TYPE, set_type
from .glyphs import EM, OUTLINES
from .page import Print
from .pens import Pen
from .placement import Placed
from .system_type import FAMILY, tspans

_COMMANDS = {1: ("M", 1), 2: ("L", 1), 3: ("Q", 2), 4: ("C", 3), 79: ("Z", 1)}  # matplotlib's codes, and their points


@cache
def _outline(name: str) -> str:
    points, codes = OUTLINES[name]
    parts, i = [], 0
    while i < len(codes):
        letter, count = _COMMANDS[codes[i]]
        parts.append(letter + " ".join(f"{x:.4g} {y:.4g}" for x, y in points[i : i + count] if letter != "Z"))
        i += count
    return "".join(parts)


def _paint(role: str, colour: str | None) -> str:
    """A colour of nine characters ends in its opacity."""
    if colour and len(colour) == 9 and colour[0] == "#":
        return f'{role}="{colour[:7]}" {role}-opacity="{int(colour[7:], 16) / 255:.3f}"'
    return f'{role}="{colour or "none"}"'


def _stroke(pen: Pen, lines: list[list[complex]]) -> str:
    style = f'{_paint("fill", pen.fill)} {_paint("stroke", pen.colour)} stroke-width="{pen.width:g}"'
    if pen.dashes:
        style += f' stroke-linecap="butt" stroke-dasharray="{" ".join(f"{x * pen.width:.3g}" for x in pen.dashes)}"'
    paths = ["M" + " ".join([f"{point.real:.2f} {point.imag:.2f}" for point in line]) for line in lines if line]
    # Areas are painted one by one, as each may hide the outline of an earlier one.
    body = "".join(f'<path d="{path}Z"/>' for path in paths) if pen.fill else f'<path d="{"".join(paths)}"/>'
    return f"<g {style}>{body}</g>"


def _as_text(placed: Placed) -> str:
    font, start = placed.font, placed.start
    style = ' font-weight="bold"' * font.bold + ' font-style="italic"' * font.italic
    return (
        f'<text transform="matrix(1 0 0 -1 {start.real:.2f} {start.imag:.2f})" xml:space="preserve" '
        f'font-family="{FAMILY}" font-size="{font.size:g}"{style} fill="{font.colour}" '
        f'textLength="{placed.box.width:.2f}" lengthAdjust="spacingAndGlyphs">{tspans(placed.text, font.size)}</text>'
    )


def _in_outlines(placed: Placed, numbers: dict[str, int]) -> str:
    uses = (
        f'<use href="#g{numbers.setdefault(name, len(numbers))}" '
        f'transform="matrix({scale:.3g} 0 0 {scale:.3g} {x:.1f} {y:.1f})"/>'
        for name, x, y, scale in set_type(placed.text, placed.font).glyphs
        if _outline(name)
    )
    place = f"translate({placed.start.real:.2f} {placed.start.imag:.2f}) scale({placed.font.size / EM:.4g})"
    return f'<g fill="{placed.font.colour}" transform="{place}">{"".join(uses)}</g>'


def to_svg(printed: Print) -> bytes:
    sheet, box, size = printed.sheet, printed.box, printed.size
    numbers: dict[str, int] = {}  # of the glyphs
    labels = [_as_text(each) if IS_SYSTEM_TYPE.get() else _in_outlines(each, numbers) for each in sheet.texts]
    corner, extent = f'x="{box.left:.2f}" y="{-box.top:.2f}"', f'width="{box.width:.2f}" height="{box.height:.2f}"'
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{size.real:.2f}pt" height="{size.imag:.2f}pt" '
        f'viewBox="{box.left:.2f} {-box.top:.2f} {box.width:.2f} {box.height:.2f}">',
        "<defs>" + "".join(f'<path id="g{i}" d="{_outline(name)}"/>' for name, i in numbers.items()) + "</defs>",
        f'<rect {corner} {extent} fill="white"/>',
        '<g transform="scale(1 -1)" stroke-linecap="round" stroke-linejoin="round">',
        *(_stroke(*each) for each in sheet.strokes()),
        *labels,
        "</g></svg>\n",
    ]
    return "\n".join(lines).encode()
