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
from ...typeset.tree import Words

ROOM = 48.0
INDENT, GUTTER = 1.2, 1.6
NARROWEST = 17.0  # of the text beside a figure
NARROWEST_FIGURE = 14.0  # so that its caption has room
POINTS = 10.0  # to an em


class Beside(NamedTuple):
    """A figure, and the blocks that stand to its left in the `room` that it leaves."""

    picture: Picture
    blocks: list[Block]
    room: float


Placed: TypeAlias = Block | Beside


def room_for(line: Display, room: float) -> float:
    return room - INDENT - (0.55 * len(line.tag) + 1.5 if line.tag else 0)


class Row(NamedTuple):
    lines: Sequence[Display]
    widths: Sequence[float]

    def filled(self, room: float) -> list[float]:
        """The share of its column that each line takes."""
        own = room_for(max(self.lines, key=lambda line: len(line.tag)), room)
        scale = (room - INDENT - GUTTER * (len(self.widths) - 1)) / sum(self.widths)
        needed = (line_width(line, room_for(line, room)) + room - INDENT - own for line in self.lines)
        return [each / (share * scale) for each, share in zip(needed, self.widths)]


def rows_of(block: Formulas, room: float) -> list[Row]:
    """In columns if all lines fit them. Else short ones pair up, which puts the two ends of a bar side by side."""
    lines, count, tagged = block.lines, len(block.lines), max(block.lines, key=lambda line: len(line.tag))
    own = room_for(tagged, room)
    widths, free = [line_width(line, own) + room - INDENT - own for line in lines], room - INDENT
    for abreast in (n for n in (4, 3, 2) if n <= count and (n != 3 or count % 2 or count % 3 == 0)):
        needed = [max(widths[i::abreast]) for i in range(abreast)]
        spare = free - sum(needed) - GUTTER * (abreast - 1)
        if spare >= 0 and (abreast == 2 or math.ceil(count / abreast) < math.ceil(count / (abreast - 1))):
            shares = [max(needed)] * abreast if spare >= abreast * max(needed) - sum(needed) else needed
            return [Row(lines[i : i + abreast], shares) for i in range(0, count, abreast)]
    rows, i, half = [], 0, (free - GUTTER) / 2
    while i < count:
        is_pair = i + 1 < count and max(widths[i : i + 2]) <= 1.03 * half and (tagged.tag or i % 2 == 0)
        rows.append(Row(lines[i : i + 2], [half, half]) if is_pair else Row(lines[i : i + 1], [free]))
        i += len(rows[-1].lines)
    return rows if len(rows) <= 0.8 * count else [Row([line], [free]) for line in lines]


def _text_width(parts: Inline) -> float:
    return sum(0.46 * len(x) if isinstance(x, str) else slashed_width(x) or 1.3 * width(x) for x in parts)


def table_width(table: Table) -> float:
    return sum(max(map(_text_width, column)) + 1.4 for column in zip(table.header, *table.rows))


def _height(block: Block, room: float) -> float:
    """Infinite where it does not fit."""
    if isinstance(block, Heading):
        return 0.6 + _text_width((block.text,)) / room * 1.4
    if isinstance(block, Paragraph):
        return 1.32 * math.ceil(_text_width(block.parts) / (room - 1.5)) + 0.3
    if isinstance(block, Table):
        return (1.25 if block.spans else 1.6) * len(block.rows) + 2.6 if table_width(block) <= room * 1.02 else math.inf
    if type(block) is not Formulas:
        return math.inf
    heights = [max(line_height(x, room_for(x, room)) for x in row.lines) for row in rows_of(block, room)]
    is_cramped = room < ROOM and any(_is_cramped(line, room_for(line, room)) for line in block.lines)
    return math.inf if is_cramped else sum(heights) + 0.62 * len(heights)


def _is_cramped(line: Display, room: float) -> bool:
    """Beside a figure, a line may take two rows of one level, but no more."""
    return line_width(line, room) > room and line_height(line, room) > 2.7


def _figures_after_formulas(blocks: Sequence[Block]) -> list[Block]:
    """No figure parts a sentence from what it leads to."""
    order = list(blocks)
    for i in range(1, len(order) - 1):
        if (
            isinstance(order[i], Picture)
            and leads_on(order[i - 1], order[i + 1])
            and isinstance(order[i - 1], Paragraph)
        ):
            order[i], order[i + 1] = order[i + 1], order[i]
    return order


def _run_in(blocks: Sequence[Block], room: float) -> Iterator[Block]:
    """One or two short formulas go on with the sentence that leads to them."""
    skip = False
    for block, following in zip(blocks, [*blocks[1:], None]):
        if skip:
            skip = False
        elif isinstance(block, Paragraph) and type(following) is Formulas and _can_run_in(block, following, room):
            texts = ((x.math, *(("\u00a0", Words(x.unit)) if x.unit else ())) for x in following.lines)
            parts = [part for gap, text in zip(("\u2002", "\u2003\u2003"), texts) for part in (gap, *text) if part]
            yield replace(block, parts=(*block.parts, *parts))
            skip = True
        else:
            yield block


def _can_run_in(lead: Paragraph, block: Formulas, room: float) -> bool:
    ending = "".join(part if isinstance(part, str) else "$" for part in lead.parts[-3:]).replace("\u00a0", "")
    goes_on = not ending.endswith((".", "$", "$:"))  # and not straight after a formula
    is_short = len(block.lines) <= 2 and all(is_slashed(x, room) and not (x.tag or x.then) for x in block.lines)
    free = room - _text_width(lead.parts) % room - 2 if len(block.lines) > 1 else 0.72 * room
    return goes_on and is_short and sum(line_width(x, room) for x in block.lines) < free


def leads_on(block: object, following: object) -> bool:
    """Whether a page must not end after it."""
    return isinstance(block, Heading) or (isinstance(block, Paragraph) and isinstance(following, (Formulas, Table)))


def _reach(blocks: Sequence[Block], room: float, height: float) -> tuple[int, float]:
    """How many of the blocks fill that height best, and the height that this saves."""
    best, narrow, wide = (0, -height), 0.0, 0.0
    for count, (block, following) in enumerate(zip(blocks, [*blocks[1:], None]), 1):
        narrow += _height(block, room)
        is_tall = isinstance(block, Table) and count <= 2  # it is no taller for being narrow
        if narrow == math.inf or (narrow >= max(1.35 * height + 2, 14) and not is_tall):
            break
        wide += _height(block, ROOM)
        # Narrow text is taller than wide text, so what reaches beyond the figure is partly lost.
        saved = wide - max(narrow, height)
        if not leads_on(block, following) and saved > best[1]:
            best = (count, saved)
    return best


def _beside(picture: Picture, placed: list[Placed], waiting: list[Block]) -> tuple[int, Beside] | None:
    """The text that saves most height, and how many of its blocks come before the figure: those of its own step."""
    size = picture.drawing().printed.size / POINTS
    across, up = max(size.real, NARROWEST_FIGURE), size.imag
    room, height = ROOM - across - GUTTER, up + 1.2 * math.ceil(0.9 * _text_width(picture.caption) / across)
    choices, before = [], list[Block]()
    for last in (*placed[::-1], None) if room >= NARROWEST else ():
        every = [*before, *waiting]
        is_text = isinstance(last, (Paragraph, Formulas, Table)) or (isinstance(last, Heading) and last.level > 1)
        count, saved = _reach(every, room, height)
        if count and count >= len(before) and not (is_text and leads_on(last, every[0])):
            choices.append((saved + 0.1 * len(before), len(before), Beside(picture, every[:count], room)))
        if not is_text or (before and isinstance(before[0], Heading)):
            break
        before.insert(0, last)  # type: ignore[arg-type]
    return max(choices, key=lambda choice: choice[0])[1:] if choices else None


def arranged(blocks: Sequence[Block]) -> list[Placed]:
    """Each figure is drawn once, to learn its size."""
    waiting, placed = list(_run_in(_figures_after_formulas(blocks), ROOM)), list[Placed]()
    while waiting:
        block = waiting.pop(0)
        block = replace(block, drawing=cache(block.drawing)) if isinstance(block, Picture) else block
        if isinstance(block, Picture) and block.caption and (found := _beside(block, placed, waiting)):
            earlier, group = found
            placed[len(placed) - earlier :] = [group]
            del waiting[: len(group.blocks) - earlier]
        else:
            placed.append(block)
    return placed
