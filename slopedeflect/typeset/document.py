"""The blocks that summaries and worked solutions are made of. Text is only ever text; formulas are trees."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import accumulate
from typing import Any, NamedTuple, TypeAlias

from .tree import Math

Inline: TypeAlias = tuple[str | Math, ...]
GENERAL = "general"  # the source of a formula that holds for any frame


@dataclass(frozen=True)
class Heading:
    """A title: level 1 for the document, 2 for a step, 3 within one."""

    text: str
    level: int = 2


@dataclass(frozen=True)
class Paragraph:
    """Sentences, which may hold formulas."""

    parts: Inline
    tells: tuple[Any, ...] = ()  # the lines of a calculation whose values it gives away


class Display(NamedTuple):
    """A formula on a line of its own."""

    math: Math
    tag: str = ""  # the equation's name, set at the margin
    unit: str = ""
    then: Math | None = None  # what the formula gives, set after an arrow
    source: Any = None  # the line of a calculation that it shows, or GENERAL


@dataclass(frozen=True)
class Formulas:
    """Displayed formulas that belong together."""

    lines: tuple[Display, ...]


@dataclass(frozen=True)
class Table:
    """A header and rows, each cell of which may hold text and formulas."""

    header: tuple[Inline, ...]
    rows: tuple[tuple[Inline, ...], ...]
    text_columns: int = 1  # how many columns, from the left, are set flush left
    given_columns: int = 0  # how many more only repeat the data
    tells: tuple[Any, ...] = ()
    spans: tuple[int, ...] = ()  # how many columns share each heading, which stands in the first of them
    ruled: tuple[int, ...] = ()  # the rows that have a line above them
    given_rows: int = 0  # how many rows, from the top, only say what the columns are

    def headings(self) -> list[tuple[Inline, int]]:
        spans = self.spans or (1,) * len(self.header)
        return [(self.header[end - span], span) for span, end in zip(spans, accumulate(spans))]

    def parted(self) -> list[int]:
        """The columns that have a line to their left."""
        return list(accumulate(self.spans))[:-1]


@dataclass(frozen=True)
class Picture:
    """A figure with its caption. It is drawn only when a format needs it."""

    name: str
    caption: Inline
    drawing: Callable[[], Any]  # gives the `Drawing`
    tells: tuple[Any, ...] | None = None  # None: all results

    def draw(self) -> Any:
        """As a matplotlib figure."""
        return self.drawing().figure()


Block: TypeAlias = Heading | Paragraph | Formulas | Table | Picture


def say(*parts: str | Math) -> Paragraph:
    return Paragraph(parts)
