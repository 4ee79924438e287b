"""Numbers that were found at stand-ins for some symbols, as multiples of those symbols: 0.0962 L."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeAlias

import sympy

from ..algebra.field import Expr
from ..errors import ModelError, listed
from ..model.parts import Model
from ..model.samples import sample_values, unsampled
from ..typeset.numbers import decimal
from ..typeset.textbook import Textbook
from ..typeset.tree import Math, product

NUDGE = sympy.Rational(1001, 1000)
Numbers: TypeAlias = Mapping[str, Sequence[float]]  # by their kind


class _Measure(NamedTuple):
    factor: Expr
    size: float  # of the factor, at the stand-ins


class Measures:
    """For each kind of number, the product of powers of symbols that all of that kind hold, if there is one."""

    def __init__(self, model: Model, own: Callable[[], Numbers], again: Callable[[Model], Numbers]) -> None:
        """`own` gives the numbers at the stand-ins, and `again` those of a model with other values."""
        self.model, self.missing, values = model, unsampled(model), sample_values(model)
        numbers = own() if self.missing else {}
        factors = dict.fromkeys(numbers, sympy.S.One)
        self.tangled: dict[str, list[Expr]] = {}
        for symbol in self.missing:
            nudged = again(replace(model, samples={**values, symbol: values[symbol] * NUDGE}))
            for kind, before in numbers.items():
                if (power := _power(before, nudged[kind])) is None:
                    self.tangled.setdefault(kind, []).append(symbol)
                factors[kind] *= symbol ** (power or 0)
        self._measures = {kind: _Measure(each, float(each.xreplace(values))) for kind, each in factors.items()}

    def require(self, kind: str, what: str) -> None:
        if kind in self.tangled:
            raise ModelError(
                f"{what} depends on the values of {listed(self.tangled[kind])}. Give sample values under [symbols], "
                "or use --set."
            )

    def factor(self, kind: str) -> Expr:
        return self._measures[kind].factor if self.missing else sympy.S.One

    def number(self, value: float, kind: str) -> float:
        """Before its factor."""
        return value / self._measures[kind].size if self.missing else value + 0.0

    def expr(self, value: float, kind: str) -> Expr:
        return sympy.Float(self.number(value, kind), 13) * self.factor(kind) if value else sympy.S.Zero

    def data(self, value: float, kind: str) -> float | str:
        """For JSON."""
        return self.number(value, kind) if self.factor(kind) == 1 or not value else str(self.expr(value, kind))

    def math(self, value: float, kind: str, digits: int) -> Math:
        factor = Textbook(self.model.roles, digits, 0).math(self.factor(kind))
        return product(decimal(float(f"{self.number(value, kind):.{max(digits, 8)}g}"), digits), factor)


def _power(before: Sequence[float], after: Sequence[float]) -> int | None:
    if len(before) != len(after):
        return None
    old, new = (max(map(abs, each), default=0.0) for each in (before, after))
    power = round(math.log(new / old, float(NUDGE))) if old and new else 0
    ratio = float(NUDGE) ** power
    return power if all(abs(b - ratio * a) <= 1e-8 * new for a, b in zip(before, after)) else None
