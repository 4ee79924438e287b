"""What is no polynomial along a bar: a load such as sin(πx/L), the inverse of a varying EI, and their integrals.

They are functions of ξ = x/s. Exact arithmetic takes their closed forms where there are any, and floats quadrature.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

import sympy

from ..algebra.exact import Exact
from ..algebra.field import Expr, Field, Scalar
from ..algebra.floats import Floats
from ..errors import ModelError, NoClosedFormError, listed

if TYPE_CHECKING:
    from ..algebra.quadrature import Series

XI = sympy.Symbol("ξ", nonnegative=True)


class NotFiniteError(ModelError):
    """A formula has a pole or no real value somewhere on its bar."""


@dataclass(frozen=True)
class Function:
    """Between ξ = `low` and `high`: a `formula`, or else the product of two `parts`, or the integral of one."""

    low: Expr
    high: Expr
    formula: Expr | None = None
    parts: tuple[Function, ...] = ()

    def of(self, *parts: Function) -> Function:
        return Function(self.low, self.high, None, parts)

    def times(self, formula: Expr) -> Function:
        return self if formula == 1 else self.of(self, Function(self.low, self.high, formula))


@lru_cache(maxsize=4096)
def written(function: Function) -> Expr:
    """As a formula, in which an integral that has no quick closed form is left standing."""
    from ..algebra.antiderivatives import integral_from

    if function.formula is not None:
        return function.formula
    inner = sympy.Mul(*map(written, function.parts))
    if len(function.parts) > 1:
        return inner
    if (found := integral_from(function.low, inner, XI)) is not None:
        return found
    taken = {variable.name for each in inner.atoms(sympy.Integral) for variable in each.variables}
    dummy = sympy.Symbol(next(name for name in ("η", "ζ", "τ", "σ", "ω") if name not in taken), real=True)
    return sympy.Integral(inner.xreplace({XI: dummy}), (dummy, function.low, XI))


@lru_cache(maxsize=4096)
def _series(function: Function) -> Series:
    from ..algebra.quadrature import Series  # numpy takes a while to import, and most frames need none of it

    if function.formula is None:
        first, *others = map(_series, function.parts)
        return first.times(others[0]) if others else first.integral()
    try:
        values = sympy.lambdify(XI, function.formula, "numpy", dummify=True)
        return Series.fitted(values, float(function.low), float(function.high))
    except ArithmeticError:
        raise NotFiniteError(
            "a formula in the distance is not real and finite all along it, or a stiffness comes to zero there. "
            "Check the formula at both ends and between, and give its symbols sample values under [symbols]."
        ) from None


def _share(field: Field, distance: Scalar, s: Scalar) -> Expr:
    return field.expr(distance / s) if field.exact else sympy.Rational(f"{float(distance / s):.15g}")


class Multiple(NamedTuple):
    """`size` times a function, on the segment that begins at `start` of a bar of length `s`."""

    size: Scalar
    function: Function
    field: Field
    start: Scalar
    s: Scalar

    @classmethod
    def of(cls, field: Field, formula: Expr, start: Scalar, end: Scalar, s: Scalar) -> Multiple:
        formula = formula.xreplace(field.values) if isinstance(field, Floats) else formula
        function = Function(_share(field, start, s), _share(field, end, s), formula)
        if not field.exact:  # floats come first, and so refuse a pole that a closed form would pass over
            _series(function)
        return cls(field.one, function, field, start, s)

    def scaled(self, factor: Scalar, function: Function | None = None) -> Multiple:
        return self._replace(size=self.size * factor, function=function or self.function)

    def times_power(self, coefficient: Scalar, n: int) -> Multiple:
        """Times a power of the distance into the segment."""
        return self.scaled(coefficient * self.s**n, self.function.times((XI - self.function.low) ** n))

    def over_depth(self, taper: Scalar, power: int) -> Multiple:
        depth = 1 + _share(self.field, taper * self.s, self.field.one) * (XI - self.function.low)
        return self.scaled(1, self.function.times(depth**-power))

    def integral(self) -> Multiple:
        return self.scaled(self.s, self.function.of(self.function))

    def slope(self) -> Multiple:
        """Of an integral: nothing else is ever differentiated."""
        (integrand,) = self.function.parts
        return self.scaled(1 / self.s, integrand)

    def expr(self, offset: Expr) -> Expr:
        field = self.field
        place = (field.expr(self.start) + offset) / field.expr(self.s)
        return field.expr(self.size) * written(self.function).xreplace({XI: place})

    def at(self, offset: Scalar) -> Scalar:
        field, function = self.field, self.function
        if len(function.parts) == 1 and not offset:
            return field.zero
        if not isinstance(field, Exact):
            return self.size * _series(function)(float((self.start + offset) / self.s))
        place = _share(field, self.start + offset, self.s)
        value = written(function).xreplace({XI: place})
        if not value.has(sympy.Integral, sympy.nan, sympy.zoo):
            return self.size * field.of(value)
        if symbols := (written(function).free_symbols - {XI}) | place.free_symbols | function.high.free_symbols:
            raise NoClosedFormError(
                f"An integral along a bar has no closed form, and quadrature needs numbers for "
                f"{listed(sorted(map(str, symbols)))}. Give them values (--set, or frame.subs), or ask for numbers."
            )
        return self.size * field.rounded(_series(function)(float(place)))
