"""Where blocks stand on a page: figures beside the text, short formulas abreast or within their sentence.

Sizes are estimates in ems, so that every format can use the same layout.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple, TypeAlias

from ...typeset.breaking import is_slashed, line_height, line_width, slashed_width, width
from ...typeset.document import Block, Display, Formulas, Heading, Inline, Paragraph, Picture, Table

ROOM = 48.0
INDENT, GUTTER = 1.2, 1.6
NARROWEST = 17.0  # of the text beside a figure
POINTS = 10.0  # to an em


class Beside(NamedTuple):
    """A figure, and the blocks that stand to its left in the `room` that it leaves."""

    picture: Picture
    blocks: list[Block]
    room: float


Placed: TypeAlias = Block | Beside


def room_for(line: Display, room: float) -> float:
    return room - INDENT - (0.55 * len(line.tag) + 1.5 if line.tag else 0)


def columns(block: Formulas, room: float) -> list[float]:
    """The width of each column. Two of them put the two ends of a bar side by side."""
    count = len(block.lines)
    widths = [line_width(x, room_for(x, room)) + room - INDENT - room_for(x, room) for x in block.lines]
    for abreast in (n for n in (4, 3, 2) if n <= count and (n != 3 or count % 2 or count % 3 == 0)):
        own = [max(widths[i::abreast]) for i in range(abreast)]
        spare = room - INDENT - sum(own) - GUTTER * (abreast - 1)
        if spare >= 0 and (abreast == 2 or math.ceil(count / abreast) < math.ceil(count / (abreast - 1))):
            return [max(own)] * abreast if spare >= abreast * max(own) - sum(own) else own
    return [room]


def _text_width(parts: Inline) -> float:
    return sum(0.46 * len(x) if isinstance(x, str) else slashed_width(x) or 1.3 * width(x) for x in parts)


def _height(block: Block, room: float) -> float:
    """Infinite where it does not fit."""
    if isinstance(block, Heading):
        return 0.6 + _text_width((block.text,)) / room * 1.4
    if isinstance(block, Paragraph):
        return 1.32 * math.ceil(_text_width(block.parts) / (room - 1.5)) + 0.3
    if isinstance(block, Table):
        needed = sum(max(map(_text_width, column)) + 1.4 for column in zip(block.header, *block.rows))
        return 1.6 * len(block.rows) + 2.6 if needed <= room * 1.02 else math.inf
    if type(block) is not Formulas:
        return math.inf
    heights, count = [line_height(x, room_for(x, room)) for x in block.lines], len(columns(block, room))
    return sum(max(heights[i : i + count]) + 0.62 for i in range(0, len(heights), count))


def _run_in(blocks: Sequence[Block], room: float) -> Iterator[Block]:
    """One or two short formulas go on with the sentence that leads to them."""
    skip = False
    for block, following in zip(blocks, [*blocks[1:], None]):
        if skip:
            skip = False
        elif isinstance(block, Paragraph) and type(following) is Formulas and _can_run_in(block, following, room):
            texts = ((x.math, f"\u00a0{x.unit}" * bool(x.unit)) for x in following.lines)
            parts = [part for gap, text in zip(("\u2002", "\u2003\u2003"), texts) for part in (gap, *text) if part]
            yield replace(block, parts=(*block.parts, *parts))
            skip = True
        else:
            yield block


def _can_run_in(lead: Paragraph, block: Formulas, room: float) -> bool:
    goes_on = not str(lead.parts[-1]).endswith(".")
    is_short = len(block.lines) <= 2 and all(is_slashed(x, room) and not (x.tag or x.then) for x in block.lines)
    return goes_on and is_short and sum(line_width(x, room) for x in block.lines) < 0.72 * room


def leads_on(block: Block, following: object) -> bool:
    """Whether a page must not end after it."""
    return isinstance(block, Heading) or (isinstance(block, Paragraph) and isinstance(following, (Formulas, Table)))


def _reach(blocks: Sequence[Block], room: float, height: float) -> tuple[int, float]:
    """How many of the blocks fill that height best, and the height that they take."""
    best, used = (0, 0.0), 0.0
    for i, (block, following) in enumerate(zip(blocks, [*blocks[1:], None]), 1):
        used += (own := _height(block, room))
        if own == math.inf:
            break
        # Narrow text is taller than wide text, so what reaches beyond the figure is partly lost.
        saved = sum(_height(each, ROOM) for each in blocks[:i]) - max(used, height)
        if not leads_on(block, following) and used < 1.35 * height + 2:
            so_far = sum(_height(each, ROOM) for each in blocks[: best[0]]) - max(best[1], height)
            best = (i, used) if saved > so_far else best
    return best


def arranged(blocks: Sequence[Block]) -> list[Placed]:
    """Each figure is drawn once, to learn its size."""
    waiting = list(_run_in(blocks, ROOM))
    placed: list[Placed] = []
    while waiting:
        block = waiting.pop(0)
        if not isinstance(block, Picture):
            placed.append(block)
            continue
        block = replace(block, draw=cache(block.draw))
        across, up = (inches * 72 / POINTS for inches in block.draw().get_size_inches())
        room, before = ROOM - max(across, 14.0) - GUTTER, list[Block]()
        height = up + 1.2 * math.ceil(0.9 * _text_width(block.caption) / max(across, 14.0))
        best: tuple[float, list[Block], int] = (-math.inf, [], 0)
        while room >= NARROWEST:
            # The text may start further back, but only where a page could.
            last = placed[-1 - len(before)] if len(placed) > len(before) else None
            is_free = not isinstance(last, Block) or not leads_on(last, (*before, *waiting[:1], None)[0])
            count, used = _reach([*before, *waiting], room, height)
            if count and count >= len(before) and (is_free or last == placed[0]):
                taken = [*before, *waiting][:count]
                saved = sum(_height(each, ROOM) for each in taken) - max(used, height) - 0.15 * len(before)
                best = max(best, (saved, list(before), count), key=lambda each: each[0])
            if (
                not isinstance(last, (Heading, Paragraph, Formulas, Table))
                or getattr(last, "level", 2) == 1
                or len(before) > 6
            ):
                break
            before.insert(0, last)
        _, before, count = best
        if count:
            del placed[len(placed) - len(before) :]
            every = [*before, *waiting]
            placed.append(Beside(block, every[:count], room))
            waiting = every[count:]
        else:
            placed.append(block)
    return placed
