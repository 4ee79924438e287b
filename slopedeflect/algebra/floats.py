"""Floating point: the machine's own, and many digits for frames that would lose those."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import mpmath
import sympy

from ..errors import ModelError, PrecisionError
from .field import Expr, Factorised, Field, Rows, Scalar

ROUNDING = 1e-10  # relative size below which a difference of geometric quantities counts as zero
SMALLEST_PIVOT = 1e-6  # of the diagonal entry: below this, fewer than ten digits are left
MOST_BY_HAND = 80  # unknowns up to which plain Python is done before scipy is imported


class Floats(Field):
    """The machine's floating point, with `values` for the symbols."""

    exact = False

    def __init__(self, values: Mapping[Expr, Expr]) -> None:
        self.values = values
        self._known: dict[Expr, float] = {}
        self.zero, self.one = self.of(sympy.S.Zero), self.of(sympy.S.One)

    def of(self, expr: Expr) -> Scalar:
        if expr.is_Rational:
            return expr.p / expr.q
        if expr not in self._known:
            self._known[expr] = float(self._number(expr, 17))
        return self._known[expr]

    def all_of(self, exprs: Sequence[Expr]) -> list[Any]:
        return [expr.p / expr.q if expr.is_Rational else self.of(expr) for expr in exprs]

    def _number(self, expr: Expr, digits: int) -> Expr:
        number = expr.xreplace(self.values).evalf(digits)
        if not (number.is_real and number.is_finite and abs(number) < 1e200):
            raise ModelError(
                f"{expr} is no real number of a sensible size for these values of its symbols. Give them other values."
            )
        return number

    def expr(self, value: Scalar) -> Expr:
        return sympy.Float(float(value)) if value else sympy.S.Zero

    def approx(self, value: Scalar) -> float:
        return float(value)

    def is_zero(self, value: Scalar, scale: float = 0.0) -> bool:
        return bool(abs(value) <= ROUNDING * scale)

    def sqrt(self, value: Scalar) -> Scalar:
        return math.sqrt(value)

    def log(self, value: Scalar) -> Scalar:
        return math.log(value)

    def factorise(self, rows: Rows) -> Factorised:
        if len(rows) <= MOST_BY_HAND:
            return gauss(rows, SMALLEST_PIVOT)
        import numpy as np

        from .sparse import Entries, Factors

        half = {i: {j: x / 2 if i == j else x for j, x in row.items() if j <= i} for i, row in enumerate(rows)}
        factors = Factors(Entries.of(half, (len(rows), len(rows))))
        if not factors.smallest_pivot > SMALLEST_PIVOT:
            raise PrecisionError("the stiffnesses are too far apart for floating point")
        return lambda side: list(factors.solve(np.array(side, dtype=float)).tolist())


class LongFloats(Floats):
    """Floating point with many digits."""

    def __init__(self, values: Mapping[Expr, Expr], digits: int) -> None:
        self._context = mpmath.mp.clone()
        self._context.dps = digits
        super().__init__(values)

    def of(self, expr: Expr) -> Scalar:
        return self._context.mpf(self._number(expr, self._context.dps))

    def sqrt(self, value: Scalar) -> Scalar:
        return self._context.sqrt(value)

    def log(self, value: Scalar) -> Scalar:
        return self._context.log(value)

    def factorise(self, rows: Rows) -> Factorised:
        return gauss(rows, self._context.mpf(10) ** (16 - self._context.dps))


def gauss(rows: Rows, smallest: Any) -> Factorised:
    upper: list[dict[int, Any]] = [dict(row) for row in rows]
    steps = []  # row j lost `factor` times row i
    for i, row in enumerate(upper):
        if not abs(row.get(i, 0)) > smallest * abs(rows[i].get(i, 0)):
            raise PrecisionError("the stiffnesses are too far apart for floating point")
        for j in (j for j in range(i + 1, len(upper)) if i in upper[j]):
            factor = upper[j].pop(i) / row[i]
            steps.append((j, i, factor))
            for column, entry in row.items():
                if column != i:
                    upper[j][column] = upper[j].get(column, 0) - factor * entry

    def solve(side: Sequence[Scalar]) -> list[Scalar]:
        answer = list(side)
        for j, i, factor in steps:
            answer[j] -= factor * answer[i]
        for i, row in reversed(list(enumerate(upper))):
            answer[i] = (answer[i] - sum(entry * answer[j] for j, entry in row.items() if j != i)) / row[i]
        return answer

    return solve
