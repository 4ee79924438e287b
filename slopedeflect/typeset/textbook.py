"""From sympy to a formula in the textbook's order: qL²/12 and 6EIΔ₁, where sympy writes L²q/12 and 6Δ₁EI."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import total_ordering
from typing import Any, NamedTuple

import sympy

from ..algebra.field import Expr
from .numbers import decimal
from .tree import ONE, Call, Integral, Letter, Math, Minus, Power, Ratio, Sum, letter_for, negated, product, whole


@total_ordering
@dataclass(frozen=True)
class _Spelling:
    """Sorts as the text of an expression. That is slow to write, and is seldom needed to tell two apart."""

    expr: Expr

    def __lt__(self, other: "_Spelling") -> bool:
        return str(self.expr) < str(other.expr)


class _Factor(NamedTuple):
    math: Math
    is_below: bool
    order: tuple[object, ...]


class Textbook:
    """Turns sympy expressions into formulas, with factors and terms in the order of a textbook."""

    def __init__(self, order: Iterable[Expr], digits: int = 4, spare: int = 0) -> None:
        """Factors come in the `order` of their symbols; other symbols follow."""
        self.rank = {symbol.name: i for i, symbol in enumerate(order)}
        self.digits, self.spare = digits, spare
        self._known: dict[Expr, Math] = {}
        self._factors: dict[Expr, _Factor] = {}

    def math(self, expr: Expr) -> Math:
        if expr not in self._known:
            self._known[expr] = self._math(expr)
        return self._known[expr]

    def _math(self, expr: Expr) -> Math:
        if expr.is_Integer:
            return whole(int(expr))
        if expr.is_Float:
            return decimal(float(expr), self.digits, self.spare)
        if expr.is_Symbol:
            return letter_for(expr.name)
        if expr is sympy.pi:
            return Letter("π", name="pi")
        if expr.is_Add:
            terms = [self.math(term) for term in sorted(expr.args, key=self._term_key)]
            first = next((i for i, term in enumerate(terms) if not isinstance(term, Minus)), 0)
            return Sum((terms[first], *terms[:first], *terms[first + 1 :]))
        if expr.is_Mul or expr.is_Rational or expr.is_Pow:
            return self._product(expr)
        if expr is sympy.E:
            return Call("exp", ONE)
        if isinstance(expr, sympy.Integral):
            (*inner, (variable, low, high)) = expr.limits
            of = sympy.Integral(expr.function, *inner) if inner else expr.function
            return Integral(self.math(of), self.math(variable), (self.math(low), self.math(high)))
        if expr.is_Function:
            return Call(str(expr.func).lower(), self.math(expr.args[0]))
        return decimal(float(expr), max(self.digits, 10))  # a root that has no formula

    def _product(self, expr: Expr) -> Math:
        number, rest = expr.as_coeff_Mul()
        signed: Any = float(number) if number.is_Float else number.p
        top = [decimal(abs(signed), self.digits, self.spare) if number.is_Float else whole(abs(signed))]
        bottom = [ONE if number.is_Float else whole(number.q)]
        for factor in sorted(map(self._factor, sympy.Mul.make_args(rest)), key=lambda factor: factor.order):
            (bottom if factor.is_below else top).append(factor.math)
        above, under = product(*top), product(*bottom)
        result = above if under == ONE else Ratio(above, under)
        return result if signed > 0 else Minus(result) if isinstance(result, Sum) else negated(result)

    def _factor(self, expr: Expr) -> _Factor:
        if expr not in self._factors:
            base, exponent = expr.as_base_exp()
            below = exponent.could_extract_minus_sign()
            math = self._power(base, -exponent if below else exponent)
            self._factors[expr] = _Factor(math, below, self._factor_key(base, exponent))
        return self._factors[expr]

    def _power(self, base: Expr, exponent: Expr) -> Math:
        if exponent == 1:
            return self.math(base)
        if base is sympy.E:
            return Call("exp", self.math(exponent))
        if exponent == sympy.S.Half:
            return Call("sqrt", self.math(base))
        return Power(self.math(base), self.math(exponent))

    def _factor_key(self, base: Expr, exponent: Expr) -> tuple[object, ...]:
        if base.is_Symbol:
            return 1, self.rank.get(base.name, len(self.rank)), base.name
        if base.is_number and not base.is_Add:
            return 0, 0, str(base)
        return (2 if base.is_Add and exponent.is_Integer else 3), len(base.args), _Spelling(base)

    def _term_key(self, term: Expr) -> tuple[object, ...]:
        """Falling powers of the first symbol, then of the next; plain numbers last, and roots after whole numbers."""
        powers = [factor.as_base_exp() for factor in sympy.Mul.make_args(term)]
        letters = sorted(
            (self.rank.get(base.name, len(self.rank)), base.name, -float(exponent) if exponent.is_number else 0.0)
            for base, exponent in powers
            if base.is_Symbol and not exponent.could_extract_minus_sign()
        )
        others = [
            _Spelling(base) for base, exponent in powers if not (base.is_Symbol or (base.is_Number and exponent == 1))
        ]
        return [*letters, (len(self.rank) + 1, "", 0.0)], others
