"""A class at a glance: the spread of its scores, and its commonest slips."""

from collections import Counter
from collections.abc import Mapping, Sequence

from .paper.drawing import Drawing
from .paper.fonts import HEADING, NOTE, VALUE
from .paper.geometry import DOWN, UP
from .paper.mathtext import literal
from .paper.page import Picture
from .paper.pens import AREA, BLUE, SUPPORT
from .paper.sheet import Sheet, in_rows

BIN, TALLEST, LONGEST, ROW = 19.0, 80.0, 90.0, 14.0  # in points
MOST_SLIPS = 6
_BAR = AREA._replace(colour=BLUE, width=0.6)


def _bar(sheet: Sheet, corner: complex, size: complex) -> None:
    sheet.draw(_BAR, (corner, corner + size.real, corner + size, corner + 1j * size.imag))


def _spread(scores: Sequence[float], title: str) -> Sheet:
    """Full marks have a bar of their own."""
    sheet, counts = Sheet(), Counter(int(10 * score + 1e-9) for score in scores)
    sheet.draw(SUPPORT, (0j, 11 * BIN))
    for tenth in range(11):
        sheet.write(str(10 * tenth), (tenth + 0.5) * BIN - 3j, DOWN, NOTE)
    for tenth, count in counts.items():
        _bar(sheet, tenth * BIN + 1.5, complex(BIN - 3, height := TALLEST * count / max(counts.values())))
        sheet.write(str(count), complex((tenth + 0.5) * BIN, height + 2), UP, VALUE.coloured(BLUE))
    sheet.write(literal(title), complex(5.5 * BIN, TALLEST + 18), UP, HEADING)
    return sheet


def _slips(tallies: Sequence[tuple[str, Mapping[str, int]]], students: int) -> Sheet:
    sheet, level = Sheet(), 0.0
    for title, counts in tallies:
        sheet.write(literal(title), 1j * level, 0j, HEADING)
        for name, count in Counter(counts).most_common(MOST_SLIPS):
            level -= ROW
            sheet.write(literal(name), complex(-4, level), -1, NOTE)
            _bar(sheet, 1j * (level - 4), complex(length := LONGEST * count / students, 8))
            sheet.write(str(count), complex(length + 3, level), 1, VALUE.coloured(BLUE))
        level -= 1.7 * ROW
    return sheet


def plot_scores(scores: Sequence[float], title: str, slips: Mapping[str, Mapping[str, int]], note: str) -> Drawing:
    """`slips` has, under each title, how many students made each."""
    tallies = [each for each in slips.items() if each[1]]
    most = max((count for _, counts in tallies for count in counts.values()), default=1)

    def draw(_: float) -> Sheet:
        return in_rows([_spread(scores, title), *([_slips(tallies, most)] if tallies else [])], 470, 26)

    return Drawing(Picture(draw, 0j, 1.0, "", [literal(note)]))
