"""Fitting a picture into its room, with its heading above and its notes below."""

import math
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from .fonts import HEADING, NOTE, Font, measure
from .geometry import DOWN, UP, Box
from .pens import CLEAR
from .sheet import Sheet

MARGIN = 3.0
PAGE = complex(6.65 * 72, 7.5 * 72)  # the most that a report has room for
NARROWEST_NOTE = 190.0
MOST_TRIALS = 5
_WORD = re.compile(r"(?:\\\$|\$(?:\\.|[^$\\])*\$| [=×] |[^ ])+")  # a formula or an equation is not broken


class Picture(NamedTuple):
    """A figure that can be drawn at any scale.

    Symbols and type keep their size, so it is drawn anew for each scale that is tried.
    """

    draw: Callable[[float], Sheet]
    extent: complex  # the width and height of what grows with the scale, in the model's units
    scale: float  # the one that it would like
    heading: str = ""
    notes: Sequence[str] = ()


class Print(NamedTuple):
    """A finished sheet, the `box` of it that is shown, and the `zoom` at which that fits its page."""

    sheet: Sheet
    box: Box
    zoom: float

    @property
    def size(self) -> complex:
        return complex(self.box.width, self.box.height) * self.zoom


def fitted(picture: Picture, room: complex = PAGE, fill: bool = False) -> Sheet:
    """At the picture's own scale if the room allows, or with `fill` as large as it allows."""
    room -= complex(2 * MARGIN, 2 * MARGIN)
    extent = picture.extent

    def scale_within(space: complex) -> float:
        shares = ((space.real, room.real, extent.real), (space.imag, room.imag, extent.imag))
        return min(
            (max(free, 0.3 * whole) / size for free, whole, size in shares if size > 1e-6 * abs(extent)),
            default=picture.scale,
        )

    wanted = 2.5 * picture.scale if fill else picture.scale
    scale, best, too_large = min(scale_within(room - (24 + 24j)), wanted), None, math.inf
    for _ in range(MOST_TRIALS):
        sheet = picture.draw(scale)
        width = sheet.settle().bounds().width
        height = captioned(sheet, picture.heading, picture.notes, room.real).bounds().height
        # What does not grow with the scale is taken to need the same room at the next trial.
        guess = min(scale_within(room - (2 + 2j) - complex(width, height) + extent * scale), wanted)
        if width <= room.real and height <= room.imag:
            best, guess = sheet, min(guess, (scale + too_large) / 2)
            if guess < 1.04 * scale:
                break
        elif best or guess >= scale:
            break
        else:
            too_large = scale
        scale = guess
    return best or sheet


def side_by_side(pictures: Sequence[Picture], gap: float = 16.0, room: float = PAGE.real) -> Picture:
    """`room` is that for the notes of each."""

    def draw(scale: float) -> Sheet:
        whole, left = Sheet(scale), 0.0
        sheets = [picture.draw(scale).settle() for picture in pictures]
        said: set[str] = set()
        bottom = min(sheet.bounds().bottom for sheet in sheets)
        for picture, sheet in zip(pictures, sheets):
            sheet.draw(CLEAR, [complex(sheet.bounds().centre.real, bottom)] * 2)  # so that the notes are on one level
            captioned(sheet, picture.heading, [note for note in picture.notes if note not in said], room)
            said.update(picture.notes)
            box = sheet.bounds()
            whole.paste(sheet, left - box.left)
            left += box.width + gap
        return whole

    extent = complex(sum(each.extent.real for each in pictures), max(each.extent.imag for each in pictures))
    return Picture(draw, extent, min(each.scale for each in pictures))


def captioned(sheet: Sheet, heading: str, notes: Sequence[str] = (), room: float = PAGE.real) -> Sheet:
    box = sheet.settle().bounds()
    width, middle = min(room, max(box.width, NARROWEST_NOTE)), box.centre.real
    for i, line in enumerate(reversed(_wrapped(_WORD.findall(heading), HEADING, width))):
        sheet.write(line, complex(middle, box.top + 7 + 12.5 * i), UP, HEADING)
    kept = [note for note in notes if note]
    pieces = [piece for note in kept[:-1] for piece in _pieces(note + ";", width)] + _pieces("".join(kept[-1:]), width)
    below = box.bottom - 7
    for line in _wrapped(pieces, NOTE, width):
        sheet.write(line, complex(middle, below), DOWN, NOTE)
        below = min(below - 10.5, sheet.texts[-1].box.bottom - 2.5)
    return sheet


def _pieces(note: str, width: float) -> list[str]:
    """A note stays on one line if it can."""
    return [note] if note and measure(note, NOTE)[0] <= width else _WORD.findall(note)


def _wrapped(pieces: Sequence[str], font: Font, width: float) -> list[str]:
    lines: list[list[str]] = []
    used = width
    for piece in pieces:
        needed = measure(piece, font)[0] + 0.3 * font.size
        if used + needed > width:
            lines.append([])
            used = 0
        lines[-1].append(piece)
        used += needed
    return [" ".join(line) for line in lines]
