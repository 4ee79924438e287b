"""Solving the equations: by elimination where a reader can follow it, and the values."""

from collections.abc import Iterator, Sequence
from typing import Any

from ...algebra.field import Scalar
from ...algebra.linear import Linear
from ...analysis.further.elimination import Row, Stage, by_hand
from ...calculation.lines import Line
from ...calculation.pen import SHORT
from ...calculation.style import Factor, scaled
from ...results.equations import matrix_equation
from ...typeset.breaking import line_width, width
from ...typeset.document import Block, Display, Formulas
from ...typeset.tree import ONE, Equality, Math, equal, product, total
from ..page import Page, formulas

MOST_IN_MATRIX = 12
MOST_ELIMINATED = 9  # unknowns in one group, beyond which nobody eliminates by hand
MOST_IN_LETTERS = 3
LONGEST_LINE = 75.0  # ems: a closed form that needs longer lines than this shows only its result


class _Elimination:
    """It is written in EIφ and EIΔ, as by hand, so that plain numbers are left."""

    def __init__(self, page: Page) -> None:
        self.page, self.style, analysis = page, page.style, page.analysis
        forms, one = analysis.equations.values(), analysis.field.one
        coefficients = [part for form in forms for part in form.terms.values()]
        self.unit, self.times = self.style.common_stiffness(coefficients), one
        if page.is_determinate:
            self.times = 1 / self.style.common_stiffness((form.constant for form in forms), -1).value
            self.unit = self.style.common_stiffness([self.times])
        elif analysis.options.method == "force":
            self.unit, self.times = Factor(one, ONE), 1 / self.style.common_stiffness(coefficients, -1).value
        self.letters = {key: product(self.unit.written, letter) for key, letter in analysis.letters.items()}
        self.solved = {key: page.lines[unknown.line] for key, unknown in analysis.unknowns.items()}

    def _terms(self, form: Linear, factor: Scalar) -> Math:
        own = ((form.terms[key] * factor, letter) for key, letter in self.letters.items() if key in form.terms)
        return total(scaled(self.style.data(part), letter) for part, letter in own)

    def _value(self, key: Any) -> Math:
        return self.style.result(self.page.analysis.values[key] * self.unit.value)

    def _in_the_rest(self, row: Row) -> Math:
        constant = self.style.data(row.form.constant * self.unit.value)
        right = (
            self._terms(row.form, self.page.analysis.field.one) + constant
            if row.form.terms
            else self._value(row.unknown)
        )
        return Equality((self.letters[row.unknown], right))

    def _put_in(self, row: Row) -> Math:
        parts = [
            (self.style.data(row.form.terms[key]), self._value(key)) for key in self.letters if key in row.form.terms
        ]
        working = total([*(product(*each) for each in parts), self.style.data(row.form.constant * self.unit.value)])
        is_short = all(width(value) <= 1.5 * SHORT for _, value in parts)
        return equal(self.letters[row.unknown], *[working] * is_short, self._value(row.unknown))

    def line(self, row: Row, what: str) -> Display:
        source = self.solved[row.unknown]
        if self.style.reference is None or self.unit.written == ONE:
            self.page.printed.add(source.key)
        is_value = self.unit.written == ONE and (what == "values" or not row.form.terms)
        unit = self.page.pen.unit(source.value, source.quantity.kind) if is_value else ""
        return self._shown(row, what)._replace(unit=unit, source=source)

    def _shown(self, row: Row, what: str) -> Display:
        if what == "values":
            return Display(self._put_in(row))
        if len(self.solved) == 1:
            form = self.page.analysis.equations[row.unknown]
            (part,) = form.terms.values()
            top, bottom = (self.style.data(x * self.times) for x in (-form.constant, part / self.unit.value))
            working = [top / bottom] if bottom != ONE and not self.style.in_letters else []
            return Display(equal(self.letters[row.unknown], *working, self._value(row.unknown)))
        if row.reduced is None:
            return Display(self._in_the_rest(row), row.tag)
        sides = (
            self._terms(row.reduced, self.times / self.unit.value),
            self.style.data(-row.reduced.constant * self.times),
        )
        reduced, found = Equality(sides), self._in_the_rest(row)
        return Display(reduced, row.tag, then=None if found == reduced else found)

    def blocks(self, stages: list[Stage]) -> Iterator[Block]:
        page, forward = self.page, [stage for stage in stages if stage.what == "forward"]
        for stage in stages:
            why = page.words(f"solving.{stage.what}", len(stage.rows))
            if stage.what == "forward" and len(forward) > 1:
                letters = page.words.listed(page.analysis.letters[row.unknown] for row in stage.rows)
                own = page.words(
                    "solving.remaining" if stage is forward[-1] else "solving.group", len(stage.rows), letters=letters
                )
                start = page.when(stage is forward[0], "solving.grouped", len(forward) - 1)
                why = page.sentences(start, own).parts
            yield from formulas((self.line(row, stage.what) for row in stage.rows), page.sentences(why))


def _elimination(page: Page, last: Sequence[Any]) -> list[Block]:
    """Nothing where it is too long to follow."""
    in_letters = page.style.in_letters
    if page.brief or (in_letters and len(page.analysis.unknowns) > MOST_IN_LETTERS + 1):
        return []
    stages = by_hand(page.analysis, last, MOST_IN_LETTERS + 1 if in_letters else MOST_ELIMINATED)
    blocks = list(_Elimination(page).blocks(stages))
    widths = [line_width(line) for block in blocks if isinstance(block, Formulas) for line in block.lines]
    return blocks if max(widths, default=0) <= (LONGEST_LINE if in_letters else 200) else []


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
