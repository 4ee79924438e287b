"""Blocks as HTML in which a value can be asked where it came from."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from html import escape

from ..calculation.lines import Line
from ..typeset.document import Block, Display, Formulas, Inline, Paragraph, Table
from ..typeset.tree import Equality, Math, equal
from ..worked.page import Page
from ..worked.writers.html import Html
from ..worked.writers.layout import ROOM, Placed

MOST_ALIKE = 4  # lines of one table that a value may stand for


class Traced(Html):
    """Each line of the page's calculation is a button, whose `data-lines` has the numbers that `origin` takes."""

    def __init__(self, page: Page, room: float) -> None:
        super().__init__(page.words.point)
        self.page, self.room = page, room
        self._lines = list(page.lines)
        self._numbers = {line: number for number, line in enumerate(self._lines)}
        self._told: dict[Math, list[Line]] = {}  # by the block that is being written

    def blocks(self, blocks: Iterable[Block]) -> str:
        return "\n".join(self.element(block, self.room) for block in blocks)

    def element(self, block: Placed, room: float = ROOM) -> str:
        self._told, pen = defaultdict(list), self.page.pen
        for line in block.tells if isinstance(block, (Paragraph, Table)) else ():
            if line in self._numbers and line.quantity.kind != "equation":
                for math in {pen.letter(line), pen.value(line)}:
                    self._told[math].append(line)
        return super().element(block, room)

    def row(self, cells: Iterable[tuple[Inline, int]], block: Table, tag: str, is_ruled: bool = False) -> str:
        """Of several lines with one value, a cell means that of the bar or the node which its row names."""
        cells, every = list(cells), self._told
        names = {name for cell, _ in cells for part in cell if isinstance(part, str) for name in part.split(", ")}
        self._told = {
            part: max(([x for x in every[part] if self._names(x) <= names], every[part]), key=bool)
            for cell, _ in cells
            for part in cell
            if not isinstance(part, str) and part in every
        }
        text, self._told = super().row(cells, block, tag, is_ruled), every
        return text

    def _names(self, line: Line) -> set[str]:
        return {getattr(line.place, "bar", "") or getattr(line.place, "node", "")}

    def formula(self, math: Math, cell: bool) -> str:
        lines = self._told.get(math.sides[0] if isinstance(math, Equality) else math, [])
        return self._button(super().formula(math, cell), lines if len(lines) <= MOST_ALIKE else [])

    def displayed(self, line: Display, room: float) -> str:
        is_known = isinstance(line.source, Line) and line.source in self._numbers
        return self._button(super().displayed(line, room), [line.source] * is_known)

    def _button(self, html: str, lines: Sequence[Line]) -> str:
        numbers = " ".join(str(self._numbers[line]) for line in dict.fromkeys(lines))
        return f'<button type="button" class="value" data-lines="{numbers}">{html}</button>' if lines else html

    def stated(self, line: Line) -> Display:
        """Its letter and its value, or the equation that it is."""
        page, pen = self.page, self.page.pen
        if line.quantity.kind == "equation":
            return page.collected(line)
        unit = pen.unit(line.value, line.quantity.kind) if line.is_result else ""
        return Display(equal(pen.letter(line), pen.value(line)), unit=unit, source=line)

    def origin(self, number: int) -> str:
        """A line in full, and those that went into it."""
        line, page = self._lines[number], self.page
        step = page.words.phrases["titles"].get(page.lines.steps[line.key], "")
        inputs = [self.stated(each) for each in dict.fromkeys(_inputs(line))]
        blocks: list[Block] = [Formulas((page.pen.in_full(line),))]
        blocks += [page.say("page.made_from"), Formulas(tuple(inputs))] if inputs else [page.say("page.from_data")]
        return f"<h3>{escape(step)}</h3>{self.blocks(blocks)}"


def _inputs(line: Line) -> Iterator[Line]:
    """A line that is only ever printed as its rule gives way to what that rule holds."""
    for each in line.inputs:
        yield from _inputs(each) if each.quantity.inline else [each]
