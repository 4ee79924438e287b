"""A linear form: a constant plus multiples of unknowns. Formulas run on these to give their equations."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from .field import Scalar

CANCELLED = 1e-14  # what is left of two floats that should have cancelled


class Linear:
    """`constant` plus each unknown in `terms` times its coefficient."""

    __slots__ = ("constant", "terms")
    __array_ufunc__ = None  # an array times a form is a form, not an array of forms

    def __init__(self, terms: dict[Any, Scalar], constant: Scalar) -> None:
        self.terms, self.constant = terms, constant

    def __bool__(self) -> bool:
        return bool(self.terms or self.constant)

    def __repr__(self) -> str:
        return f"Linear({self.terms}, {self.constant})"

    def coefficient(self, key: Any) -> Scalar:
        return self.terms[key] if key in self.terms else self.constant * 0

    def copy(self) -> Linear:
        return Linear(dict(self.terms), self.constant)

    def accumulate(self, other: Linear, factor: Scalar) -> None:
        """Add a multiple of another form, in place."""
        if not factor:
            return
        terms = self.terms
        for key, coefficient in other.terms.items():
            if key not in terms:
                terms[key] = coefficient * factor
            elif total := _sum(terms[key], coefficient * factor):
                terms[key] = total
            else:
                del terms[key]
        if other.constant:
            self.constant = _sum(self.constant, other.constant * factor)

    def __add__(self, other: Linear | Scalar) -> Linear:
        if not isinstance(other, Linear):
            return Linear(dict(self.terms), _sum(self.constant, other))
        result = self.copy()
        result.accumulate(other, 1)
        return result

    __radd__ = __add__

    def __sub__(self, other: Linear | Scalar) -> Linear:
        return self + -other

    def __rsub__(self, other: Scalar) -> Linear:
        return (-self).__add__(other)

    def __mul__(self, factor: Scalar) -> Linear:
        terms = {key: coefficient * factor for key, coefficient in self.terms.items()} if factor else {}
        return Linear(terms, self.constant * factor)

    __rmul__ = __mul__

    def __truediv__(self, divisor: Scalar) -> Linear:
        return Linear({key: value / divisor for key, value in self.terms.items()}, self.constant / divisor)

    def __neg__(self) -> Linear:
        return Linear({key: -value for key, value in self.terms.items()}, -self.constant)

    def at(self, values: Mapping[Any, Scalar]) -> Scalar:
        return total(self.constant, (coefficient * values[key] for key, coefficient in self.terms.items()))

    def substituted(self, forms: Mapping[Any, Linear]) -> Linear:
        """Each unknown that has a form replaced by it."""
        result = Linear({key: value for key, value in self.terms.items() if key not in forms}, self.constant)
        for key, coefficient in self.terms.items():
            if key in forms:
                result.accumulate(forms[key], coefficient)
        return result


def as_form(value: Linear | Scalar) -> Linear:
    return value if isinstance(value, Linear) else Linear({}, value)


def _sum(first: Scalar, second: Scalar) -> Scalar:
    both = first + second
    return 0.0 if type(both) is float and abs(both) <= CANCELLED * abs(first) else both


def total(start: Scalar, values: Iterable[Scalar]) -> Scalar:
    """A sum in which floats that cancel give a clean zero."""
    for value in values:
        start = _sum(start, value)
    return start
