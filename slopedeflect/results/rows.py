"""The rows of an elimination by hand, as formulas."""

from typing import Any

from ..algebra.field import Scalar
from ..algebra.linear import Linear
from ..analysis.analysis import Analysis
from ..analysis.further.elimination import Row
from ..calculation.pen import SHORT
from ..calculation.style import Factor, Style, scaled
from ..typeset.breaking import width
from ..typeset.document import Display
from ..typeset.tree import ONE, Equality, Math, equal, product, total


class RowWriter:
    """Writes the rows of an elimination in EIφ and EIΔ, as by hand, so that plain numbers are left."""

    def __init__(self, analysis: Analysis, style: Style) -> None:
        self.analysis, self.style = analysis, style
        forms, one = analysis.equations.values(), analysis.field.one
        coefficients = [part for form in forms for part in form.terms.values()]
        self.unit, self.times = self.style.common_stiffness(coefficients), one
        if analysis.options.method == "statics":
            self.times = 1 / self.style.common_stiffness((form.constant for form in forms), -1).value
            self.unit = self.style.common_stiffness([self.times])
        elif analysis.options.method == "three-moment":
            self.unit = Factor(one, ONE)
        elif analysis.options.method == "force":
            self.unit, self.times = Factor(one, ONE), 1 / self.style.common_stiffness(coefficients, -1).value
        self.letters = {key: product(self.unit.written, letter) for key, letter in analysis.letters.items()}

    def _terms(self, form: Linear, factor: Scalar) -> Math:
        own = ((form.terms[key] * factor, letter) for key, letter in self.letters.items() if key in form.terms)
        return total(scaled(self.style.data(part), letter) for part, letter in own)

    def _value(self, key: Any) -> Math:
        return self.style.result(self.analysis.values[key] * self.unit.value)

    def _in_the_rest(self, row: Row) -> Math:
        constant = self.style.data(row.form.constant * self.unit.value)
        right = (
            self._terms(row.form, self.analysis.field.one) + constant if row.form.terms else self._value(row.unknown)
        )
        return Equality((self.letters[row.unknown], right))

    def _put_in(self, row: Row) -> Math:
        parts = [
            (self.style.data(row.form.terms[key]), self._value(key)) for key in self.letters if key in row.form.terms
        ]
        working = total([*(product(*each) for each in parts), self.style.data(row.form.constant * self.unit.value)])
        is_short = all(width(value) <= 1.5 * SHORT for _, value in parts)
        return equal(self.letters[row.unknown], *[working] * is_short, self._value(row.unknown))

    def __call__(self, row: Row, what: str) -> Display:
        if what == "values":
            return Display(self._put_in(row))
        if len(self.letters) == 1:
            form = self.analysis.equations[row.unknown]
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
