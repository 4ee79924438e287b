"""Floats whose differences are exactly zero where only rounding is left, so that no working shows 2.2e-16."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from .field import Expr, Factorised, Rows, Scalar
from .floats import Floats

CANCELLED = 2e-13


def _kept(operation: Callable[..., Any]) -> Callable[..., Any]:
    def method(*operands: Any) -> Any:
        result = operation(*operands)
        return Clean(result) if type(result) is float else result

    return method


def _cancelling(operation: Callable[..., Any]) -> Callable[..., Any]:
    def method(first: float, second: Any) -> Any:
        result = operation(first, second)
        return Clean(result if abs(result) > CANCELLED * abs(first) else 0.0) if type(result) is float else result

    return method


class Clean(float):
    """A float whose sums are exactly zero where their terms cancel."""

    __slots__ = ()
    __add__ = __radd__ = _cancelling(float.__add__)
    __sub__ = _cancelling(float.__sub__)
    __rsub__ = _cancelling(float.__rsub__)
    __mul__ = __rmul__ = _kept(float.__mul__)
    __truediv__ = _kept(float.__truediv__)
    __rtruediv__ = _kept(float.__rtruediv__)
    __pow__ = _kept(float.__pow__)
    __neg__ = _kept(float.__neg__)


class CleanFloats(Floats):
    """Slower than plain floats, and so for frames small enough to be worked line by line."""

    def of(self, expr: Expr) -> Scalar:
        return Clean(super().of(expr))

    def sqrt(self, value: Scalar) -> Scalar:
        return Clean(super().sqrt(value))

    def factorise(self, rows: Rows) -> Factorised:
        solve = super().factorise(rows)
        return lambda side: list(map(Clean, solve(side)))
