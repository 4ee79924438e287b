"""Solving the equations: by elimination where a reader can follow it, and the values."""

from collections.abc import Iterator, Sequence
from typing import Any

from ...analysis.further.elimination import Row, Stage, by_hand
from ...calculation.lines import Line
from ...results.equations import matrix_equation
from ...results.rows import RowWriter
from ...typeset.breaking import line_width
from ...typeset.document import Block, Display
from ...typeset.tree import ONE
from ..page import Page, formulas

MOST_IN_MATRIX = 12
MOST_ELIMINATED = 9  # unknowns in one group, beyond which nobody eliminates by hand
MOST_IN_LETTERS = 3
LONGEST_LINE = 75.0  # ems: a closed form that needs longer lines than this shows only its result


class _TooLongError(Exception):
    """No reader would follow a line of the elimination, so the rest need not be written."""


def _shown(page: Page, writer: RowWriter, row: Row, what: str) -> Display:
    source, is_bare = page.lines[page.analysis.unknowns[row.unknown].line], writer.unit.written == ONE
    if is_bare or page.style.reference is None:  # else only EI times its value stands here
        page.printed.add(source.key)
    is_value = is_bare and (what == "values" or not row.form.terms)
    line = writer(row, what)._replace(unit=page.pen.unit(source.value, source.quantity.kind) * is_value, source=source)
    if line_width(line) > (LONGEST_LINE if page.style.in_letters else 200):
        raise _TooLongError
    return line


def _stages(page: Page, stages: list[Stage]) -> Iterator[Block]:
    writer, forward = RowWriter(page.analysis, page.style), [stage for stage in stages if stage.what == "forward"]
    for stage in stages:
        why = page.say(f"solving.{stage.what}", len(stage.rows))
        if stage.what == "forward" and len(forward) > 1:
            letters = page.words.listed(page.analysis.letters[row.unknown] for row in stage.rows)
            key = "solving.remaining" if stage is forward[-1] else "solving.group"
            start = page.when(stage is forward[0], "solving.grouped", len(forward) - 1)
            why = page.sentences(start, page.words(key, len(stage.rows), letters=letters))
        yield from formulas((_shown(page, writer, row, stage.what) for row in stage.rows), why)


def _elimination(page: Page, last: Sequence[Any]) -> list[Block]:
    """Nothing where it is too long to follow."""
    in_letters = page.style.in_letters
    if page.brief or (in_letters and len(page.analysis.unknowns) > MOST_IN_LETTERS + 1):
        return []
    stages = by_hand(page.analysis, last, MOST_IN_LETTERS + 1 if in_letters else MOST_ELIMINATED)
    try:
        return list(_stages(page, stages))
    except _TooLongError:
        return []


def short_names(page: Page) -> Iterator[Block]:
    yield from formulas(map(Display, page.style.definitions(page.style.denominators)), page.say("solving.where"))


def solved_values(page: Page, lines: list[Line]) -> Iterator[Block]:
    def solved(line: Line) -> Display:
        times_EI = -1 if line.quantity.kind in ("rotation", "translation") else 0
        return page.ending_in(
            line, page.pen.letter(line), page.style.with_factor(page.analysis.value(line), times_EI, 0)
        )

    yield from formulas(map(solved, lines))
    yield from short_names(page)
    if page.style.in_letters and page.style.denominators and not page.brief and (numbers := page.in_numbers):
        checks = (numbers.result(numbers.lines[line.key]) for line in lines)
        yield from formulas(checks, page.say("solving.to_check", values=page.samples()))


def solving(page: Page, with_matrix: bool = False, sways_last: bool = True) -> Iterator[Block]:
    analysis, count = page.analysis, len(page.analysis.unknowns)
    if with_matrix and 1 < count <= MOST_IN_MATRIX:
        matrix = Display(matrix_equation(page.style, analysis.equations, analysis.letters))
        yield from formulas([matrix] if line_width(matrix) < 62 else [], page.say("solving.matrix"))
    if count and (working := _elimination(page, list(page.linkage.sways) if sways_last else [])):
        yield from (*working, *short_names(page))
    elif count:
        by_algebra = page.style.in_letters and not page.brief and count > 1
        yield page.say("solving.algebra" if by_algebra else "solving.result", count)
        yield from solved_values(page, [page.lines[unknown.line] for unknown in analysis.unknowns.values()])
