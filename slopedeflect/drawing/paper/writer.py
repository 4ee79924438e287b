"""The text of labels: the model's values and the figure's phrases, in one wording."""

from collections.abc import Iterable

import sympy

from ...algebra.field import Expr
from ...calculation.style import SPARE
from ...calculation.units import unit_of
from ...model.parts import Distance, Model
from ...typeset.numbers import decimal
from ...typeset.textbook import Textbook
from ...typeset.tree import Letter, grouped
from .mathtext import Mathtext, literal
from .wording import Wording


class Writer:
    """Writes the labels of one model's figures: numbers, units, formulas and phrases."""

    def __init__(self, model: Model, wording: Wording) -> None:
        self.model, self.wording = model, wording
        self.math = Mathtext(wording.point).marked
        self.comma = "; " if wording.point == "," else ", "
        self._book = Textbook(model.roles, wording.digits, SPARE)

    def say(self, key: str, **parts: str) -> str:
        return literal(self.wording.phrase(key)).format(**parts)

    def heading(self, key: str, **parts: str) -> str:
        return self.say(key, **parts) if self.wording.titles else ""

    def letter(self, base: str, sub: str = "") -> str:
        return self.math(Letter(base, sub))

    def number(self, value: float, spare: int = 0) -> str:
        return self.math(decimal(value, self.wording.digits, spare))

    def unit(self, kind: str) -> str:
        return literal(unit_of(self.model, kind))

    def given(self, expr: Expr, kind: str = "") -> str:
        """A value of the model. A number gets the unit of its `kind`; a symbol carries its own."""
        if expr.is_number:
            return f"{self.number(float(expr), SPARE)} {self.unit(kind)}".rstrip()
        # A decimal such as 0.3 is held as 3/10, and is written as a decimal again. Halves and thirds stay fractions.
        clumsy = {n: sympy.Float(n) for n in expr.atoms(sympy.Rational) if n.q > 8 and 10**9 % n.q == 0}
        unit = self.unit(kind) if expr.free_symbols == expr.atoms(Distance) else ""
        math = self._book.math(expr.xreplace(clumsy))
        return f"{self.math(grouped(math) if unit else math)} {unit}".rstrip()

    def in_unit(self, quantity: str, kind: str) -> str:
        unit = self.unit(kind)
        return self.say("in_unit", quantity=quantity, unit=unit) if unit else ""

    def samples(self, symbols: Iterable[Expr]) -> str:
        values = [f"{self.given(each)} = {self.given(self.model.samples[each])}" for each in symbols]
        return self.say("for_values", values=self.comma.join(values)) if values else ""
